// Lists of jobs and moves, for a person.

import type { Unit } from "../../model/amount.js";
import { numeral } from "../../model/count.js";
import type { FleetMove, StandingJob } from "../../model/fleet.js";
import type { Tiers } from "../../model/layout.js";
import type { Placement } from "../../pair/scheduler.js";
import { jobNotes } from "../../show/fleet-words.js";
import { shortId, showAmount } from "../../show/words.js";
import type { Labels } from "./bars.js";
import { table, warn } from "./terminal.js";

/** Lists longer than this are shortened. */
export const MOST_ROWS = 30;

export interface SizedMove extends FleetMove {
  readonly size: string;
  readonly required?: boolean;
  readonly wave?: number;
}

/** The first of a pair's `count` jobs. */
export function placementList(
  shown: readonly Placement[],
  count: number,
  { machines, unit }: Labels,
): string[] {
  const rows = shown.map(({ id, size, grade, machine }) => [
    shortId(id),
    showAmount(size, unit),
    grade === 1 ? "restricted" : "ordinary",
    `${machine} ${machines[machine - 1]}`,
  ]);
  return list(["Job", "Size", "Grade", "Machine"], rows, "lrll", count, "csv");
}

/** The first of a fleet's `count` jobs. */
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
  const waves = moves[0]?.wave === undefined ? [] : ["Wave"];
  const rows = (isStored ? moves : moves.slice(0, MOST_ROWS)).map((move, at) => [
    numeral(at + 1),
    ...waves.map(() => numeral(move.wave ?? "")),
    shortId(move.id),
    showAmount(move.size, unit),
    shortId(move.from),
    shortId(move.to),
    move.required ? "required" : "",
  ]);
  const header = ["Move", ...waves, "Job", "Size", "From", "To"];
  return list(header, rows, `r${"r".repeat(waves.length)}lrlll`, moves.length, "moves");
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
