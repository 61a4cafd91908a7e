import type { FleetMove, StandingJob } from "../model/fleet.js";
import { lowerBound } from "./bounds/lower-bound.js";
import { Placement } from "./placement.js";
import { idOfJob, NOWHERE, stateProblem } from "./problem/problem.js";
import { report } from "./report/report.js";
import type { Rebalanced, RebalanceOptions } from "./result.js";
import { isRequired } from "./rules/rules.js";

/** The figures of a plan that was made and checked elsewhere: its moves, and then by id the machines of new jobs. */
export function describe(
  jobs: Iterable<StandingJob>,
  options: RebalanceOptions,
  made: readonly (FleetMove & { readonly wave?: number })[],
  places: ReadonlyMap<string, string>,
): Rebalanced {
  const problem = stateProblem(jobs, options);
  const { machines, homes, resources } = problem;
  const jobNumbers = new Map(Array.from(homes, (_, job) => [idOfJob(problem, job), job]));
  const machineNumbers = new Map(machines.map(({ name, index }) => [name, index]));
  const end = new Placement(problem);
  const loadsBefore = end.loads.map((loads) => [...loads]);

  const moves = made.map((move) => {
    const job = jobNumbers.get(move.id) as number;
    const [from, to] = [move.from, move.to].map((name) => machineNumbers.get(name) as number);
    const required = isRequired(end, job, machines[to]);
    end.arrive(job, to);
    end.leave(job, from);
    return { job, from, to, wave: move.wave, required };
  });
  for (const [id, name] of places) {
    const job = jobNumbers.get(id) as number;
    if (end.places[job] === NOWHERE) end.arrive(job, machineNumbers.get(name) as number);
  }

  const stranded = new Set([...homes.keys()].filter((job) => end.isAstray(job)));
  const repaired = Object.assign(end, { ends: end.places, stranded });
  const bounds = resources.map((resource) =>
    resource.isLevelled ? lowerBound(repaired, resource) : undefined,
  );
  return report({ moves, loadsBefore, end }, bounds);
}
