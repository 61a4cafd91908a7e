// A fleet's jobs and moves, for a person.
import type { FleetMove, StandingJob } from "../fleet/job.js";
import type { Tiers } from "../fleet/layout.js";
import type { Unit } from "../model/amount.js";
import { numeral } from "../model/count.js";
import { jobNotes } from "../show/fleet-words.js";
import { showAmount } from "../show/words.js";
import { MOST_ROWS, shortId } from "./schedule-view.js";
import { table, warn } from "./terminal.js";

export interface SizedMove extends FleetMove {
  readonly size: string;
  readonly required?: boolean;
}

/** The first jobs of `count`. */
export function jobList(
  heading: string,
  jobs: Iterable<StandingJob>,
  count: number,
  tiers: Tiers,
  unit: Unit | undefined,
): string[] {
  const rows: string[][] = [];
  for (const job of jobs) {
    if (rows.length === MOST_ROWS) break;
    const notes = jobNotes(job, tiers);
    rows.push([
      shortId(job.id),
      showAmount(`${job.size}`, unit),
      shortId(job.machine ?? ""),
      notes.join(", "),
    ]);
  }
  return list([heading, "Size", "Machine"], rows, "lrll", count, "csv");
}

/** Moves that are stored are all listed, since running the command again would not repeat them. */
export function moveList(moves: readonly SizedMove[], unit: Unit | undefined, isStored: boolean): string[] {
  const rows = (isStored ? moves : moves.slice(0, MOST_ROWS)).map(({ id, size, from, to, required }, at) => [
    numeral(at + 1),
    shortId(id),
    showAmount(size, unit),
    shortId(from),
    shortId(to),
    required ? "required" : "",
  ]);
  return list(["Move", "Job", "Size", "From", "To"], rows, "rlrlll", moves.length, "moves");
}

function list(
  header: string[],
  rows: string[][],
  alignment: string,
  count: number,
  format: string,
): string[] {
  if (count === 0) return [];
  const more = `… and ${numeral(count - rows.length)} more. --format ${format} lists them all.`;
  return ["", ...table([header, ...rows], alignment), ...(count > rows.length ? [more] : [])];
}

/** Warns of each of many like things, until that would be a flood. `rest` says where to find the others. */
export function limitedWarner(rest: string): (message: string) => void {
  let count = 0;
  return (message) => {
    if (count <= MOST_ROWS) warn(count++ < MOST_ROWS ? message : `there are more like these. ${rest}`);
  };
}
