// The levels that a fleet is judged by. docs/fleet-guarantee.md defines them.
import { type Fraction, floorTimes, fraction, max, plus } from "../../model/fraction.js";
import { higher, ZERO } from "../../model/levels.js";
import type { Ledger } from "./ledger.js";
import type { Machine } from "./machine.js";

/** What the work would reach if it were liquid. */
export function fairLevel({ tiers, sizeOfGrade, roster }: Ledger): Fraction {
  let fair = ZERO;
  let size = 0n;
  for (let grade = 1; grade <= tiers; grade++) {
    size += sizeOfGrade[grade];
    if (roster.weightFor[grade] > 0n) fair = higher(fair, fraction(size, roster.weightFor[grade]));
  }
  return fair;
}

/** The fair level as a number, or less where a number cannot hold it. */
export function roughFairLevel(ledger: Ledger): number {
  const { tiers, sizeOfGrade, roster } = ledger;
  let fair = 0;
  for (let grade = 1, size = 0; grade <= tiers; grade++) {
    size += roster.round(sizeOfGrade[grade]);
    const level = size / roster.roughWeightFor[grade];
    if (level > fair && level < Infinity && Math.min(size, roster.roughWeightFor[grade]) > 1e-300)
      fair = level;
  }
  ledger.fairAtLeast = fair;
  return fair;
}

/** Whether the machine is at or below the fair level. It is exact: rounding settles only what is far from a tie. */
export function isOpen(ledger: Ledger, { level, load, weight }: Machine): boolean {
  if (level + 1e-300 < (1 - 1e-9) * ledger.fairAtLeast) return true;
  roughFairLevel(ledger);
  const { tiers, sizeOfGrade, roster } = ledger;
  let size = 0n;
  for (let grade = 1; grade <= tiers; grade++) {
    size += sizeOfGrade[grade];
    if (roster.weightFor[grade] > 0n && load * roster.weightFor[grade] <= size * weight) return true;
  }
  return false;
}

export function largestSize(ledger: Ledger, grade: number): bigint {
  const job = ledger.largest(grade);
  return job < 0 ? 0n : ledger.sizes.at(job);
}

export function ceiling(ledger: Ledger): Fraction {
  let largest = 0n;
  for (let grade = 1; grade <= ledger.tiers; grade++) largest = max(largest, largestSize(ledger, grade));
  return plus(fairLevel(ledger), fraction(largest, ledger.roster.leastWeight));
}

/** No placement has a lower makespan. */
export function lowerBound(ledger: Ledger): Fraction {
  let level = fairLevel(ledger);
  for (let grade = 1; grade <= ledger.tiers; grade++) {
    const weight = ledger.roster.heaviestFor[grade];
    if (weight > 0n) level = higher(level, fraction(largestSize(ledger, grade), weight));
  }
  return level;
}

export function makespan({ roster }: Ledger): Fraction {
  return roster.fullest()?.exactLevel ?? ZERO;
}

/** The most that a machine holds at a level. */
export function limitOf(machine: Machine, level: Fraction): bigint {
  return floorTimes(level, machine.weight);
}
