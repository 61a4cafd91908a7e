// The levels of docs/fleet-guarantee.md, worked out from the auditor's own books.
import { compare, type Fraction, fraction, max, plus } from "../../model/fraction.js";
import type { Books } from "./books.js";
import type { Machine } from "./entries.js";
import { isOver, usedOn } from "./rules.js";

export const FULL = fraction(1n);

export function highest(levels: readonly Fraction[]): Fraction {
  return levels.reduce((best, level) => (compare(level, best) > 0 ? level : best), fraction(0n));
}

export function levelOf({ load, weight }: Machine, extra = 0n): Fraction {
  return fraction(load + extra, weight);
}

export function makespan({ machines }: Books): Fraction {
  return highest([...machines.values()].map((machine) => levelOf(machine)));
}

export function overCapacity({ machines, hasCapacities, rules }: Books): string[] {
  const isOverLimit = (machine: Machine): boolean =>
    [...(machine.limits?.keys() ?? [])].some((resource) =>
      isOver(machine, resource, usedOn(machine, resource)),
    );
  return [...machines.values()]
    .filter(
      (machine) =>
        (hasCapacities && machine.load > machine.weight) || (rules.areUsed && isOverLimit(machine)),
    )
    .map(({ name }) => name);
}

function fairLevel({ work, weights }: Books): Fraction {
  let sum = 0n;
  return highest(
    work.map((size, grade) => {
      sum += size;
      return share(sum, weights.sum[grade]);
    }),
  );
}

export function ceiling(books: Books): Fraction {
  const largest = books.largest.reduce((most, { size }) => max(most, size), 0n);
  return plus(fairLevel(books), share(largest, books.weights.least));
}

export function lowerBound(books: Books): Fraction {
  const alone = books.largest.map(({ size }, grade) => share(size, books.weights.greatest[grade]));
  return highest([fairLevel(books), ...alone]);
}

/** A grade that has no machine counts for nothing. */
function share(size: bigint, weight: bigint): Fraction {
  return weight === 0n ? fraction(0n) : fraction(size, weight);
}
