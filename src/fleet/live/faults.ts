// The grades, pins, levels and capacities that every plan must keep, whether a search has just drafted it or a log recorded it.
import { quote } from "../../model/errors.js";
import type { Fraction } from "../../model/fraction.js";
import type { Step } from "../state/draft.js";
import type { Ledger } from "../state/ledger.js";
import type { Machine } from "../state/machine.js";
import type { Move } from "../state/sequence.js";

/** What is wrong with where the steps end, if anything. */
export function faultOf(
  ledger: Ledger,
  steps: readonly Step[],
  limit: Fraction | undefined,
): string | undefined {
  for (const { job, from, to } of steps) {
    const fault =
      (from && ledger.isPinned(job) && "is pinned") ||
      ((to.tier > ledger.gradeOf(job) || to.isDraining) && "may not use it") ||
      (limit && !to.isWithin(limit) && "takes it above the ceiling or its capacity");
    if (fault) return `job ${quote(ledger.ids.at(job))} is given to ${quote(to.name)}, but ${fault}.`;
  }
  return undefined;
}

/** Goes back through the moves from the loads that they end with. */
export function faultInOrder(
  ledger: Ledger,
  steps: readonly Step[],
  moves: readonly Move[],
): string | undefined {
  const loads = new Map<Machine, bigint>();
  const change = (machine: Machine, size: bigint): unknown =>
    loads.set(machine, (loads.get(machine) ?? machine.load) + size);
  for (const { job, from, to } of steps) if (!from) change(to, -ledger.sizes.at(job));
  for (const { job, from, to } of moves.toReversed()) {
    if ((loads.get(to) ?? to.load) > to.weight) {
      return `in this order, job ${quote(ledger.ids.at(job))} takes ${quote(to.name)} over its capacity.`;
    }
    change(to, -ledger.sizes.at(job));
    change(from, ledger.sizes.at(job));
  }
  return undefined;
}
