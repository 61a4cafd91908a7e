// How level some machines can get around the giant jobs and pins that hold a few of them up.
import { compare, type Fraction, fraction, max } from "../../model/fraction.js";
import { higher } from "../../model/levels.js";
import { NOWHERE } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";
import type { Plan } from "./plan.js";

export interface Filled {
  /** By machine: the load that holds it up, or 0. */
  readonly floors: readonly bigint[];
  /** The machines that nothing holds up, and the level that they need for all the other work. */
  readonly rest: readonly number[];
  readonly level: Fraction;
}

/** Each giant stays where it is from now on. If it left, the room that was allowed for it would draw other jobs. */
export function fillAround(
  plan: Plan,
  { amounts, weights }: Resource,
  machines: readonly number[],
  loads: readonly bigint[],
): Filled {
  const { ends } = plan;
  const isFixed = (job: number): boolean => plan.isPinned(job) || plan.stranded.has(job);
  const fixed = weights.map(() => 0n);
  const giants = weights.map(() => NOWHERE);
  const giantOn = (machine: number): bigint =>
    giants[machine] === NOWHERE ? 0n : amounts.at(giants[machine]);
  for (let job = 0; job < ends.length; job++) {
    if (ends[job] === NOWHERE) continue;
    if (isFixed(job)) fixed[ends[job]] += amounts.at(job);
    else if (amounts.at(job) > giantOn(ends[job])) giants[ends[job]] = job;
  }

  const floorOf = (machine: number): Fraction =>
    fraction(max(fixed[machine], giantOn(machine)), weights[machine]);
  const floors = weights.map(() => 0n);
  let load = machines.reduce((sum, machine) => sum + loads[machine], 0n);
  let weight = machines.reduce((sum, machine) => sum + weights[machine], 0n);
  const rest = machines.toSorted((a, b) => compare(floorOf(a), floorOf(b)));
  while (rest.length > 1 && compare(floorOf(rest[rest.length - 1]), fraction(load, weight)) > 0) {
    const held = rest.pop() as number;
    const isGiant = giantOn(held) > fixed[held];
    floors[held] = fixed[held] + (isGiant ? giantOn(held) : 0n);
    if (isGiant) plan.setMovable(giants[held], false);
    else giants[held] = NOWHERE;
    load -= floors[held];
    weight -= weights[held];
  }

  // The other jobs of a held machine must fit somewhere too.
  let largest = 0n;
  for (let job = 0; job < ends.length; job++) {
    const isBeside = ends[job] !== NOWHERE && floors[ends[job]] > 0n && giants[ends[job]] !== job;
    if (isBeside && !isFixed(job)) largest = max(largest, amounts.at(job));
  }
  const heaviest = rest.map((machine) => weights[machine]).reduce(max);
  return { floors, rest, level: higher(fraction(load, weight), fraction(largest, heaviest)) };
}
