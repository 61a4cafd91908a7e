import type { ExactJob, Schedule } from "../schedule.js";
import { type Choice, placeOn } from "./choice.js";

/** The less loaded machine that may take the job; machine 2 on a tie. */
export function greedy(schedule: Schedule, job: ExactJob): Choice {
  return placeOn(job.grade === 2 && schedule.load(2) <= schedule.load(1) ? 2 : 1, "greedy");
}
