// A plan for a stored fleet, with its new jobs and drained machines: how it is made, stored and then described.
import type { Fleet } from "../../../fleet/fleet.js";
import type { FleetChange } from "../../../fleet/job.js";
import type { DescribedMachine } from "../../../fleet/log.js";
import type { StandingJob } from "../../../model/fleet.js";
import { describe } from "../../../rebalance/describe.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import type { Rebalanced, RebalanceOptions } from "../../../rebalance/result.js";
import { type Arrival, arriveAsPlanned, arriveElsewhere } from "../../../store/fleet/arrivals.js";
import { isTaken } from "../../../store/fleet/keeper.js";
import type { Turn } from "../../../store/fleet/turn.js";
import type { Task } from "./task.js";

interface Plan {
  readonly result: Rebalanced;
  readonly arrivals: readonly Arrival[];
  /** Whether the new jobs are stored before the moves. */
  readonly arriveFirst?: boolean;
}

interface Outcome {
  readonly moves: FleetChange["moves"];
  /** How many of the plan's moves were not stored. */
  readonly dropped: number;
  /** The ids of the new jobs that were stored. */
  readonly arrived: ReadonlySet<string>;
  /** Those that were drained included. */
  readonly machines: readonly DescribedMachine[];
}

/**
 * A logged rebalance holds only moves, and with one size and no rules they may not raise the top. To make room for a
 * new job they might, so there the new jobs are stored first, and the moves are planned again around them.
 */
export function planAround(given: readonly StandingJob[], options: RebalanceOptions): Plan {
  let [jobs, result] = [given, rebalance(given, options)];
  const arrivals = arrivalsOf(jobs, result);
  if (arrivals.length === 0 || result.resources) return { result, arrivals };
  const places = new Map<string, string>();
  for (let more = arrivals.splice(0); more.length > 0; more = arrivalsOf(jobs, result)) {
    for (const job of more) {
      arrivals.push(job);
      places.set(job.id, job.machine);
    }
    jobs = jobs.map((job) =>
      places.has(job.id) ? { ...job, machine: places.get(job.id), pinned: true } : job,
    );
    result = rebalance(jobs, options);
  }
  // Holding the new jobs still has raised the bound, which a user's pins alone may do.
  return { result: describe(given, options, result.moves, places), arrivals, arriveFirst: true };
}

function arrivalsOf(jobs: readonly StandingJob[], { placements }: Rebalanced): Arrival[] {
  const fresh = new Map(jobs.flatMap((job) => (job.machine === undefined ? [[job.id, job]] : [])));
  return placements.flatMap(({ id, machine }) =>
    fresh.has(id) ? { ...(fresh.get(id) as StandingJob), machine } : [],
  );
}

/** `isOvertaken` says that other writers have changed the fleet since the plan's snapshot. */
export function store(turn: Turn, plan: Plan, options: RebalanceOptions, isOvertaken: boolean): Outcome {
  const { fleet } = turn;
  const { result, arriveFirst } = plan;
  const machines = fleet.describedMachines();
  const arrivals = plan.arrivals.filter(({ id }) => fleet.machineOf(id) === undefined);
  const waiting = arriveFirst
    ? arrivals.filter((job) => !arriveAsPlanned(turn, job, !isOvertaken))
    : arrivals;
  const made = result.moves.length > 0 ? [...turn.takePlan(result, options).moves] : [];
  const dropped = result.moves.length - made.length;

  // A drain also moves what others have put on the machine meanwhile, one job to a wave.
  const drained = new Set([options.drain ?? []].flat());
  for (const { name, after } of result.machines) {
    if (!drained.has(name) || after.jobs > 0) continue;
    isTaken(() => {
      for (const move of turn.apply({ event: "drain", name }).moves)
        made.push(options.atOnce ? { ...move, wave: (made.at(-1)?.wave ?? 0) + 1 } : move);
    });
  }
  for (const job of waiting) {
    if (!arriveAsPlanned(turn, job, !isOvertaken && dropped === 0)) arriveElsewhere(turn, job, drained);
  }
  const arrived = new Set(arrivals.flatMap(({ id }) => (fleet.machineOf(id) === undefined ? [] : id)));
  return { moves: made.filter(({ id }) => !arrived.has(id)), dropped, arrived, machines };
}

/** The task as it stood under the lock, worked back from the fleet as it is now, and what was done about it. */
export function asStored<Planned extends Pick<Task, "jobs" | "options">>(
  task: Planned,
  fleet: Fleet,
  { moves, arrived, machines }: Outcome,
): [Planned, Rebalanced] {
  const homes = new Map(moves.toReversed().map(({ id, from }) => [id, from]));
  const places = new Map([...arrived].map((id) => [id, fleet.machineOf(id) as string]));
  const jobs = [
    ...fleet.allPlacements().map((job) => ({
      ...job,
      machine: arrived.has(job.id) ? undefined : (homes.get(job.id) ?? job.machine),
    })),
    ...task.jobs.filter(({ id, machine }) => machine === undefined && fleet.machineOf(id) === undefined),
  ];
  const drain = [task.options.drain ?? []]
    .flat()
    .filter((drained) => machines.some(({ name }) => name === drained));
  const options = { ...task.options, machines, drain };
  return [{ ...task, jobs, options }, describe(jobs, options, moves, places)];
}
