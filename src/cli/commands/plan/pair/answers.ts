// What `plan` prints for each arrival as it is decided.

import { formatRecord, type JobRecord } from "../../../../pair/log.js";
import type { Decision, Placement, Scheduler } from "../../../../pair/scheduler.js";
import type { FileInfo } from "../../../../read/index.js";
import { shortId } from "../../../../show/words.js";
import { spokenLine } from "../spoken.js";

/** The text for an arrival. It must be asked before the next one. */
export type Answer = (id: string, decision: Decision) => string;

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
    const named = moves.map((move) => ({ id: move.id, to: machines[move.to - 1] }));
    return spokenLine(++count, `${shortId(id)} → ${machines[machine - 1]}`, named);
  };
}
