// Puts items in bins from scratch: a greedy start, then local and exact searches in turn, until the bound is met.
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { higher } from "../../model/levels.js";
import { Deadline } from "../deadline.js";
import { boundByCount, boundBySize } from "./bounds.js";
import { MOST_EXACT_ITEMS, placeBelow } from "./exact.js";
import { placeGreedily, spreadByCount } from "./greedy.js";
import { level, squeeze } from "./improve.js";
import { Packing } from "./packing.js";
import {
  type Bin,
  highestLevel,
  type Item,
  largestFirst,
  loadsOf,
  type Problem,
  problemOf,
  sketchOf,
} from "./problem.js";

export interface Packed {
  readonly binOf: number[];
  /** No placement has a lower highest level, bases included. */
  readonly lowerBound: Fraction;
}

/** Beyond this, sorting exactly costs more than the bound that needs it is likely to give. */
const MOST_COUNTED_ITEMS = 5000;

/** Enough work for a nearly perfect split. With many items, it is a small part of what the greedy start takes. */
export function workFor(items: number): number {
  return 2_000_000 + 10 * items;
}

/**
 * The lowest highest level that can be found by the deadline, with the other bins as level as may be. Every item
 * must have a bin that it may use. With `Deadline.ofWork`, the answer depends on the arguments alone.
 */
export function pack(items: readonly Item[], bins: readonly Bin[], deadline: Deadline): Packed {
  if (bins.length === 0) return { binOf: [], lowerBound: fraction(0n) };
  const problem = problemOf(items, bins);
  const sketch = sketchOf(problem);
  const start = new Int32Array(items.length);
  placeGreedily(sketch, start);
  const { best, lowerBound } = lowerHighest(problem, new Packing(sketch, start), deadline);

  const tidying = Deadline.ofWork(workFor(items.length) / 2);
  tidying.allow(Infinity, () => level(best, tidying));
  if (sketch.sizes.includes(0)) {
    const counts = bins.map(({ count = 0 }, bin) => count + best.members[bin].length);
    spreadByCount(sketch, counts, best.binOf);
  }
  return { binOf: Array.from(best.binOf), lowerBound };
}

function lowerHighest(
  problem: Problem,
  packing: Packing,
  deadline: Deadline,
): { best: Packing; lowerBound: Fraction } {
  const { items, bins } = problem;
  const { sketch } = packing;
  const order = items.length <= MOST_COUNTED_ITEMS ? largestFirst(items) : undefined;
  let lowerBound = boundBySize(problem);
  if (order?.length) lowerBound = higher(lowerBound, boundByCount(problem, order));
  const descend = (): void => level(packing, deadline, sketch.level(lowerBound));
  deadline.allow(Infinity, descend);
  if (deadline.hasPassed) return { best: packing, lowerBound };

  let best = packing.binOf.slice();
  let highest = highestLevel(loadsOf(problem, best), bins);
  const isOpen = (): boolean => compare(highest, lowerBound) > 0 && !deadline.hasPassed;

  /** Floating point proposes; only an exactly lower level is kept. */
  function keep(binOf: Int32Array): boolean {
    const reached = highestLevel(loadsOf(problem, binOf), bins);
    if (compare(reached, highest) >= 0) return false;
    [best, highest] = [binOf.slice(), reached];
    return true;
  }

  function searchLocally(): void {
    do {
      deadline.spend(8 * items.length);
      squeeze(packing, sketch.level(highest), deadline);
      deadline.allow(Infinity, descend);
    } while (keep(packing.binOf) && isOpen());
  }

  function searchExactly(order: readonly number[]): void {
    while (isOpen()) {
      const found = placeBelow(problem, order, highest, deadline);
      if (!found) lowerBound = highest;
      else if (keep(found)) packing = new Packing(sketch, found);
    }
  }

  for (let work = 1 << 14; isOpen(); work *= 2) {
    if (order && order.length <= MOST_EXACT_ITEMS) deadline.allow(work, () => searchExactly(order));
    if (isOpen()) deadline.allow(work, searchLocally);
  }
  return { best: new Packing(sketch, best), lowerBound };
}
