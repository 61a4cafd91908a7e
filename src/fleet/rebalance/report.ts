// Checks a rebalance's plan against its rules, and gives it to the caller with the figures that say how good it is.
import { formatAmount } from "../../model/amount.js";
import { compare, type Fraction, fraction, max, min, toNumber } from "../../model/fraction.js";
import { FULL, higher, widened, ZERO } from "../../model/levels.js";
import type { MachineChange, Rebalanced } from "../../rebalance/result.js";
import { faultOf } from "../live/faults.js";
import type { Draft } from "../state/draft.js";
import { limitOf } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { type Move, sequence } from "../state/sequence.js";
import { whyUnplaced } from "./house.js";
import type { Goal } from "./run.js";
import type { Standing } from "./standing.js";

export interface Plan {
  readonly draft: Draft;
  /** No placement of the jobs that have a machine is lower. */
  readonly bound: Fraction;
}

export function report(standing: Standing, goal: Goal, { draft, bound }: Plan): Rebalanced {
  const { ledger } = draft;
  const { ids, rows, scale, hasCapacities } = standing;
  const hosts = standing.layout.machines.map(({ name }) => ledger.machines.get(name) as Machine);
  ledger.serve(hosts.filter(({ isDraining }) => !isDraining));
  const moves = checkedMoves(draft, goal);
  const stateOf = ({ weight }: Machine, load: bigint, jobs: number): MachineChange["after"] => ({
    load: ledger.write(load),
    level: formatAmount(fraction(load, weight)),
    jobs,
  });
  const loadsBefore = hosts.map(
    (host) => host.load - ledger.sizeOf(host.incoming) + ledger.sizeOf(host.outgoing),
  );
  const makespan = makespanOf(draft);
  const moved = ledger.sizeOf(moves.map(({ job }) => job));
  const figures = {
    makespanBefore: hosts.map(({ weight }, at) => fraction(loadsBefore[at], weight)).reduce(higher),
    makespan,
    lowerBound: bound,
    total: fraction(standing.total, scale),
    moved: fraction(moved, scale),
    required: fraction(moved - draft.moved, scale),
    leastMoved: fraction(moved - draft.moved + leastToReach(draft, makespan), scale),
    tolerance: goal.tolerance,
  };
  const written = <Value>(write: (amount: Fraction) => Value): Record<keyof typeof figures, Value> =>
    Object.fromEntries(Object.entries(figures).map(([name, amount]) => [name, write(amount)])) as never;

  const ends = Array<string | undefined>(rows.length);
  const unplaced: Rebalanced["unplaced"][number][] = [];
  for (let job = 0; job < rows.length; job++) {
    const machine = ledger.machineOf(job)?.name;
    ends[rows[job]] = machine;
    if (ledger.machineOf(job) !== ledger.homeOf(job) || !draft.isUnplaced(job)) continue;
    const reason = whyUnplaced(ledger, job, standing.isPinned(job));
    unplaced.push({ id: ids[rows[job]], ...(machine && { machine }), reason });
  }
  const placements: Rebalanced["placements"][number][] = [];
  for (let row = 0; row < ends.length; row++) {
    const machine = ends[row];
    if (machine) placements.push({ id: ids[row], machine });
  }

  return {
    moves: moves.map(({ job, from, to }) => ({
      id: ids[rows[job]],
      from: from.name,
      to: to.name,
      size: ledger.write(ledger.sizes.at(job)),
      required: draft.isUnplaced(job),
    })),
    placements,
    machines: hosts.map((host, at) => ({
      name: host.name,
      tier: host.tier,
      weight: ledger.write(host.weight),
      drained: host.isDraining,
      before: stateOf(host, loadsBefore[at], host.count - host.incoming.length + host.outgoing.length),
      after: stateOf(host, host.load, host.count),
    })),
    hasCapacities,
    ...written(toNumber),
    withinTolerance: compare(makespan, widened(bound, goal.tolerance)) <= 0,
    unplaced: unplaced.sort((a, b) => (a.id < b.id ? -1 : 1)),
    overCapacity: hosts.filter((host) => hasCapacities && !host.isWithin(FULL)).map(({ name }) => name),
    exact: written(formatAmount),
  };
}

export function makespanOf({ ledger }: Draft): Fraction {
  return [...ledger.machines.values()]
    .map((host) => (host.isDraining ? ZERO : host.exactLevel))
    .reduce(higher);
}

/** The search only proposes. */
function checkedMoves(draft: Draft, { budget, maxMoves, hasCapacities }: Goal): Move[] {
  const { ledger } = draft;
  const steps = draft.steps();
  const moves = sequence(ledger, steps, hasCapacities);
  const isOver = draft.count > maxMoves || draft.moved > (budget ?? draft.moved);
  const fault =
    !moves || isOver ? "it breaks a limit." : faultOf(ledger, steps, hasCapacities ? FULL : undefined);
  if (fault || !moves) throw new Error(`tierfit refused its own plan, which is a bug: ${fault}`);
  return moves;
}

/** Each machine must lose the jobs that are too large for it, and then its excess, in whole jobs. */
function leastToReach(draft: Draft, level: Fraction): bigint {
  const { ledger } = draft;
  const tallies = ledger.roster.machines.map((host) => {
    const room = limitOf(host, level) - host.pinned;
    return { room, tooLarge: 0n, rest: 0n, smallest: room };
  });
  for (let job = 0; job < ledger.sizes.length; job++) {
    const size = ledger.sizes.at(job);
    if (size === 0n || ledger.isPinned(job) || draft.isUnplaced(job)) continue;
    const tally = tallies[(ledger.homeOf(job) as Machine).position];
    if (size > tally.room) {
      tally.tooLarge += size;
    } else {
      tally.rest += size;
      tally.smallest = min(tally.smallest, size);
    }
  }
  return tallies.reduce(
    (sum, { room, tooLarge, rest, smallest }) =>
      sum + tooLarge + (rest > room ? max(rest - room, smallest) : 0n),
    0n,
  );
}
