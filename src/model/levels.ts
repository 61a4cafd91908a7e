// A level is a load over a weight.
import { compare, type Fraction, fraction, plus, times } from "./fraction.js";

export const ZERO = fraction(0n);
/** With capacities, the level of a full machine. */
export const FULL = fraction(1n);

export function higher(a: Fraction, b: Fraction): Fraction {
  return compare(a, b) < 0 ? b : a;
}

/** Undefined means no limit. */
export function lower(a: Fraction, b: Fraction | undefined): Fraction {
  return b && compare(b, a) < 0 ? b : a;
}

export function widened(level: Fraction, tolerance: Fraction): Fraction {
  return times(level, plus(FULL, tolerance));
}

/** The level that is `step` of `steps` from one to the other. */
export function between(low: Fraction, high: Fraction, step: number, steps: number): Fraction {
  const part = (level: Fraction, count: number): Fraction =>
    times(level, fraction(BigInt(count), BigInt(steps)));
  return plus(part(low, steps - step), part(high, step));
}
