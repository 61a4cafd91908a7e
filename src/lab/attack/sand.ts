import { compare, type Fraction, fraction, over, times } from "../../model/fraction.js";

export interface Sand {
  readonly grains: number;
  readonly grain: Fraction;
}

/** Cuts an amount into equal grains, none with the budget to move a job of size `pinned`. */
export function sandOf(amount: Fraction, pinned: Fraction, migration: Fraction): Sand {
  // Halving keeps a decimal a decimal.
  for (let grains = 1; ; grains *= 2) {
    const grain = over(amount, fraction(BigInt(grains)));
    if (compare(times(migration, grain), pinned) < 0) return { grains, grain };
  }
}
