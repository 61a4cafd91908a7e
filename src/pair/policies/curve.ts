// The proved ratio for each migration factor, and its inverse. docs/guarantees.md has the proofs.
import { compare, type Fraction, fraction, minus, over, plus } from "../../model/fraction.js";
import type { Setting } from "../policy.js";
import type { Knowledge } from "../schedule.js";

/** The paper's four algorithms, and H, the rule for factors below one half. */
export type RuleName = "H" | "C" | "D" | "B" | "A";

const ZERO = fraction(0n);
const HALF = fraction(1n, 2n);
const TWO_THIRDS = fraction(2n, 3n);
const THREE_QUARTERS = fraction(3n, 4n);
const ONE = fraction(1n);
const FIVE_QUARTERS = fraction(5n, 4n);
const THREE_HALVES = fraction(3n, 2n);
const FIVE_THIRDS = fraction(5n, 3n);
const TWO = fraction(2n);
const FIVE_HALVES = fraction(5n, 2n);

const below = (a: Fraction, b: Fraction): boolean => compare(a, b) < 0;

/** The rule for a known capacity or total. Algorithm A does not hold its ratio with only a total. */
export function ruleFor({ knows, migration }: Setting): RuleName {
  if (below(migration, HALF)) return "H";
  if (below(migration, TWO_THIRDS)) return "C";
  if (below(migration, THREE_QUARTERS)) return "D";
  return below(migration, FIVE_HALVES) || knows === "total" ? "B" : "A";
}

export function provedRatio(setting: Setting): Fraction {
  const { knows, migration } = setting;
  if (knows === "nothing") {
    if (below(migration, HALF)) return FIVE_THIRDS;
    return below(migration, ONE) ? plus(ONE, over(ONE, plus(migration, ONE))) : THREE_HALVES;
  }
  const rule = ruleFor(setting);
  if (rule === "H") return THREE_HALVES;
  if (rule === "B") return FIVE_QUARTERS;
  return rule === "A" ? plus(ONE, over(ONE, plus(migration, THREE_HALVES))) : minus(TWO, migration);
}

/** The least factor whose proved ratio is at most `ratio`, if there is one. */
export function migrationFor(knows: Knowledge, ratio: Fraction): Fraction | undefined {
  if (knows === "nothing") {
    if (below(ratio, THREE_HALVES)) return undefined;
    return below(ratio, FIVE_THIRDS) ? minus(over(ONE, minus(ratio, ONE)), ONE) : ZERO;
  }
  if (!below(ratio, THREE_HALVES)) return ZERO;
  if (!below(ratio, FIVE_QUARTERS)) return minus(TWO, ratio);
  if (knows === "total" || !below(ONE, ratio)) return undefined;
  return minus(over(ONE, minus(ratio, ONE)), THREE_HALVES);
}
