import type { StandingJob } from "../model/fleet.js";
import { carryOut } from "./check.js";
import { dependencies } from "./order/dependencies.js";
import { inSequence } from "./order/sequence.js";
import { inWaves } from "./order/waves.js";
import { type Problem, stateProblem } from "./problem/problem.js";
import { report } from "./report/report.js";
import type { Rebalanced, RebalanceOptions } from "./result.js";
import { search } from "./search/search.js";

/** Levels a placement that exists, moving as little as it can. It changes nothing: the caller makes the moves. */
export function rebalance(jobs: Iterable<StandingJob>, options: RebalanceOptions = {}): Rebalanced {
  return solve(stateProblem(jobs, options));
}

export function solve(problem: Problem): Rebalanced {
  const { machines, goal } = problem;
  const { plan, bounds } = search(problem);
  const steps = dependencies(plan);
  const moves = goal.atOnce
    ? inWaves(steps, machines.length, goal.atOnce)
    : inSequence(steps, machines.length);
  return report(carryOut(problem, moves, plan.ends), bounds);
}
