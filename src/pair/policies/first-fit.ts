import type { ExactJob, Schedule } from "../schedule.js";
import { type Choice, placeOn } from "./choice.js";
import { greedy } from "./greedy.js";

/** Machine 2, or else machine 1, if the job fits within the capacity or half the total. Otherwise as greedy. */
export function firstFit(schedule: Schedule, job: ExactJob): Choice {
  if (schedule.disproved) return greedy(schedule, job);
  const capacity = schedule.capacity ?? (schedule.total ?? 0n) / 2n;
  if (job.grade === 2 && schedule.load(2) + job.size <= capacity) return placeOn(2, "first-fit");
  return schedule.load(1) + job.size <= capacity ? placeOn(1, "first-fit") : greedy(schedule, job);
}
