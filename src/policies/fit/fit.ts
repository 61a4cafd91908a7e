import type { ExactJob, Schedule } from "../../model/schedule.js";
import type { Choice } from "../choice.js";
import { capacityGuard } from "./capacity-guard.js";
import type { Guard } from "./guard.js";
import { balanceGuard, openGuard } from "./open-guard.js";
import { search } from "./search.js";
import { totalGuard } from "./total-guard.js";

/** The best choice that the search finds among those that the guard for this knowledge proves safe. */
export function fit(schedule: Schedule, job: ExactJob): Choice {
  return search(schedule, job, guardFor(schedule, job));
}

function guardFor(schedule: Schedule, job: ExactJob): Guard {
  if (schedule.disproved) return balanceGuard(schedule, job);
  if (schedule.capacity !== undefined) return capacityGuard(schedule, job);
  if (schedule.total !== undefined) return totalGuard(schedule, job, schedule.total);
  return openGuard(schedule, job);
}
