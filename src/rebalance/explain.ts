import { InputError, quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import { Placement } from "./placement.js";
import { stateProblem } from "./problem/problem.js";
import type { RebalanceOptions, Verdict } from "./result.js";
import { verdictOn } from "./rules/rules.js";

/** Reads a placement once. Its answer says, for a job's id, which rules allow or forbid each machine. */
export function explainer(
  jobs: Iterable<StandingJob>,
  options: RebalanceOptions = {},
): (id: string) => Verdict[] {
  const problem = stateProblem(jobs, options);
  const placement = new Placement(problem);
  return (id) => {
    const job = problem.rows.indexOf(problem.ids.indexOf(id));
    if (job < 0) throw new InputError(`there is no job ${quote(id)} to explain.`);
    return problem.listed.map((machine) => verdictOn(placement, job, machine));
  };
}
