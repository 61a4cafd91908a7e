// Items to put in bins: exactly, for bounds and proofs, and in floating point, to steer the search.
import { type Fraction, fraction, gcd, max } from "../../model/fraction.js";
import { higher } from "../../model/levels.js";

export interface Item {
  readonly size: bigint;
  readonly grade: number;
}

export interface Bin {
  readonly tier: number;
  readonly weight: bigint;
  /** The load that it has already. */
  readonly base: bigint;
  /** How many jobs make up that load. Default 0. */
  readonly count?: number;
}

export interface Problem {
  readonly items: readonly Item[];
  readonly bins: readonly Bin[];
  /** Every size is a multiple of this. */
  readonly step: bigint;
}

export interface Sketch {
  readonly sizes: Float64Array;
  readonly grades: Uint8Array;
  readonly tiers: readonly number[];
  readonly weights: readonly number[];
  readonly bases: readonly number[];
  readonly step: number;
  /** An exact level in the sketch's own units. */
  level(exact: Fraction): number;
}

export function problemOf(items: readonly Item[], bins: readonly Bin[]): Problem {
  let step = 0n;
  for (let at = 0; at < items.length && step !== 1n; at++) step = gcd(step, items[at].size);
  return { items, bins, step: step || 1n };
}

export function sketchOf({ items, bins, step }: Problem): Sketch {
  const load = approximator(
    items.reduce((most, { size }) => max(most, size), bins.map(({ base }) => base).reduce(max)),
  );
  const weight = approximator(bins.map((bin) => bin.weight).reduce(max));
  const sizes = new Float64Array(items.length);
  const grades = new Uint8Array(items.length);
  for (let at = 0; at < items.length; at++) {
    sizes[at] = load(items[at].size);
    grades[at] = items[at].grade;
  }
  return {
    sizes,
    grades,
    tiers: bins.map((bin) => bin.tier),
    weights: bins.map((bin) => weight(bin.weight)),
    bases: bins.map((bin) => load(bin.base)),
    step: load(step),
    level: ({ numerator, denominator }) => load(numerator) / weight(denominator),
  };
}

/** Scales amounts down if their products could overflow. Only 0 becomes 0. */
function approximator(largest: bigint): (amount: bigint) => number {
  const shift = BigInt(largest.toString(2).length - 300);
  return shift <= 0n ? Number : (amount) => Number(amount >> shift) || Number(amount > 0n);
}

export function loadsOf({ items, bins }: Omit<Problem, "step">, binOf: ArrayLike<number>): bigint[] {
  const loads = bins.map(({ base }) => base);
  for (let at = 0; at < items.length; at++) loads[binOf[at]] += items[at].size;
  return loads;
}

export function highestLevel(loads: readonly bigint[], bins: readonly Bin[]): Fraction {
  return loads.map((load, at) => fraction(load, bins[at].weight)).reduce(higher);
}

/** The indices of the items that have a size, largest first, and the strictest first among equals. */
export function largestFirst(items: readonly Item[]): number[] {
  return [...items.keys()]
    .filter((at) => items[at].size > 0n)
    .sort((a, b) => Number(items[b].size - items[a].size) || items[a].grade - items[b].grade);
}
