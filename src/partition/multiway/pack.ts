// Puts jobs in machines from scratch: a greedy start, then local and exact searches in turn, until the bound is met.
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { higher } from "../../model/levels.js";
import { Deadline } from "../deadline.js";
import { boundByCount, boundBySize } from "./bounds.js";
import { MOST_EXACT_JOBS, placeBelow } from "./exact.js";
import { placeGreedily, spreadByCount } from "./greedy.js";
import { level, squeeze } from "./improve.js";
import { Packing } from "./packing.js";
import {
  highestLevel,
  type Job,
  largestFirst,
  loadsOf,
  type Machine,
  type Problem,
  problemOf,
  sketchOf,
} from "./problem.js";

export interface Packed {
  readonly machineOf: number[];
  /** No placement has a lower highest level, bases included. */
  readonly lowerBound: Fraction;
}

/** Beyond this, sorting exactly costs more than the bound that needs it is likely to give. */
const MOST_COUNTED_JOBS = 5000;

/** Enough work for a nearly perfect split. With many jobs, it is a small part of what the greedy start takes. */
export function workFor(jobs: number): number {
  return 2_000_000 + 10 * jobs;
}

/**
 * The lowest highest level that can be found by the deadline, with the other machines as level as may be. Every job
 * must have a machine that it may use. With `Deadline.ofWork`, the answer depends on the arguments alone.
 * There is no search if the greedy start is within the share `nearEnough` of the lower bound.
 */
export function pack(
  jobs: readonly Job[],
  machines: readonly Machine[],
  deadline: Deadline,
  nearEnough = 0,
): Packed {
  if (machines.length === 0) return { machineOf: [], lowerBound: fraction(0n) };
  const problem = problemOf(jobs, machines);
  const sketch = sketchOf(problem);
  const start = new Int32Array(jobs.length);
  placeGreedily(sketch, start);
  let best = new Packing(sketch, start);
  let lowerBound = boundBySize(problem);
  const goal = sketch.level(lowerBound) * (1 + nearEnough);
  if (nearEnough === 0 || machines.some((_, machine) => best.level(machine) > goal)) {
    ({ best, lowerBound } = lowerHighest(problem, best, lowerBound, deadline));
    const tidying = Deadline.ofWork(workFor(jobs.length) / 2);
    tidying.allow(Infinity, () => level(best, tidying));
  }
  if (sketch.sizes.includes(0)) {
    const counts = machines.map(({ count = 0 }, machine) => count + best.members[machine].length);
    spreadByCount(sketch, counts, best.machineOf);
  }
  return { machineOf: Array.from(best.machineOf), lowerBound };
}

function lowerHighest(
  problem: Problem,
  packing: Packing,
  lowerBound: Fraction,
  deadline: Deadline,
): { best: Packing; lowerBound: Fraction } {
  const { jobs, machines } = problem;
  const { sketch } = packing;
  const order = jobs.length <= MOST_COUNTED_JOBS ? largestFirst(jobs) : undefined;
  if (order?.length) lowerBound = higher(lowerBound, boundByCount(problem, order));
  const descend = (): void => level(packing, deadline, sketch.level(lowerBound));
  deadline.allow(Infinity, descend);
  if (deadline.hasPassed) return { best: packing, lowerBound };

  let best = packing.machineOf.slice();
  let highest = highestLevel(loadsOf(problem, best), machines);
  const isOpen = (): boolean => compare(highest, lowerBound) > 0 && !deadline.hasPassed;

  /** Floating point proposes; only an exactly lower level is kept. */
  function keep(machineOf: Int32Array): boolean {
    const reached = highestLevel(loadsOf(problem, machineOf), machines);
    if (compare(reached, highest) >= 0) return false;
    [best, highest] = [machineOf.slice(), reached];
    return true;
  }

  function searchLocally(): void {
    do {
      deadline.spend(8 * jobs.length);
      squeeze(packing, sketch.level(highest), deadline);
      deadline.allow(Infinity, descend);
    } while (keep(packing.machineOf) && isOpen());
  }

  function searchExactly(order: readonly number[]): void {
    while (isOpen()) {
      const found = placeBelow(problem, order, highest, deadline);
      if (!found) lowerBound = highest;
      else if (keep(found)) packing = new Packing(sketch, found);
    }
  }

  for (let work = 1 << 14; isOpen(); work *= 2) {
    if (order && order.length <= MOST_EXACT_JOBS) deadline.allow(work, () => searchExactly(order));
    if (isOpen()) deadline.allow(work, searchLocally);
  }
  return { best: new Packing(sketch, best), lowerBound };
}
