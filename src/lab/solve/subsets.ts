import type { Sizes } from "./position.js";

/** Stands for a subset sum that does not exist: above every load, yet a small integer, which is faster. */
const NONE = 1 << 20;

/** The sums of all subsets, ascending, with no repeat. */
export function subsetSums(sizes: Sizes): readonly number[] {
  let sums = [0];
  for (const size of sizes) {
    const wider: number[] = [];
    let without = 0;
    for (const base of sums) {
      for (; without < sums.length && sums[without] <= base + size; without++) {
        if (sums[without] < base + size) wider.push(sums[without]);
      }
      wider.push(base + size);
    }
    sums = wider;
  }
  return sums;
}

/** The subset sum nearest to an amount on either side, in constant time. Far out of range if there is none. */
export class Subsets {
  readonly total: number;
  private readonly roundedUp: number[] = [];

  constructor(sizes: Sizes) {
    for (const sum of subsetSums(sizes)) {
      while (this.roundedUp.length <= sum) this.roundedUp.push(sum);
    }
    this.total = this.roundedUp.length - 1;
  }

  atLeast(amount: number): number {
    return amount > this.total ? NONE : this.roundedUp[Math.max(amount, 0)];
  }

  atMost(amount: number): number {
    return this.total - this.atLeast(this.total - amount);
  }
}
