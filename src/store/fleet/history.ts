// Reads the past out of a stored log's lines.
import { type AnyEventRecord, type CheckpointRecord, parseFleetRecord } from "../../fleet/log.js";
import { InputError } from "../../model/errors.js";
import { isHeld, type Lines } from "./journal.js";

/** The line's record, if it is an event or begins a checkpoint. */
export function numbered(line: string): AnyEventRecord | CheckpointRecord | undefined {
  if (isHeld(line) || line.trim() === "") return undefined;
  const record = parseFleetRecord(line);
  const { type } = record;
  return type === "start" || type === "held" || type === "refused" || type === "summary" ? undefined : record;
}

export async function* decisionsIn(lines: Lines, after: number): AsyncGenerator<AnyEventRecord> {
  let last = after;
  for await (const line of lines) {
    const record = numbered(line);
    if (!record || record.number <= last) continue;
    const isEvent = record.type !== "checkpoint";
    if (!isEvent || record.number > last + 1) {
      const gone = isEvent ? record.number - 1 : record.number;
      throw new InputError(
        `the decisions up to number ${gone} were discarded, so those after ${last} cannot all be read. Carry on from the fleet's placements.`,
      );
    }
    last = record.number;
    yield record;
  }
}

/** The lines that come before the first event or checkpoint past this number. */
export async function* through(lines: Lines, number: number): AsyncGenerator<string> {
  for await (const line of lines) {
    if ((numbered(line)?.number ?? 0) > number) return;
    yield line;
  }
}

/** The lines from the first event or checkpoint past this number. */
export async function* beyond(lines: Lines, number: number): AsyncGenerator<string> {
  let isPast = false;
  for await (const line of lines) {
    isPast ||= (numbered(line)?.number ?? 0) > number;
    if (isPast) yield line;
  }
}

export async function* joined(...parts: Lines[]): AsyncGenerator<string> {
  for (const part of parts) yield* part;
}

export async function collected(lines: Lines): Promise<string[]> {
  const all: string[] = [];
  for await (const line of lines) all.push(line);
  return all;
}
