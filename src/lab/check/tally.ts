import type { Arrival, GridJob } from "./grid.js";

/** The loads after an arrival, and the size that it moved. */
export interface Outcome {
  readonly load1: number;
  readonly load2: number;
  readonly moved: number;
}

export interface Worst {
  readonly jobs: readonly GridJob[];
  /** Restricted sand that follows the jobs, or 0. */
  readonly sand: number;
  readonly makespan: number;
  readonly reference: number;
}

/** The extremes of a search. Its numbers are small and whole, so their products are exact. */
export class Tally {
  worst: Worst = { jobs: [], sand: 0, makespan: 0, reference: 1 };
  mostMoved = { moved: 0, size: 1 };
  /** How many decisions were judged. */
  decisions = 0;
  /** An input on whose last job the policy failed. It ends the search. */
  failed: readonly GridJob[] | undefined;
  readonly #withSand: boolean;

  constructor(withSand: boolean) {
    this.#withSand = withSand;
  }

  /** `load1` is machine 1's load before the arrival. */
  see(earlier: readonly GridJob[], load1: number, arrival: Arrival, outcome: Outcome): void {
    const { size, grade, after } = arrival;
    const { reference } = after;
    this.decisions++;
    if (outcome.moved * this.mostMoved.size > this.mostMoved.moved * size) {
      this.mostMoved = { moved: outcome.moved, size };
    }
    const makespan = Math.max(outcome.load1, outcome.load2);
    if (this.#isWorse(makespan, reference, 0, earlier.length + 1)) {
      this.worst = { jobs: [...earlier, arrival], sand: 0, makespan, reference };
    }
    // The same amount as sand has the same optimum but brings no budget, so it leaves a policy no choice.
    if (this.#withSand && grade === 1 && this.#isWorse(load1 + size, reference, size, earlier.length)) {
      this.worst = { jobs: [...earlier], sand: size, makespan: load1 + size, reference };
    }
  }

  /** Among equal ratios, an input without sand comes first, and then one with fewer jobs. */
  #isWorse(makespan: number, reference: number, sand: number, length: number): boolean {
    const { worst } = this;
    const lead = makespan * worst.reference - worst.makespan * reference;
    return (lead || Math.sign(worst.sand) - Math.sign(sand) || worst.jobs.length - length) > 0;
  }
}
