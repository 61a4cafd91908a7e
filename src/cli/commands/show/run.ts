import { InputError } from "../../../model/errors.js";
import { inState } from "../../../store/agreement.js";
import { holdsFleet } from "../../../store/kind.js";
import { openRegular } from "../../../store/lock.js";
import { LogFile } from "../../../store/log-file.js";
import { isSameFile } from "../../input/files.js";
import { explain } from "../../output/system-error.js";
import { outliveReader } from "../../output/terminal.js";
import type { Flags } from "./flags.js";

export async function runShow(state: string, flags: Flags): Promise<void> {
  const { after, format, report } = flags;
  if (after !== undefined && format !== "jsonl") {
    throw new InputError("--after prints decisions as jsonl. Leave out --format.");
  }
  if (report !== undefined) {
    if (isSameFile(report, state)) throw new InputError("the state and --report must be different files.");
    outliveReader();
  }
  if (holdsFleet(state)) return (await import("./fleet.js")).showStoredFleet(state, flags);

  const file = openPair(state);
  if (after !== undefined) throw new InputError(`--after is for a fleet, which ${state} does not hold.`);
  const { showPair } = await import("./pair.js");
  await showPair(file.lines(), state, flags).catch((error: unknown) => {
    throw inState(error, state);
  });
}

/** A run may hold the lock for as long as its pipe is open, so this takes none. Whole records never change. */
function openPair(path: string): LogFile {
  try {
    return new LogFile(openRegular(path, "read"));
  } catch (error) {
    throw explain(error, `read ${path}`);
  }
}
