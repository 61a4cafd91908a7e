// Finds places in a fleet's file from its end, so that the cost does not grow with the history before them.
import { InputError } from "../../../model/errors.js";
import { checkNotSummary } from "../../agreement.js";
import { chunksOf } from "../../lines.js";
import type { LogFile } from "../../log-file.js";
import { numbered } from "../history.js";
import { CHECKPOINT, isHeld } from "../journal.js";

const NEWLINE = 10;

/** Where the start record ends. */
export function secondLineOf(file: LogFile): number {
  let offset = 0;
  for (const chunk of chunksOf(file.descriptor, 0, file.length)) {
    const end = chunk.indexOf(NEWLINE);
    if (end >= 0) return offset + end + 1;
    offset += chunk.length;
  }
  return offset;
}

export function lineNumberAt(file: LogFile, offset: number): number {
  let line = 1;
  for (const _ of file.lines(0, offset)) line++;
  return line;
}

/** Where the last checkpoint at or before an event begins, or else the second line. */
export function checkpointBefore(file: LogFile, number: number): number {
  for (let end = number > 0 ? file.length : 0; end > 0; ) {
    end = file.lastIndexOf(`\n${CHECKPOINT}`, end) + 1;
    if (end > 0 && (number === Infinity || firstNumberFrom(file, end) <= number)) return end;
  }
  return secondLineOf(file);
}

/** The start of a line that no event after this one comes before. */
export function offsetAfter(file: LogFile, number: number): number {
  const second = secondLineOf(file);
  for (let back = 1 << 10; number > 0 && file.length - back > second; back *= 2) {
    const offset = file.lineStart(file.length - back);
    if (firstNumberFrom(file, offset) <= number) return offset;
  }
  return second;
}

function firstNumberFrom(file: LogFile, offset: number): number {
  for (const line of file.lines(offset)) {
    const record = numbered(line);
    if (record) return record.number;
  }
  return Infinity;
}

/** A checkpoint counts only when all its lines are there. One that was cut short is marked as torn. */
export function checkEnd(file: LogFile, isWriting: boolean): void {
  const [last = ""] = file.lines(file.lineStart(Math.max(0, file.length - 1)));
  if (isWriting && last.startsWith('{"type":"summary"')) checkNotSummary(last);
  const second = secondLineOf(file);
  if (file.length === second && file.bytes(second, second + CHECKPOINT.length).toString() === CHECKPOINT)
    refuseCut();
  if (!isHeld(last) && !last.startsWith(CHECKPOINT)) return;
  const offset = checkpointBefore(file, Infinity);
  const lines = file.lines(offset);
  const { value: first = "" } = lines.next();
  const checkpoint = numbered(first);
  if (checkpoint?.type !== "checkpoint") return;
  let missing = checkpoint.jobs;
  for (const line of lines) missing = isHeld(line) ? missing - 1 : 0;
  if (missing <= 0) return;
  if (offset === second) refuseCut();
  file.markTorn(offset);
}

/** No crash cuts a checkpoint that stands for discarded history, and dropping it would lose every job. */
function refuseCut(): never {
  throw new InputError("it ends in the middle of its only checkpoint. Restore it from a whole copy.");
}
