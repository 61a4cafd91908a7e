#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError, PolicyError } from "../model/errors.js";
import { createProgram } from "./program.js";
import { BAD_INPUT, clearProgress, warn } from "./terminal.js";

// A reader that has seen enough, such as `head`, is no error.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit();
    if (stream === process.stdout) warn(`cannot write the output: ${error.message}`);
    process.exit(BAD_INPUT);
  });
}

try {
  await createProgram().parseAsync();
  clearProgress();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : BAD_INPUT);
  const fromSystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof InputError || error instanceof PolicyError || fromSystem)) throw error;
  warn(error.message);
  process.exitCode = BAD_INPUT;
}
