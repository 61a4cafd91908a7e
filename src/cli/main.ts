import { CommanderError } from "commander";
import { NoRoomError } from "../fleet/job.js";
import { InputError, PolicyError } from "../model/errors.js";
import { StoreError } from "../store/errors.js";
import { ClusterError } from "../systems/errors.js";
import { BAD_INPUT, clearProgress, FINDING, warn, watchOutput } from "./output/terminal.js";
import { checkCommand, createProgram } from "./program.js";

export async function main(): Promise<void> {
  watchOutput();
  try {
    const program = createProgram();
    checkCommand(program, process.argv.slice(2));
    await program.parseAsync();
    clearProgress();
  } catch (error) {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : BAD_INPUT);
    const fromSystem = error instanceof Error && "syscall" in error;
    const isFinding = error instanceof NoRoomError;
    const isOurs = [InputError, PolicyError, StoreError, ClusterError].some((kind) => error instanceof kind);
    if (!(isOurs || fromSystem || isFinding)) throw error;
    warn((error as Error).message);
    process.exitCode = isFinding ? FINDING : BAD_INPUT;
    // A conversation that is still open would keep the process alive.
    process.stdin.destroy();
  }
}
