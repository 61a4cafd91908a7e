import { amountWriter } from "../model/amount.js";
import { fraction, toNumber } from "../model/fraction.js";
import { scaleJobs } from "../model/job-list.js";
import { checkOptionNames } from "../model/options.js";
import { Slips, WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { Deadline, parseTimeLimit } from "../partition/deadline.js";
import { partition } from "../partition/partition.js";
import { gradeOf, type Job, type Machine } from "./job.js";

export interface OptimumOptions extends WarningOptions {
  /** Seconds to search before settling for the best placement found. Default 30; may be Infinity. */
  readonly timeLimit?: number | undefined;
}

export interface Optimum {
  /** The makespan of the placement found: the optimum if `proven`, and otherwise an upper bound on it. */
  readonly makespan: number;
  readonly lowerBound: number;
  readonly proven: boolean;
  readonly loads: readonly number[];
  /** The machine of each job, in the order given. */
  readonly placement: readonly Machine[];
  readonly exact: {
    readonly makespan: string;
    readonly lowerBound: string;
    readonly loads: readonly string[];
  };
}

/** The best placement with hindsight. */
export function optimum(jobs: Iterable<Job>, options: OptimumOptions = {}): Optimum {
  checkOptionNames(options, ["timeLimit", ...WARNING_OPTIONS]);
  const slips = new Slips(options);
  const timeLimit = parseTimeLimit(options.timeLimit);
  const { items: scaled, scale } = scaleJobs(
    jobs,
    (job, size) => ({ size, grade: gradeOf(job) }),
    (job) => slips.check("pairJob", job),
  );
  const { sides, makespan, lowerBound } = partition(scaled, new Deadline(timeLimit));

  let item = 0;
  const loads = [0n, 0n];
  const placement = scaled.map(({ size, grade }) => {
    const machine = grade === 2 && sides[++item] !== sides[0] ? 2 : 1;
    loads[machine - 1] += size;
    return machine;
  });

  const write = amountWriter(scale);
  const nearest = (amount: bigint): number => toNumber(fraction(amount, scale));
  return {
    makespan: nearest(makespan),
    lowerBound: nearest(lowerBound),
    proven: makespan === lowerBound,
    loads: loads.map(nearest),
    placement,
    exact: {
      makespan: write(makespan),
      lowerBound: write(lowerBound),
      loads: loads.map((load) => write(load)),
    },
  };
}
