// What `plan` prints for each arrival as it is decided.
import { printable } from "../../../../model/errors.js";
import { formatRecord, type JobRecord } from "../../../../pair/log.js";
import type { Decision, Placement, Scheduler } from "../../../../pair/scheduler.js";
import type { FileInfo } from "../../../../read/index.js";
import { someOf } from "../../../../show/level-words.js";
import { shortId } from "../../../output/lists.js";

/** The text for an arrival. It must be asked before the next one. */
export type Answer = (id: string, decision: Decision) => string;

/** A pipe is answered in words until that would be a flood. */
const MOST_ANSWERS = 100;

export function logOpening({ start, count }: Scheduler): string {
  return `${formatRecord(count > 0 ? { ...start, resumed: count } : start)}\n`;
}

export function logAnswers(scheduler: Scheduler, { groups }: FileInfo): Answer {
  let next = scheduler.count;
  return (id, { moves, reason }) => {
    const record: JobRecord =
      next < scheduler.count
        ? scheduler.record(next++)
        : { type: "job", ...(scheduler.placementOf(id) as Placement), moves, reason };
    const rows = groups?.get(id)?.map((row) => row.id);
    return `${rows ? JSON.stringify({ ...record, rows }) : formatRecord(record)}\n`;
  };
}

export function spokenAnswers(machines: readonly string[]): Answer {
  let count = 0;
  return (id, { machine, moves }) => {
    if (++count > MOST_ANSWERS && !process.stdin.isTTY) {
      return count === MOST_ANSWERS + 1 ? "… --format jsonl answers every arrival.\n" : "";
    }
    const moved = moves.map((move) => `${shortId(move.id)} to ${machines[move.to - 1]}`);
    const moving = moved.length > 0 ? `, moving ${someOf(moved, 10)}` : "";
    return `${printable(`${shortId(id)} → ${machines[machine - 1]}${moving}`)}\n`;
  };
}
