import type { Fraction } from "../../../model/fraction.js";
import type { PlacedJob } from "../../schedule.js";

/** A choice of jobs for machine 2, as a linked list. */
export interface Subset {
  readonly size: bigint;
  /** The size that it would move, less a constant: what it brings over, minus what it lets stay. */
  readonly cost: bigint;
  readonly job?: PlacedJob;
  readonly rest?: Subset;
}

export function jobsOf(subset: Subset): PlacedJob[] {
  const jobs: PlacedJob[] = [];
  for (let link: Subset | undefined = subset; link?.job; link = link.rest) jobs.push(link.job);
  return jobs;
}

/**
 * The subset-sum recurrence, keeping only the least and the greatest sum in each interval of the given width.
 * The last subset is within that width of `room`, or else it is the largest that fits (a property from
 * Kellerer, Mansini, Pferschy and Speranza, 2003).
 */
export function sampleSubsets(jobs: readonly PlacedJob[], room: bigint, width: Fraction): Subset[] {
  const intervalOf = ({ size }: Subset): bigint => (size * width.denominator) / width.numerator;
  let subsets: Subset[] = [{ size: 0n, cost: 0n }];
  for (const job of jobs) {
    const cost = job.machine === 1 ? job.size : -job.size;
    const grown = subsets
      .filter(({ size }) => size + job.size <= room)
      .map((rest) => ({ size: rest.size + job.size, cost: rest.cost + cost, job, rest }));
    const distinct = [...subsets, ...grown]
      .sort((a, b) => ((a.size === b.size ? a.cost < b.cost : a.size < b.size) ? -1 : 1))
      .filter((subset, at, all) => subset.size !== all[at - 1]?.size);
    const intervals = distinct.map(intervalOf);
    subsets = distinct.filter((_, at) => at === 0 || intervals[at - 1] !== intervals[at + 1]);
  }
  return subsets;
}
