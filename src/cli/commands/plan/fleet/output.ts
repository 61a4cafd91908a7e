// What `plan --fleet` prints for each event as it is decided.
import type { FleetChange } from "../../../../fleet/job.js";
import type { Happening, RefusedRecord } from "../../../../fleet/log.js";
import { printable } from "../../../../model/errors.js";
import type { Groups } from "../../../../read/reading.js";
import { someOf } from "../../../../show/level-words.js";
import { shortId } from "../../../output/lists.js";

/** A store answers a repeated arrival with a record that has no number. */
export type Decided = Happening & FleetChange;
export type Answer = Decided | RefusedRecord;

/** A pipe is answered in words until that would be a flood. */
const MOST_ANSWERS = 100;

export function logLine(answer: Answer, groups: Groups | undefined): string {
  const rows = answer.type === "job" ? groups?.get(answer.id)?.map(({ id }) => id) : undefined;
  return `${JSON.stringify(rows ? { ...answer, rows } : answer)}\n`;
}

/** The line for a person about a run's answer number `count`. */
export function spokenLine(answer: Answer, count: number): string {
  if (count > MOST_ANSWERS && !process.stdin.isTTY) {
    return count === MOST_ANSWERS + 1 ? "… --format jsonl answers every event.\n" : "";
  }
  const moves = answer.type === "refused" ? [] : answer.moves.map(({ id, to }) => `${shortId(id)} to ${to}`);
  return `${printable(`${subjectOf(answer)}${moves.length > 0 ? `, moving ${someOf(moves, 10)}` : ""}`)}\n`;
}

function subjectOf(answer: Answer): string {
  switch (answer.type) {
    case "job":
      return `${shortId(answer.id)} → ${answer.machine}`;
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

const DONE = { remove: "removed", resize: "resized", pin: "pinned", unpin: "unpinned" };
