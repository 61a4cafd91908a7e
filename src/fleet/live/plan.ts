// Takes a rebalance that was planned from a snapshot, while the fleet may have gone on changing.
import { parseSum } from "../../model/amount.js";
import type { FleetMove } from "../../model/fleet.js";
import { type Fraction, floorTimes, fraction } from "../../model/fraction.js";
import { higher, ZERO } from "../../model/levels.js";
import type { Rebalanced, RebalanceMove } from "../../rebalance/result.js";
import { forbiddenBy, isRequired } from "../../rebalance/rules/rules.js";
import type { FleetChange } from "../job.js";
import type { RebalanceHappening } from "../log.js";
import { limitOf } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { RuleView } from "../state/rule-view.js";
import type { Move } from "../state/sequence.js";
import type { State } from "../state/state.js";
import { conclude } from "./enforce.js";

interface Planned extends Move {
  readonly planned: RebalanceMove;
  isOptional: boolean;
}

/** Applies moves that a rebalance has planned or a log has recorded. All of them must be sound. */
export function takeMoves(state: State, { draining }: RebalanceHappening, change: FleetChange): void {
  state.draining(machinesNamed(state, draining), () => conclude(state, "rebalance", change));
}

/** The plan's moves that are still sound, in their order. Nothing changes. */
export function soundMoves(state: State, plan: Rebalanced, limits: RebalanceHappening): FleetMove[] {
  const { ledger } = state;
  let moves = plan.moves.flatMap((planned): Planned | [] => {
    const job = ledger.find(planned.id);
    const [from, to] = [planned.from, planned.to].map((name) => ledger.machines.get(name));
    const isThere = job >= 0 && from && to && ledger.machineOf(job) === from;
    return isThere ? { job, from, to, planned, isOptional: true } : [];
  });
  // To level another resource, a plan may raise the size as far as it says.
  const hasOthers = plan.resources?.some(({ name }) => name !== "size") || ledger.rules?.binds;
  const allowed = hasOthers ? parseSum(plan.exact.makespan, "makespan") : ZERO;
  state.draining(machinesNamed(state, limits.draining), () => {
    for (;;) {
      moves = allowedInTurn(state, moves, limits);
      const level = higher(allowed, levelWithoutOptional(state, moves));
      const kept = withoutRaising(state, moves, level);
      if (kept.length === moves.length) return;
      moves = kept;
    }
  });
  return moves.map(({ planned }) => loggedMove(planned));
}

export function loggedMove({ id, from, to, wave }: RebalanceMove): FleetChange["moves"][number] {
  return wave === undefined ? { id, from, to } : { id, from, to, wave };
}

function machinesNamed(state: State, names: readonly string[] = []): Machine[] {
  return names.map((name) => state.machineNamed(name));
}

/** The moves that keep every rule and limit when their turn comes. */
function allowedInTurn({ ledger }: State, moves: readonly Planned[], limits: RebalanceHappening): Planned[] {
  const rules = ledger.rules ?? new RuleView(ledger);
  let sizeLeft = limits.budget && floorTimes(parseSum(limits.budget, "budget"), ledger.scale);
  let movesLeft = limits.maxMoves ?? Infinity;
  /** Until its wave ends, a job still takes room where it was, and its copies stay still. */
  const running: Planned[] = [];
  const busy = new Set<number>();
  function endWave(): void {
    for (const { job, from } of running.splice(0)) ledger.occupy(job, from, -1);
    busy.clear();
  }

  const kept = moves.filter((move) => {
    const { job, from, to, planned } = move;
    const size = ledger.sizes.at(job);
    if (running.length > 0 && planned.wave !== running[0].planned.wave) endWave();
    move.isOptional = !isRequired(rules, job, to);
    if (busy.has(job) || forbiddenBy(rules, job, to, !move.isOptional)) return false;
    if (move.isOptional) {
      if (movesLeft < 1 || (typeof sizeLeft === "bigint" && size > sizeLeft)) return false;
      if (typeof sizeLeft === "bigint") sizeLeft -= size;
      movesLeft--;
    }
    ledger.put(job, to);
    if (planned.wave === undefined) return true;
    ledger.occupy(job, from, 1);
    running.push(move);
    for (const copy of rules.copiesOf(job)) busy.add(copy);
    return true;
  });
  endWave();
  for (const { job, from } of kept) ledger.put(job, from);
  return kept;
}

function loadsAfter({ ledger }: State, moves: readonly Planned[]): Map<Machine, bigint> {
  const loads = new Map([...ledger.machines.values()].map((machine) => [machine, machine.load]));
  for (const { job, from, to } of moves) {
    loads.set(from, (loads.get(from) as bigint) - ledger.sizes.at(job));
    loads.set(to, (loads.get(to) as bigint) + ledger.sizes.at(job));
  }
  return loads;
}

function levelWithoutOptional(state: State, moves: readonly Planned[]): Fraction {
  const required = moves.filter(({ isOptional }) => !isOptional);
  return [...loadsAfter(state, required)]
    .map(([{ weight }, load]) => fraction(load, weight))
    .reduce(higher, ZERO);
}

/** Leaves out the last optional moves onto each machine that would end above the level, as after half a swap. */
function withoutRaising(state: State, moves: readonly Planned[], level: Fraction): Planned[] {
  const loads = loadsAfter(state, moves);
  const kept = moves.toReversed().filter(({ job, to, isOptional }) => {
    const load = loads.get(to) as bigint;
    if (!isOptional || load <= limitOf(to, level)) return true;
    loads.set(to, load - state.ledger.sizes.at(job));
    return false;
  });
  return kept.reverse();
}
