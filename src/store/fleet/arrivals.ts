// Stores new jobs on the machines that a plan chose for them.
import type { Fleet } from "../../fleet/fleet.js";
import { ceiling, isOpen } from "../../fleet/state/levels.js";
import type { Machine } from "../../fleet/state/machine.js";
import { parseAmount } from "../../model/amount.js";
import type { FleetJob } from "../../model/fleet.js";
import { compare, type Fraction, fraction, over, plus, times } from "../../model/fraction.js";
import { ruleStatedBy } from "../../rebalance/rules/fields.js";
import { isTaken } from "./keeper.js";
import type { Turn } from "./turn.js";

export type Arrival = FleetJob & { readonly machine: string };

/**
 * A plan may choose what an arrival may not, such as a machine that has room only after its moves. Such a job is
 * adopted there, which is safe only if the whole plan is stored on the fleet that it was made for.
 */
export function arriveAsPlanned(turn: Turn, job: Arrival, isWhole: boolean): boolean {
  const machine = turn.fleet.state.ledger.machines.get(job.machine);
  if (machine && keepsPromise(turn.fleet, job, machine) && add(turn, job, machine)) return true;
  if (isWhole) turn.record({ ...job, event: "adopt" });
  return isWhole;
}

/** On the lowest machine that may take it with no moves, if any. */
export function arriveElsewhere(turn: Turn, job: FleetJob, drained: ReadonlySet<string>): void {
  const { fleet } = turn;
  const levels = fleet.state.ledger.roster.machines.map((to) => ({ to, level: levelWith(fleet, job, to) }));
  let isLowest = true;
  for (const { to } of levels.sort((a, b) => compare(a.level, b.level))) {
    if (drained.has(to.name)) isLowest = false;
    else if ((isLowest || keepsPromise(fleet, job, to)) && add(turn, job, to)) return;
  }
}

const add = (turn: Turn, job: FleetJob, { name }: Machine): boolean =>
  isTaken(() => turn.record({ ...job, event: "add" }, { machine: name }));

/** With rules, an arrival may pass the ceiling only on the lowest machine. Without them, the fleet refuses it itself. */
function keepsPromise(fleet: Fleet, job: FleetJob, to: Machine): boolean {
  const { ledger } = fleet.state;
  if (!(fleet.usesRules || ruleStatedBy(job)) || isOpen(ledger, to)) return true;
  return compare(levelWith(fleet, job, to), ceiling(ledger)) <= 0;
}

function levelWith({ state }: Fleet, { size }: FleetJob, { load, weight }: Machine): Fraction {
  const scaled = times(parseAmount(size, "size"), fraction(state.ledger.scale));
  return over(plus(fraction(load), scaled), fraction(weight));
}
