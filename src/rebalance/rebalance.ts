import type { StandingJob } from "../model/fleet.js";
import { carryOut, RefusedPlan } from "./check.js";
import { dependencies } from "./order/dependencies.js";
import { inSequence } from "./order/sequence.js";
import { inWaves } from "./order/waves.js";
import { type Problem, stateProblem } from "./problem/problem.js";
import { report } from "./report/report.js";
import type { Rebalanced, RebalanceOptions } from "./result.js";
import { type Rounding, shiftFor } from "./search/grid.js";
import { search } from "./search/search.js";

/** Levels a placement that exists, moving as little as it can. It changes nothing: the caller makes the moves. */
export function rebalance(jobs: Iterable<StandingJob>, options: RebalanceOptions = {}): Rebalanced {
  return solve(stateProblem(jobs, options));
}

/** Where the search had to round, the check may refuse its plan by a hair. A more careful search then follows. */
export function solve(problem: Problem): Rebalanced {
  const isRounded = problem.resources.some((resource) => shiftFor(resource) > 0n);
  for (const rounding of ["down", "up"] as const) {
    try {
      return planWith(problem, rounding);
    } catch (error) {
      if (!(isRounded && error instanceof RefusedPlan)) throw error;
    }
  }
  return planWith({ ...problem, budget: 0n }, "up");
}

function planWith(problem: Problem, rounding: Rounding): Rebalanced {
  const { machines, goal } = problem;
  const { plan, bounds } = search(problem, rounding);
  const steps = dependencies(plan);
  const moves = goal.atOnce
    ? inWaves(steps, machines.length, goal.atOnce)
    : inSequence(steps, machines.length);
  return report(carryOut(problem, moves, plan.ends), bounds);
}
