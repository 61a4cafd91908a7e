import { amountWriter, commonScale, parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { fraction, toNumber } from "../model/fraction.js";
import { Ids, idOf } from "../model/ids.js";
import { checkOptionNames } from "../model/options.js";
import { Deadline } from "../partition/deadline.js";
import { partition } from "../partition/partition.js";
import { type Grade, gradeOf, type Job, type Machine } from "./job.js";

export interface OptimumOptions {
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

export const DEFAULT_TIME_LIMIT = 30;

/** The best placement with hindsight. */
export function optimum(jobs: Iterable<Job>, options: OptimumOptions = {}): Optimum {
  checkOptionNames(options, ["timeLimit"]);
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  if (typeof timeLimit !== "number" || !(timeLimit >= 0)) {
    throw new InputError(`timeLimit is ${quote(timeLimit)}. It must be a number of seconds, 0 or more.`);
  }
  const { scaled, scale } = scaleJobs(jobs);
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

function scaleJobs(jobs: Iterable<Job>): { scaled: { size: bigint; grade: Grade }[]; scale: bigint } {
  if (typeof jobs !== "object" || typeof jobs?.[Symbol.iterator] !== "function") {
    throw new InputError(`jobs are a list, not ${quote(jobs)}.`);
  }
  const ids = new Ids();
  // The fractions are taken apart. If many were kept, V8 would make all later ones in old space and slow `add`.
  const scaled: { size: bigint; grade: Grade }[] = [];
  const denominators: bigint[] = [];
  let scale = 1n;
  for (const job of jobs) {
    const id = idOf(job);
    try {
      if (ids.indexOf(id) >= 0) throw new InputError("its id is repeated.");
      ids.add(id);
      const grade = gradeOf(job);
      const amount = parseAmount(job.size, "size");
      scale = commonScale(scale, amount);
      scaled.push({ size: amount.numerator, grade });
      denominators.push(amount.denominator);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`job ${quote(id)}: ${error.message}`) : error;
    }
  }
  for (const [at, job] of scaled.entries()) job.size = (job.size * scale) / denominators[at];
  return { scaled, scale };
}
