import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn } from "../choice.js";
import { balance } from "./balance.js";
import { capacityGuard } from "./capacity-guard.js";
import { obviousBalance, obviousWithin } from "./obvious.js";
import { search } from "./search.js";
import { totalGuard } from "./total-guard.js";

/** The best choice that the search finds among those that the guard for this knowledge proves safe. */
export function fit(schedule: Schedule, job: ExactJob): Choice {
  // No load changes, so either machine is safe. Such a job still has some cost, only not one that was measured.
  if (job.size === 0n && job.grade === 2) {
    return placeOn(schedule.emptyJobs(1) < schedule.emptyJobs(2) ? 1 : 2, "place");
  }
  const { capacity, total, disproved } = schedule;
  if (!disproved && capacity !== undefined) {
    return obviousWithin(capacity, schedule, job) ?? search(schedule, job, capacityGuard(schedule, job));
  }
  if (!disproved && total !== undefined) {
    return (
      obviousWithin(total / 2n, schedule, job) ?? search(schedule, job, totalGuard(schedule, job, total))
    );
  }
  return obviousBalance(schedule, job) ?? balance(schedule, job);
}
