// A rebalance as the lines that the command puts in a report, and that the page reads back.

import type { Unit } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import type { Groups } from "../read/reading.js";
import type { Rebalanced, RebalanceOptions } from "../rebalance/result.js";

export interface RebalanceReport {
  /** As they stood before. */
  readonly jobs: Iterable<StandingJob>;
  readonly options: RebalanceOptions;
  readonly result: Rebalanced;
  readonly unit?: Unit | undefined;
  readonly groups?: Groups | undefined;
}

const bigintAsText = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}` : value);

/** A heading, and then a line for each job, so that no one text grows with their number. */
export function* reportLines({ jobs, options, result, unit, groups }: RebalanceReport): Generator<string> {
  const { placements, ...rest } = result;
  yield JSON.stringify({ options, unit, result: rest }, bigintAsText);
  const ends = new Map(placements.map(({ id, machine }) => [id, machine]));
  for (const { id, size, grade, machine, pinned } of jobs) {
    yield JSON.stringify({
      id,
      size: `${size}`,
      grade,
      machine,
      pinned,
      after: ends.get(id),
      rows: groups?.get(id),
    });
  }
}

export function parseReport(text: string): RebalanceReport & { readonly jobs: readonly StandingJob[] } {
  const [heading, ...jobs] = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const placements = jobs.flatMap(({ id, after }) => (after === undefined ? [] : { id, machine: after }));
  const groups: Groups = new Map(jobs.flatMap(({ id, rows }) => (rows ? [[id, rows]] : [])));
  return { ...heading, jobs, result: { ...heading.result, placements }, ...(groups.size > 0 && { groups }) };
}
