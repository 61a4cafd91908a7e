// Algorithm C (section 5.1): ratio 2 − M for factors from 1/2 to below 2/3.
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn } from "../choice.js";
import type { Limits } from "./limits.js";
import { excessOf, shortestPrefixReaching } from "./steps.js";

export function algorithmC(schedule: Schedule, job: ExactJob, limits: Limits): Choice {
  const residents = schedule.largestFirst(2);
  if (residents[0].size > schedule.budget(job)) return placeOn(1, "C4");

  return placeOn(2, "C5", shortestPrefixReaching(residents, excessOf(schedule, job, limits)));
}
