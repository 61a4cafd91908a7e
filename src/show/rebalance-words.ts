// What a rebalance achieved, in words, for the terminal and the page.

import type { Unit } from "../model/amount.js";
import { counted } from "../model/count.js";
import { quote } from "../model/errors.js";
import type { Rebalanced } from "../rebalance/result.js";
import { fullestInWords, type Gauge, gaugeOf, highest, idealInWords, showShare } from "./level-words.js";
import { nearest, percent, showAmount } from "./words.js";

/** Drained machines have no share, and what is stranded on them is not there to be shared. */
export function rebalanceGauge({ hasCapacities, total, machines }: Rebalanced): Gauge {
  const staying = machines.filter(({ drained }) => !drained);
  const shared = staying.reduce((sum, { after }) => sum + nearest(after.load), 0);
  const weights = staying.map(({ weight }) => weight);
  return gaugeOf(hasCapacities, shared || total, weights);
}

/** Rows of a label and a sentence. An empty label continues the row above. */
export function rebalanceFacts(result: Rebalanced, unit: Unit | undefined, isLimited: boolean): string[][] {
  if (result.total === 0) return movedFacts(result, unit);
  const gauge = rebalanceGauge(result);
  const fullest = (when: "before" | "after", level: number): string => {
    const { name } = highest(result.machines, (machine) => nearest(machine[when].level));
    return fullestInWords(name, level, result.lowerBound, gauge);
  };
  return [
    ...(result.makespanBefore > 0 ? [["Before", fullest("before", result.makespanBefore)]] : []),
    ["After", fullest("after", result.makespan)],
    ["", verdict(result, isLimited)],
    ["Ideal", idealInWords(result.lowerBound, gauge)],
    ...movedFacts(result, unit),
  ];
}

function verdict({ withinTolerance, exact }: Rebalanced, isLimited: boolean): string {
  const tolerance = `the tolerance of ${showShare(exact.tolerance)}`;
  if (withinTolerance) return `that is within ${tolerance}`;
  return isLimited
    ? `that is outside ${tolerance}, but the nearest found within the limit on moving`
    : `that is outside ${tolerance}, but the nearest found: the ideal may be out of reach`;
}

function movedFacts(result: Rebalanced, unit: Unit | undefined): string[][] {
  const { moves, exact, total } = result;
  if (moves.length === 0) return [["Moved", "nothing"]];
  const share = (amount: string): string =>
    `${showAmount(amount, unit)} (${percent(nearest(amount), total)} of the total)`;
  const required = moves.filter((move) => move.required).length;
  const least = exact.leastMoved === exact.moved ? "that much" : share(exact.leastMoved);
  const forced =
    required === moves.length
      ? "all of it is required"
      : `${showAmount(exact.required, unit)} of that, in ${counted(required, "move")}, is required`;
  return [
    ["Moved", `${share(exact.moved)} in ${counted(moves.length, "move")}`],
    ...(required > 0 ? [["", `${forced}, to leave a drained or forbidden machine`]] : []),
    ...(required === 0 && leavesFullest(result)
      ? [["", "that does not lower the fullest machine, but it levels the others"]]
      : []),
    ...(exact.leastMoved === "0"
      ? []
      : [["", `any plan that reaches this level must move at least ${least}`]]),
  ];
}

/** Whether the top level is as it was, with no new job to explain why anything moved. */
function leavesFullest({ exact, machines }: Rebalanced): boolean {
  const added = machines.reduce((sum, { before, after }) => sum + after.jobs - before.jobs, 0);
  return added === 0 && exact.makespan === exact.makespanBefore;
}

const WHY_UNPLACED = {
  pinned: "it is pinned",
  "no-tier": "no machine is left in a tier that it may use",
  "no-room": "no room was found for it",
};

/** A sentence for each job that is not where it should be, and for each machine that holds too much. */
export function rebalanceProblems(result: Rebalanced, unit: Unit | undefined): string[] {
  const overfull = new Set(result.overCapacity);
  return [
    ...result.unplaced.map(({ id, machine, reason }) => {
      const what = machine === undefined ? "is not placed" : `is still on ${quote(machine)}`;
      return `job ${quote(id)} ${what}: ${WHY_UNPLACED[reason]}.`;
    }),
    ...result.machines
      .filter(({ name }) => overfull.has(name))
      .map(({ name, weight, after }) => {
        const held = `${showAmount(after.load, unit)} of ${showAmount(weight, unit)}`;
        return `machine ${quote(name)} is still over its capacity, with ${held}.`;
      }),
  ];
}
