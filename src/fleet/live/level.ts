// The optional moves of a live fleet: relieving the machines that are beyond the tolerance, where it pays.

import { between, FULL, lower, widened } from "../../model/levels.js";
import type { FleetChange } from "../job.js";
import type { Breadth } from "../search/search.js";
import { relieveIfWorthIt } from "../search/worth.js";
import { lowerBound, roughFairLevel } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";
import { conclude } from "./enforce.js";
import { relieveLimits, repair } from "./repair.js";

/** Taking one unit off a machine is worth moving this many: the least with no credit to spare, and the most. */
const [LEAST_WORTH, MOST_WORTH] = [1.5, 9.5];
/** How many of the fullest machines may prove stuck before an event stops looking. */
const FAILURES = 2;
/** One event changes little of a large fleet. For each so many machines, it waits an event more between sweeps. */
const MACHINES_PER_WAIT = 32;
/** A large fleet has more places for a job to go straight to, so it tries fewer chains. */
const WIDE: Breadth = [[3, 3]];
const NARROW: Breadth = [[2, 2]];

/** Whether the fleet, and a machine at this level, are so far within the tolerance that rounding can tell. */
export function isPlainlyLevel({ ledger, slack }: State, level = 0): boolean {
  const { roster, hasCapacities } = ledger;
  const full = hasCapacities ? 1 - 1e-9 : Infinity;
  if (Math.max(level, roster.top) < Math.min(full, slack * ledger.fairAtLeast)) return true;
  return Math.max(level, roster.fullest()?.level ?? 0) < Math.min(full, slack * roughFairLevel(ledger));
}

/** Ends an event that has changed the facts: with the moves recorded, or with those that now help. */
export function react(
  state: State,
  recorded: FleetChange | undefined,
  touched: readonly Machine[] = [],
  sweepsNow = false,
): FleetChange {
  return conclude(state, "event", recorded ?? improve(state, touched, sweepsNow) ?? "none");
}

/** Drafts the repairs that can be made, or else optional moves. Returns the reason, if anything moves. */
export function improve(state: State, touched: readonly Machine[], sweepsNow = false): string | undefined {
  const { rules } = state.ledger;
  if (rules?.binds) {
    if (repair(state, rules, sweepsNow)) return "repair";
    relieveLimits(state, rules, touched);
  }
  level(state, touched, sweepsNow);
  return state.draft.count > 0 ? "improve" : undefined;
}

/** `touched` are the machines that the event has just made fuller. The others wait for a sweep. */
function level(state: State, touched: readonly Machine[], sweepsNow: boolean): void {
  if (isPlainlyLevel(state)) return;
  const { ledger } = state;
  const { roster } = ledger;
  const lowest = lowerBound(ledger);
  const target = lower(widened(lowest, state.tolerance), state.hasCapacities ? FULL : undefined);
  if (roster.fullest()?.isWithin(target) !== false) return;

  // A machine that is only just brought within the tolerance is beyond it again an event later.
  const aim = lower(between(lowest, target, 1, 2), target);
  const total = roster.round(ledger.total);
  const period = Math.ceil(roster.machines.length / MACHINES_PER_WAIT);
  const terms = {
    breadth: period > 1 ? NARROW : WIDE,
    isHasty: period > 1 || ledger.rules?.binds === true,
    levelLimit: state.hardLimit,
    hasCapacities: state.hasCapacities,
    allowance: withinCredit(state, state.start.maxMoves),
    canBeOrdered: () => state.canBeOrdered,
    // Moving gets dearer as the credit runs short, so that the last of it goes to the moves that help most.
    worth: () => LEAST_WORTH + (MOST_WORTH - LEAST_WORTH) * Math.min(1, roster.round(state.spare) / total),
  };
  const tried = new Set<Machine>();
  const tryOn = (machine: Machine | undefined): boolean => {
    if (!machine || tried.has(machine) || machine.isWithin(target)) return false;
    tried.add(machine);
    return relieveIfWorthIt(state.draft, machine, aim, terms);
  };
  const isOverfull = state.hasCapacities && !roster.fullest()?.isWithin(FULL);
  const isSweep = sweepsNow || isOverfull || state.number % period === 0;
  for (let failures = 0; isSweep && failures < FAILURES; ) {
    if (!tryOn(roster.fullest((machine) => !tried.has(machine)))) failures++;
  }
  // Machines that are stuck at the top must not starve the others, so each also gets its turn.
  for (const machine of touched) tryOn(machine);
  if (isSweep) tryOn(roster.machines[Math.floor(state.number / period) % roster.machines.length]);
}
