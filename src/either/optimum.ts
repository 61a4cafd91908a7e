import { type FleetOptimum, type FleetOptimumOptions, fleetOptimum } from "../fleet/optimum.js";
import type { FleetJob, StandingJob } from "../model/fleet.js";
import type { Job } from "../pair/job.js";
import { type Optimum, type OptimumOptions, optimum as pairOptimum } from "../pair/optimum.js";

/** The best placement on a fleet, from scratch. Only a pinned job keeps its machine. */
export function optimum(jobs: Iterable<StandingJob>, options: FleetOptimumOptions): FleetOptimum;
/** The best placement on the pair, with hindsight. */
export function optimum(jobs: Iterable<Job>, options?: OptimumOptions): Optimum;
export function optimum(
  jobs: Iterable<FleetJob>,
  options?: FleetOptimumOptions | OptimumOptions,
): FleetOptimum | Optimum {
  return typeof options === "object" && options !== null && "machines" in options
    ? fleetOptimum(jobs, options)
    : pairOptimum(jobs as Iterable<Job>, options);
}
