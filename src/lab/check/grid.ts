// Which inputs a grid holds, and what each one's makespan is measured against. No policy comes into it.
import type { Grade } from "../../pair/job.js";
import type { Knowledge } from "../../pair/schedule.js";

export interface GridJob {
  readonly size: number;
  readonly grade: Grade;
}

/** All that hindsight needs to know about an input. Inputs that agree on it share one object. */
export interface Hindsight {
  readonly id: number;
  readonly sum: number;
  /** Bit y is set if some placement gives machine 2 a load of y, and keeps within the capacity if there is one. */
  readonly splits: bigint;
  /** The denominator of the ratio. */
  readonly reference: number;
  arrivals?: readonly Arrival[];
}

export interface Arrival extends GridJob {
  readonly after: Hindsight;
}

/** Inputs of whole sizes that fit a capacity of `size`, or otherwise add up to at most twice that. */
export class Grid {
  readonly size: number;
  readonly knows: Knowledge;
  /** No input has more jobs than this. */
  readonly maxJobs: number;
  readonly promise: { readonly capacity?: number; readonly total?: number };
  readonly empty: Hindsight;
  /** By sum, then by splits. */
  readonly #known: Map<bigint, Hindsight>[] = [];
  #count = 0;

  constructor(size: number, knows: Knowledge, maxJobs = Infinity) {
    this.maxJobs = Math.min(maxJobs, 2 * size);
    this.size = size;
    this.knows = knows;
    this.promise = { capacity: { capacity: size }, total: { total: 2 * size }, nothing: {} }[knows];
    this.empty = this.#hindsight(0, 1n);
  }

  /** Every job that may come next, smallest first. */
  arrivals(before: Hindsight): readonly Arrival[] {
    if (before.arrivals) return before.arrivals;
    const arrivals: Arrival[] = [];
    for (let size = 1, sum = before.sum + 1; sum <= 2 * this.size; size++, sum++) {
      for (const grade of [2, 1] as const) {
        const grown = grade === 2 ? before.splits | (before.splits << BigInt(size)) : before.splits;
        const splits = grown & this.#allowed(sum);
        if (splits !== 0n) arrivals.push({ size, grade, after: this.#hindsight(sum, splits) });
      }
    }
    before.arrivals = arrivals;
    return arrivals;
  }

  /** The input must be one of this grid's. */
  hindsightOf(jobs: readonly GridJob[]): Hindsight {
    let hindsight = this.empty;
    for (const { size, grade } of jobs) {
      const arrivals = this.arrivals(hindsight);
      let at = size - 1;
      while (arrivals[at].size !== size || arrivals[at].grade !== grade) at++;
      hindsight = arrivals[at].after;
    }
    return hindsight;
  }

  /** How many inputs of one job or more there are. */
  countInputs(): bigint {
    const counts = Array.from({ length: this.maxJobs + 1 }, () => new Map<Hindsight, bigint>());
    const count = (before: Hindsight, allowed: number): bigint => {
      const jobs = Math.min(allowed, 2 * this.size - before.sum);
      if (jobs === 0) return 0n;
      const inputs =
        counts[jobs].get(before) ??
        this.arrivals(before).reduce((sum, { after }) => sum + 1n + count(after, jobs - 1), 0n);
      counts[jobs].set(before, inputs);
      return inputs;
    };
    return count(this.empty, this.maxJobs);
  }

  /** A split that overloads a machine stays overloaded whatever follows, so it can be forgotten. */
  #allowed(sum: number): bigint {
    if (this.knows !== "capacity") return -1n;
    return (2n << BigInt(this.size)) - (1n << BigInt(Math.max(0, sum - this.size)));
  }

  #hindsight(sum: number, splits: bigint): Hindsight {
    this.#known[sum] ??= new Map();
    let hindsight = this.#known[sum].get(splits);
    if (!hindsight) {
      const least = this.knows === "nothing" ? 1 : this.size;
      hindsight = { id: this.#count++, sum, splits, reference: Math.max(least, optimumOf(sum, splits)) };
      this.#known[sum].set(splits, hindsight);
    }
    return hindsight;
  }
}

function optimumOf(sum: number, splits: bigint): number {
  const has = (load: number): boolean => ((splits >> BigInt(load)) & 1n) === 1n;
  let makespan = Math.ceil(sum / 2);
  while (!has(makespan) && !has(sum - makespan)) makespan++;
  return makespan;
}
