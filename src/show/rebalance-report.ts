// A rebalance with all that is needed to show it, and the lines in which the command puts that on a page.

import type { Unit } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import type { Groups } from "../read/reading.js";
import type { Rebalanced, RebalanceOptions } from "../rebalance/result.js";

export interface RebalanceTask {
  /** As they stood before. */
  readonly jobs: readonly StandingJob[];
  readonly options: RebalanceOptions;
  /** Of the sizes, and of each further resource. */
  readonly unit?: Unit | undefined;
  readonly units?: Readonly<Record<string, Unit | undefined>> | undefined;
  readonly groups?: Groups | undefined;
  /** What was read, as rows of a label and a sentence. */
  readonly facts?: readonly string[][] | undefined;
}

export interface RebalanceReport extends RebalanceTask {
  readonly result: Rebalanced;
}

const bigintAsText = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}` : value);

/** A heading, and then a line for each job, so that no one text grows with their number. */
export function* reportLines(report: RebalanceReport): Generator<string> {
  const { jobs, options, unit, units, groups, facts } = report;
  const { placements, ...result } = report.result;
  yield JSON.stringify({ options, unit, units, facts, result }, bigintAsText);
  const ends = new Map(placements.map(({ id, machine }) => [id, machine]));
  for (const { id, size, grade, machine, pinned, uses, apart, spread, needs } of jobs) {
    const job = { id, size: `${size}`, grade, machine, pinned, uses, apart, spread, needs };
    yield JSON.stringify({ ...job, after: ends.get(id), rows: groups?.get(id) }, uses && bigintAsText);
  }
}

export function parseReport(text: string): RebalanceReport {
  const [heading, ...jobs] = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const placements = jobs.flatMap(({ id, after }) => (after === undefined ? [] : { id, machine: after }));
  const groups: Groups = new Map(jobs.flatMap(({ id, rows }) => (rows ? [[id, rows]] : [])));
  return { ...heading, jobs, result: { ...heading.result, placements }, ...(groups.size > 0 && { groups }) };
}

/** The jobs on the machines that they end on. One that found no room has none. */
export function jobsAfter({ jobs, result: { placements } }: RebalanceReport): StandingJob[] {
  let at = 0;
  return jobs.map((job) => {
    const machine = placements[at]?.id === job.id ? placements[at++].machine : undefined;
    return machine === job.machine ? job : { ...job, machine };
  });
}

/** The job of each move, in order. */
export function movedJobs({ jobs, result: { moves } }: RebalanceReport): StandingJob[] {
  const places = new Map(moves.map(({ id }, at) => [id, at]));
  const moved = Array<StandingJob>(moves.length);
  for (const job of jobs) {
    const at = places.get(job.id);
    if (at !== undefined) moved[at] = job;
  }
  return moved;
}

/** With the sizes that the jobs really have, whatever `minSize` counts them as. */
export function realMoves(report: RebalanceReport): Rebalanced["moves"] {
  const { moves } = report.result;
  if (report.options.minSize === undefined) return moves;
  return movedJobs(report).map(({ size }, at) => ({ ...moves[at], size: `${size}` }));
}
