import { createReadStream, statSync } from "node:fs";
import { counted, numeral } from "../../model/count.js";
import { InputError } from "../../model/errors.js";
import { isUnit } from "../../model/log-lines.js";
import {
  type EventStream,
  type FileInfo,
  type JobStream,
  openEvents,
  openJobs,
  type ReadOptions,
  readMachines,
  readPlacement,
  type Source,
} from "../../read/index.js";
import type { Batches } from "../../read/open.js";
import type { InputFlags } from "../flags/input.js";
import { showProgress, warn } from "../output/terminal.js";
import { enforceStrict, noteWarning } from "../output/warnings.js";
import { openFile, standardInput } from "./files.js";

type Tiers = readonly string[] | undefined;

/** Files smaller than this are read before anyone could wonder. */
const PROGRESS_FROM = 1 << 22;

export function inputName(file: string): string {
  return file === "-" ? "standard input" : file;
}

export function openInput(file: string, flags: InputFlags, requireIds = false): JobStream {
  return strictly(openJobs(sourceOf(file), { ...jobOptions(file, flags), requireIds }), file, flags);
}

export function openEventInput(
  file: string,
  flags: InputFlags,
  options: { readonly tiers?: Tiers; readonly requireIds?: boolean } = {},
): EventStream {
  return strictly(openEvents(sourceOf(file), { ...jobOptions(file, flags), ...options }), file, flags);
}

/** Under --strict, no job is handed on until the last is read, unless a program waits for each answer. */
function strictly<Item>(
  input: Batches<Item>,
  file: string,
  { strict, format }: InputFlags & { readonly format?: string },
): Batches<Item> {
  if (!strict) return input;
  async function* batches(): AsyncGenerator<Item[]> {
    const held: Item[][] = [];
    for await (const batch of input) {
      held.push(batch);
      if (file !== "-" || format !== "jsonl") continue;
      enforceStrict();
      yield* held.splice(0);
    }
    enforceStrict();
    yield* held;
  }
  return { info: input.info, [Symbol.asyncIterator]: batches };
}

export async function readPlacementInput(
  file: string,
  flags: InputFlags,
  tiers?: Tiers,
  requireIds = false,
): ReturnType<typeof readPlacement> {
  const { machine, pinned } = flags;
  const placement = await readPlacement(sourceOf(file), {
    ...jobOptions(file, flags),
    machine,
    pinned,
    tiers,
    requireIds,
  });
  enforceStrict();
  return placement;
}

/** Of the flags, which describe the jobs, only --unit holds for the machines too. */
export function readMachinesInput(
  file: string,
  flags: InputFlags,
  tiers?: Tiers,
): ReturnType<typeof readMachines> {
  return readMachines(sourceOf(file), { ...fileOptions(file, flags), tiers });
}

function fileOptions(file: string, { unit }: InputFlags): ReadOptions {
  // Seconds and bytes change no number. They name the unit of the result, which `settleUnit` sees to.
  return {
    name: inputName(file),
    unit: isUnit(unit) ? undefined : unit,
    onNotice: warn,
    onWarning: noteWarning,
  };
}

function jobOptions(file: string, flags: InputFlags): ReadOptions {
  const { id: ids, size, grade, restrict, group, skipInvalid, inputFormat: format } = flags;
  return { ...fileOptions(file, flags), format, ids, size, grade, restrict, group, skipInvalid };
}

function sourceOf(file: string): Source {
  // A named pipe can be read only once.
  const canReopen = file !== "-" && statSync(file, { throwIfNoEntry: false })?.isFile();
  return canReopen ? () => bytesOf(file) : bytesOf(file);
}

async function* bytesOf(file: string): AsyncGenerator<Uint8Array> {
  const stream = file === "-" ? standardInput() : createReadStream(file, { fd: openFile(file) });
  const size = file === "-" ? 0 : statSync(file).size;
  let read = 0;
  for await (const chunk of stream) {
    const before = read;
    read += chunk.length;
    if (read > PROGRESS_FROM && read >> 20 !== before >> 20) {
      const done = size > 0 ? `${Math.floor((100 * read) / size)}%` : `${Math.floor(read / 1e6)} MB`;
      showProgress(`Reading ${inputName(file)}: ${done}`);
    }
    yield chunk;
  }
}

/** An error about one job, with the place in the file put in front. */
export function atLine(error: unknown, file: string, { line }: { readonly line: number }): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(`${inputName(file)} line ${line}: ${error.message}`, { cause: error });
}

/** What was read, and how, so that a misread file shows at a glance. */
export function describeInput(
  file: string,
  { info }: { readonly info: FileInfo },
  count: number,
  restricted: number,
): string[][] {
  const grades = info.graded
    ? `${numeral(restricted)} restricted`
    : "all ordinary (no grade column and no --restrict)";
  const skipped = info.skipped > 0 ? `, ${counted(info.skipped, "row")} skipped` : "";
  const columns = Object.entries(info.columns).flatMap(([role, name]) =>
    name ? `${role} from "${name}"` : [],
  );
  return [
    ["Jobs", `${numeral(count)} from ${inputName(file)}, ${grades}${skipped}`],
    ...(columns.length > 0 ? [["Columns", columns.join(", ")]] : []),
  ];
}
