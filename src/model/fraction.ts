/** An exact rational number. The denominator is positive; the two need not be in lowest terms. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function fraction(numerator: bigint, denominator = 1n): Fraction {
  return { numerator, denominator };
}

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function abs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export function reduce({ numerator, denominator }: Fraction): Fraction {
  const common = gcd(numerator, denominator);
  return fraction(numerator / common, denominator / common);
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. */
export function compare(a: Fraction, b: Fraction): number {
  const left = a.numerator * b.denominator;
  const right = b.numerator * a.denominator;
  return left < right ? -1 : left > right ? 1 : 0;
}

export function plus(a: Fraction, b: Fraction): Fraction {
  return fraction(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}

export function minus(a: Fraction, b: Fraction): Fraction {
  return plus(a, fraction(-b.numerator, b.denominator));
}

export function times(a: Fraction, b: Fraction): Fraction {
  return fraction(a.numerator * b.numerator, a.denominator * b.denominator);
}

/** `b` must be positive. */
export function over(a: Fraction, b: Fraction): Fraction {
  return times(a, fraction(b.denominator, b.numerator));
}

/** For a whole n, `n <= factor × whole` exactly when `n <= floorTimes(factor, whole)`. Neither is negative. */
export function floorTimes(factor: Fraction, whole: bigint): bigint {
  return (factor.numerator * whole) / factor.denominator;
}

/** For a whole n, `n >= factor × whole` exactly when `n >= ceilTimes(factor, whole)`. Neither is negative. */
export function ceilTimes(factor: Fraction, whole: bigint): bigint {
  return (factor.numerator * whole + factor.denominator - 1n) / factor.denominator;
}

/** A number holds every whole number up to this. */
const EXACT = 2n ** 53n;

/** The nearest number to a fraction that is not negative. For display and getters, never for a decision. */
export function toNumber({ numerator, denominator }: Fraction): number {
  if (denominator === 1n) return Number(numerator);
  if (numerator <= EXACT && denominator <= EXACT) return Number(numerator) / Number(denominator);
  // A quotient of 64 bits or more, with its last bit set when inexact, rounds as the true value does.
  const shift = Math.max(0, 65 + denominator.toString(2).length - numerator.toString(2).length);
  const widened = numerator << BigInt(shift);
  const quotient = (widened / denominator) | (widened % denominator === 0n ? 0n : 1n);
  return Number(quotient) * 2 ** -(shift >> 1) * 2 ** -((shift + 1) >> 1);
}

/** Always `a/b` in lowest terms, as ratios are written: "5/4", "1/1". */
export function formatRatio(ratio: Fraction): string {
  const { numerator, denominator } = reduce(ratio);
  return `${numerator}/${denominator}`;
}
