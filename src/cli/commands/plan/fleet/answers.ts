// What `plan --fleet` prints for each event as it is decided.

import type { FleetChange } from "../../../../fleet/job.js";
import type { AnyHappening, RefusedRecord } from "../../../../fleet/log.js";
import type { Groups } from "../../../../read/reading.js";
import { shortId } from "../../../../show/words.js";
import { spokenLine } from "../spoken.js";

/** A store answers a repeated arrival with a record that has no number. */
export type Decided = AnyHappening & FleetChange;
export type Answer = Decided | RefusedRecord;

export function logLine(answer: Answer, groups: Groups | undefined): string {
  const rows = answer.type === "job" ? groups?.get(answer.id)?.map(({ id }) => id) : undefined;
  return `${JSON.stringify(rows ? { ...answer, rows } : answer)}\n`;
}

export function spokenAnswer(answer: Answer, count: number): string {
  return spokenLine(count, subjectOf(answer), answer.type === "refused" ? [] : answer.moves);
}

function subjectOf(answer: Answer): string {
  switch (answer.type) {
    case "job":
      return `${shortId(answer.id)} → ${answer.machine}`;
    case "addAll":
      return answer.jobs.map(({ id, machine }) => `${shortId(id)} → ${machine}`).join(", ");
    case "updateMachine":
      return `${answer.name} changed`;
    case "adopt":
      return `${shortId(answer.id)} is on ${answer.machine}`;
    case "refused":
      return `${shortId(answer.id)} found no room`;
    case "rebalance":
      return "rebalanced";
    case "addMachine":
      return `${answer.name} joined`;
    case "drain":
      return `${answer.name} drained`;
    default:
      return `${shortId(answer.id)} ${DONE[answer.type]}`;
  }
}

const DONE = { remove: "removed", resize: "resized", updateJob: "changed", pin: "pinned", unpin: "unpinned" };
