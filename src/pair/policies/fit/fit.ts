import type { ExactJob, Schedule } from "../../schedule.js";
import type { Choice } from "../choice.js";
import { capacityGuard } from "./capacity-guard.js";
import { obviousBalance, obviousWithin } from "./obvious.js";
import { balanceGuard, openGuard } from "./open-guard.js";
import { search } from "./search.js";
import { totalGuard } from "./total-guard.js";

/** The best choice that the search finds among those that the guard for this knowledge proves safe. */
export function fit(schedule: Schedule, job: ExactJob): Choice {
  const { capacity, total, disproved } = schedule;
  if (!disproved && capacity !== undefined) {
    return obviousWithin(capacity, schedule, job) ?? search(schedule, job, capacityGuard(schedule, job));
  }
  if (!disproved && total !== undefined) {
    return (
      obviousWithin(total / 2n, schedule, job) ?? search(schedule, job, totalGuard(schedule, job, total))
    );
  }
  const guard = disproved ? balanceGuard : openGuard;
  return obviousBalance(schedule, job) ?? search(schedule, job, guard(schedule, job));
}
