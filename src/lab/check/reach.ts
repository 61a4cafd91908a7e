// What can be searched in a few minutes and a gigabyte or two. docs/lab.md has the measurements.

import { InputError } from "../../model/errors.js";
import { parseCount } from "../../model/options.js";
import type { Grid } from "./grid.js";
import type { Detail } from "./watch.js";

/** By whether the policy looks at the jobs of both machines. Without a capacity, more inputs are allowed. */
const LARGEST_MERGED = {
  capacity: { one: 24, both: 18 },
  total: { one: 20, both: 16 },
  nothing: { one: 20, both: 14 },
};
const MOST_HELD = 10_000_000;

/** How many arrivals may be run, input by input: unasked, and when the caller names the number of jobs. */
const USUAL_ARRIVALS = 1.2e8;
const MOST_ARRIVALS = 3e8;
/** Beyond this, not even every input of three jobs is in reach. */
const LARGEST_GRID = 100;

/** Merging cannot cover the whole grid for this policy. */
export class OutOfReach extends Error {}

export function parseGrid(value: unknown): number {
  const size = parseCount(value, "grid");
  if (size > LARGEST_GRID) throw new InputError(`grid ${size} is out of reach. Use ${LARGEST_GRID} or less.`);
  return size;
}

/** The most jobs that keep a grid within so many arrivals. It has at most 2^k · C(2G, k) inputs of k jobs. */
function jobsWithin(arrivals: number, size: number): number {
  let inputs = 1;
  for (let jobs = 1; jobs <= 2 * size; jobs++) {
    inputs *= (2 * (2 * size + 1 - jobs)) / jobs;
    arrivals -= jobs * inputs;
    if (arrivals < 0) return jobs - 1;
  }
  return Infinity;
}

/** How many jobs an input may have, on a grid that merging does not cover. */
export function jobsInReach(size: number, asked = jobsWithin(USUAL_ARRIVALS, size)): number {
  const most = jobsWithin(MOST_ARRIVALS, size);
  if (asked <= most) return asked;
  throw new InputError(
    `${asked} jobs are out of reach on grid ${size}. Use ${most} or fewer, or a smaller grid.`,
  );
}

/** What a policy reads is learnt from its first few decisions, so this keeps nobody waiting. */
export function checkReach({ size, knows, maxJobs }: Grid, read: ReadonlySet<Detail>): void {
  const { one, both } = LARGEST_MERGED[knows];
  const largest = read.has("sizes1") && read.has("sizes2") ? both : one;
  if (size > largest && maxJobs > jobsWithin(MOST_ARRIVALS, size)) throw new OutOfReach();
}

export function checkHeld(waiting: readonly ReadonlyMap<string, string>[]): void {
  if (waiting.reduce((held, schedules) => held + schedules.size, 0) <= MOST_HELD) return;
  throw new InputError("this policy makes too many schedules to hold. Use a smaller grid, or --max-jobs.");
}
