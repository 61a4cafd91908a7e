import { min } from "../../model/fraction.js";
import type { SizeOrder } from "../../model/size-order.js";
import type { Ledger } from "../state/ledger.js";
import type { Machine } from "../state/machine.js";

const AFTER_EVERY_JOB = 2 ** 30;

/** The movable jobs that live on one machine and are still there, by falling size and then by age. */
export class JobsBySize {
  /** `caps` has, for each grade, the largest size to consider. Without it, all count. */
  constructor(
    readonly ledger: Ledger,
    readonly machine: Machine,
    readonly caps?: readonly bigint[],
    readonly passedOver?: readonly number[],
  ) {}

  /** The first job of size at most `atMost` that comes after the job `after`, or -1. */
  largest(atMost: bigint, after = -1): number {
    const { sizes } = this.ledger;
    const bySize = this.ledger.bySizeOn(this.machine);
    let best = -1;
    for (let grade = 1; grade < bySize.length; grade++) {
      const order = bySize[grade];
      if (!order) continue;
      const size = this.caps ? min(atMost, this.caps[grade]) : atMost;
      if (size <= 0n) continue;
      let job =
        after >= 0 && sizes.at(after) <= size ? order.after(sizes.at(after), after) : order.after(size, -1);
      while (job >= 0 && this.#isAway(job, order)) job = order.after(sizes.at(job), job);
      if (job >= 0 && (best < 0 || this.precedes(job, best))) best = job;
    }
    return best;
  }

  /** The last job of size at least `atLeast`, or -1. */
  smallest(atLeast: bigint): number {
    const { sizes } = this.ledger;
    const bySize = this.ledger.bySizeOn(this.machine);
    let best = -1;
    for (let grade = 1; grade < bySize.length; grade++) {
      const order = bySize[grade];
      if (!order || (this.caps && this.caps[grade] < atLeast)) continue;
      let job = order.upTo(atLeast, AFTER_EVERY_JOB);
      while (job >= 0 && this.#isAway(job, order)) job = order.upTo(sizes.at(job), job - 1);
      if (job < 0 || (this.caps && this.caps[grade] < sizes.at(job))) continue;
      if (best < 0 || this.precedes(best, job)) best = job;
    }
    return best;
  }

  precedes(a: number, b: number): boolean {
    const { sizes } = this.ledger;
    return a < b ? sizes.at(a) >= sizes.at(b) : sizes.at(a) > sizes.at(b);
  }

  /** A job that has left the fleet is taken off its order when it is first met. */
  #isAway(job: number, order: SizeOrder): boolean {
    if (this.ledger.machineOf(job) === this.machine) return this.passedOver?.includes(job) ?? false;
    if (this.ledger.isGone(job)) order.remove(job);
    return true;
  }
}
