import { ceilTimes, fraction } from "../../model/fraction.js";
import type { Machine, Rule, View } from "./rule.js";

/** A machine's share of `count` jobs, rounded up. `usable` is the weight of the machines that any of them may use. */
export function shareOf(count: number, weight: bigint, usable: bigint): number {
  return usable === 0n ? 0 : Number(ceilTimes(fraction(weight, usable), BigInt(count)));
}

/** The most jobs of this one's `spread` that a move may leave on the machine. */
export function mostOnMachine(view: View, job: number, machine: Machine, isRequired: boolean): number {
  const most = view.maxPerMachine?.(job) ?? Infinity;
  return isRequired ? most : Math.min(most, view.spreadShare(job, machine));
}

function hasEnough(view: View, job: number, machine: Machine, isRequired: boolean): boolean {
  const most = mostOnMachine(view, job, machine, isRequired);
  return most < Infinity && view.spreadOn(job, machine) >= most;
}

export const spread: Rule = {
  name: "spread",
  forbids: hasEnough,
  discourages: (view, job, to) => hasEnough(view, job, to, false),
  describe: (view, job, machine) => ({
    text: `has ${hasEnough(view, job, machine, true) ? "the most that it may" : "its share"} of the jobs spread with this one`,
  }),
};
