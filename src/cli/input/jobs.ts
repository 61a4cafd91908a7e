import { createReadStream, statSync } from "node:fs";
import { counted, numeral } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import {
  type EventStream,
  type FileEvent,
  type FileInfo,
  type FleetReadOptions,
  type JobStream,
  openEvents,
  openJobs,
  type ReadOptions,
  readPlacement,
  type Source,
} from "../../read/index.js";
import { levelsOf, resourcesIn } from "../../read/levels.js";
import type { Batches } from "../../read/open.js";
import type { InputFlags } from "../flags/input.js";
import { unitOptions } from "../flags/units.js";
import { showProgress, warn } from "../output/terminal.js";
import { enforceStrict, noteWarning } from "../output/warnings.js";
import { openFile, standardInput } from "./files.js";

/** What is known of the machines before the jobs are read. */
interface KnownFleet {
  readonly machines?: readonly FleetMachine[];
  readonly tiers?: number | string[] | undefined;
}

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
  fleet: KnownFleet,
  requireIds = false,
): EventStream {
  const input = openEvents(sourceOf(file), { ...fleetOptions(file, flags, fleet), requireIds });
  const { level, limit, atOnce } = flags;
  async function* batches(): AsyncGenerator<FileEvent[]> {
    // The machines are read for the resources of the first batch.
    let known: number | undefined;
    for await (const batch of input) {
      const { resources = [] } = input.info;
      for (const { name } of resources.slice(known ?? resources.length)) noticeLate(name, flags, fleet);
      known = resources.length;
      // Only a rebalance levels further resources, or moves in waves.
      const usual = (level ?? limit ?? atOnce) && {
        ...levelsOf(flags, input.info),
        ...(atOnce && { atOnce }),
      };
      yield usual
        ? batch.map((event) => (event.event === "rebalance" ? { ...usual, ...event } : event))
        : batch;
    }
  }
  return strictly({ info: input.info, [Symbol.asyncIterator]: batches }, file, flags);
}

function noticeLate(resource: string, flags: InputFlags, { machines }: KnownFleet): void {
  if (!machines || machines[0].has?.[resource] !== undefined || resourcesIn(flags).includes(resource)) return;
  noteWarning(
    `the first jobs did not use ${quote(resource)}, so no limit on it was read. If the machines have such a column, add --limit ${resource}.`,
  );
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
    if (held.length > 0) yield held.flat();
  }
  return { info: input.info, [Symbol.asyncIterator]: batches };
}

/** Under --strict, `fitFleet` is what stops the run, once the machines have had their warnings too. */
export function readPlacementInput(
  file: string,
  flags: InputFlags,
  fleet: KnownFleet,
  requireIds = false,
): ReturnType<typeof readPlacement> {
  const { machine, pinned } = flags;
  return readPlacement(sourceOf(file), { ...fleetOptions(file, flags, fleet), machine, pinned, requireIds });
}

/** What holds for the file of machines too. */
export function fileOptions(
  file: string,
  flags: InputFlags,
): Pick<ReadOptions, "name" | "ignore" | "onNotice" | "onWarning"> {
  return {
    name: inputName(file),
    ...unitOptions(flags),
    ignore: flags.ignore,
    onNotice: warn,
    onWarning: noteWarning,
  };
}

function jobOptions(file: string, flags: InputFlags): ReadOptions {
  const { id: ids, size, grade, restrict, group: groups, linked, skipInvalid, inputFormat: format } = flags;
  return { ...fileOptions(file, flags), format, ids, size, grade, restrict, groups, linked, skipInvalid };
}

function fleetOptions(file: string, flags: InputFlags, fleet: KnownFleet): FleetReadOptions {
  const { apart, spread, needs } = flags;
  const rules = { apart: apart === false ? [] : apart, spread, needs, resources: resourcesIn(flags) };
  return { ...jobOptions(file, flags), ...rules, tiers: tierNames(fleet), machines: fleet.machines };
}

export function tierNames({ tiers }: KnownFleet): string[] | undefined {
  return Array.isArray(tiers) ? tiers : undefined;
}

function sourceOf(file: string): Source {
  // A named pipe can be read only once.
  const canReopen = file !== "-" && statSync(file, { throwIfNoEntry: false })?.isFile();
  return canReopen ? () => bytesOf(file) : bytesOf(file);
}

export async function* bytesOf(file: string): AsyncGenerator<Uint8Array> {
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
  for (const { name, column } of info.resources ?? []) columns.push(`${name} from "${column}"`);
  return [
    ["Jobs", `${numeral(count)} from ${inputName(file)}, ${grades}${skipped}`],
    ...(columns.length > 0 ? [["Columns", columns.join(", ")]] : []),
  ];
}
