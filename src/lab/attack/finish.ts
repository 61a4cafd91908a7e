import { compare, type Fraction, fraction, minus, plus } from "../../model/fraction.js";
import type { Machine } from "../../pair/job.js";
import type { Ending, Offer } from "./constructions.js";
import { type Sand, sandOf } from "./sand.js";
import type { Strategy } from "./strategy.js";

/** What follows the last offer on a path. */
export interface Finish {
  /** The sand that an optimal placement gives to each machine. */
  readonly heaps: readonly (Sand & { readonly machine: Machine })[];
  readonly optimum: Fraction;
}

const ZERO = fraction(0n);
const ONE = fraction(1n);
const TWO = fraction(2n);

export function idAt(position: number): string {
  return `J${position + 1}`;
}

export function optimalMachine({ onSecond }: Ending, id: string): Machine {
  return onSecond.includes(id) ? 2 : 1;
}

/** Sand brings the sizes up to a known total, or the optimum up to a known capacity. */
export function finishOf(path: readonly Offer[], ending: Ending, { knows, migration }: Strategy): Finish {
  const loadOf = (machine: Machine): Fraction =>
    path
      .filter((_, at) => optimalMachine(ending, idAt(at)) === machine)
      .reduce((load, { size }) => plus(load, size), ZERO);
  const [first, second] = [loadOf(1), loadOf(2)];
  const optimum = compare(second, ONE) > 0 ? second : ONE;
  if (knows === "capacity" && [first, second].some((load) => compare(load, ONE) === 0)) {
    return { heaps: [], optimum };
  }

  // Every ending rests on J1 and J2 staying where they are.
  const [pinned] = path
    .slice(0, 2)
    .map(({ size }) => size)
    .sort(compare);
  const gaps = [minus(minus(TWO, optimum), first), minus(optimum, second)];
  const heaps = ([1, 2] as const)
    .filter((machine) => gaps[machine - 1].numerator > 0n)
    .map((machine) => ({ machine, ...sandOf(gaps[machine - 1], pinned, migration) }));
  return { heaps, optimum };
}
