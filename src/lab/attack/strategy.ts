// Which construction is strongest for a setting, and how near its bound to play it.

import { type Amount, parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, formatRatio, fraction, plus, times } from "../../model/fraction.js";
import { parseMigration } from "../../model/options.js";
import { parseKnowledge } from "../../pair/guarantee.js";
import { provedRatio, ruleFor } from "../../pair/policies/curve.js";
import { type Offer, pinnedJob, twoEqualJobs, twoLargeJobs } from "./constructions.js";

export interface AdversaryOptions {
  /** Default 1. */
  readonly migration?: Amount | undefined;
  /** Default "capacity". */
  readonly knows?: "capacity" | "total" | undefined;
  /** The forced ratio is less than this far below the bound. Default 0.001. */
  readonly epsilon?: Amount | undefined;
}

export const ADVERSARY_OPTIONS = ["migration", "knows", "epsilon"];

export type Construction = "pinned-half" | "pinned-job" | "two-large-jobs" | "two-equal-jobs";

export interface Strategy {
  readonly knows: "capacity" | "total";
  readonly migration: Fraction;
  readonly construction: Construction;
  /** The paper's lower bound, as text because one of them is irrational. */
  readonly bound: string;
  readonly forces: Fraction;
  readonly tree: Offer;
}

const FINEST_EPSILON = fraction(1n, 10n ** 100n);

/** Negative, zero or positive as a ratio is below, at or above a bound. */
type Side = (ratio: Fraction) => number;

/** Against (√33 − 1)/4, by squaring. */
function sideOfTotalBound(ratio: Fraction): number {
  const root = plus(times(fraction(4n), ratio), fraction(1n));
  return compare(times(root, root), fraction(33n));
}

export function strategyFor(options: AdversaryOptions): Strategy {
  const knows = parseKnowledge(options.knows);
  if (knows === "nothing") throw new InputError("the adversaries need a capacity or a total to be known.");
  const migration = parseMigration(options.migration);
  const epsilon = parseAmount(options.epsilon ?? "0.001", "epsilon");
  if (compare(epsilon, FINEST_EPSILON) < 0) {
    throw new InputError(`epsilon ${quote(options.epsilon)} is too small. It must be 1e-100 or more.`);
  }

  const curve = provedRatio({ knows: "capacity", migration });
  if (knows === "total" && sideOfTotalBound(curve) < 0) {
    const forces = justBelow(sideOfTotalBound, epsilon);
    const bound = "(sqrt(33)-1)/4";
    return { knows, migration, construction: "two-equal-jobs", bound, forces, tree: twoEqualJobs(forces) };
  }

  // Where the curve is flat, a job of exactly the limiting size is still beyond the budget.
  const rule = ruleFor({ knows: "capacity", migration });
  const forces = rule === "H" || rule === "B" ? curve : justBelow((ratio) => compare(ratio, curve), epsilon);
  const common = { knows, migration, bound: formatRatio(curve), forces };
  if (rule === "A" || rule === "B") {
    return { ...common, construction: "two-large-jobs", tree: twoLargeJobs(forces) };
  }
  return { ...common, construction: rule === "H" ? "pinned-half" : "pinned-job", tree: pinnedJob(forces) };
}

/** The shortest decimal above 1 that is below the bound by less than epsilon. */
function justBelow(side: Side, epsilon: Fraction): Fraction {
  for (let [digits, unit] = [10n, 10n]; ; [digits, unit] = [10n * digits, 10n * unit]) {
    while (side(fraction(digits + 1n, unit)) < 0) digits++;
    const ratio = fraction(digits, unit);
    if (digits > unit && side(plus(ratio, epsilon)) > 0) return ratio;
  }
}
