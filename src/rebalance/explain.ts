import type { StandingJob } from "../model/fleet.js";
import type { RebalanceOptions, Verdict } from "./result.js";

/** Reads a placement once. Its answer says, for a job's id, which rules allow or forbid each machine. */
export function explainer(
  _jobs: Iterable<StandingJob>,
  _options: RebalanceOptions = {},
): (id: string) => Verdict[] {
  throw new Error("explainer is not built yet.");
}
