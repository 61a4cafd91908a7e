import type { ExactJob, Schedule } from "../model/schedule.js";
import { type Choice, placeOn } from "./choice.js";
import { greedy } from "./greedy.js";

/** Machine 2 if the job may go there and stays within the capacity, or half the total; otherwise machine 1. */
export function firstFit(schedule: Schedule, job: ExactJob): Choice {
  if (schedule.disproved) return greedy(schedule, job);
  const capacity = schedule.capacity ?? (schedule.total ?? 0n) / 2n;
  return placeOn(job.grade === 2 && schedule.load(2) + job.size <= capacity ? 2 : 1, "first-fit");
}
