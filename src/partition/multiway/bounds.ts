// Levels that no placement can stay below.
import { ceilTimes, compare, type Fraction, floorTimes, fraction, max, plus } from "../../model/fraction.js";
import { higher, lower } from "../../model/levels.js";
import { highestLevel, type Machine, type Problem } from "./problem.js";

/** For each grade, its largest job must go somewhere, and it and the stricter grades must fit in its tiers. */
export function boundBySize({ jobs, machines, step }: Problem): Fraction {
  const grades: { sum: bigint; largest: bigint }[] = [];
  for (const { size, grade } of jobs) {
    grades[grade] ??= { sum: 0n, largest: 0n };
    grades[grade].sum += size;
    if (size > grades[grade].largest) grades[grade].largest = size;
  }
  let bound = highestLevel(
    machines.map(({ base }) => base),
    machines,
  );
  let total = 0n;
  grades.forEach(({ sum, largest }, grade) => {
    const usable = machines.filter(({ tier }) => tier <= grade);
    total += sum;
    bound = higher(bound, usable.map(({ base, weight }) => fraction(base + largest, weight)).reduce(lower));
    bound = levelToHold(total, usable, step, bound);
  });
  return bound;
}

/** The lowest level, from `least` up, at which the machines hold `total` in pieces of one step. No base is above `least`. */
export function levelToHold(
  total: bigint,
  machines: readonly Machine[],
  step: bigint,
  least: Fraction,
): Fraction {
  const weight = machines.reduce((sum, machine) => sum + machine.weight, 0n);
  const liquid = higher(
    least,
    fraction(
      machines.reduce((sum, { base }) => sum + base, total),
      weight,
    ),
  );
  const held = machines.map((machine) => ((floorTimes(liquid, machine.weight) - machine.base) / step) * step);
  const left = held.reduce((rest, load) => rest - load, total);
  if (left <= 0n) return liquid;

  // Rounding down loses less than a step on each machine, so at this level they hold enough.
  const enough = plus(liquid, fraction(BigInt(machines.length) * step, weight));
  const rises: Fraction[] = [];
  machines.forEach(({ base, weight }, at) => {
    const most = floorTimes(enough, weight);
    for (let load = base + held[at] + step; load <= most; load += step) rises.push(fraction(load, weight));
  });
  return rises.sort(compare)[Number(left / step) - 1];
}

/**
 * If q × m + r jobs go on m machines, the r machines with most of them hold at least r × (q + 1). This is applied to
 * the largest few, for each grade with the stricter ones. `order` is largest first.
 */
export function boundByCount({ jobs, machines, step }: Problem, order: readonly number[]): Fraction {
  let bound = fraction(0n);
  for (const grade of new Set(order.map((job) => jobs[job].grade))) {
    const usable = machines.filter(({ tier }) => tier <= grade).sort((a, b) => Number(b.weight - a.weight));
    const weights = runningSums(usable.map(({ weight }) => weight));
    const sizes = runningSums(order.flatMap((job) => (jobs[job].grade <= grade ? jobs[job].size : [])));
    for (let count = 1; count < sizes.length; count++) {
      const crowded = ((count - 1) % usable.length) + 1;
      const held = crowded * Math.ceil(count / usable.length);
      bound = higher(bound, fraction(sizes[count] - sizes[count - held], weights[crowded]));
    }
  }
  // The highest level is that of some machine, whose load is its base and a whole number of steps.
  return machines
    .map(({ base, weight }) => {
      const steps = (max(0n, ceilTimes(bound, weight) - base) + step - 1n) / step;
      return fraction(base + steps * step, weight);
    })
    .reduce(lower);
}

function runningSums(amounts: readonly bigint[]): bigint[] {
  const sums = [0n];
  for (const amount of amounts) sums.push(sums[sums.length - 1] + amount);
  return sums;
}
