// Pieces that more than one of the paper's algorithms use.
import type { ExactJob, PlacedJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn, sizeOf } from "../choice.js";
import type { Limits } from "./limits.js";

/** Steps 4 and on, for an ordinary job that does not fit beside what machine 2 holds. */
export type MakeRoom = (schedule: Schedule, job: ExactJob, limits: Limits) => Choice;

/** How much must leave machine 2 before the job fits there. */
export function excessOf(schedule: Schedule, job: ExactJob, limits: Limits): bigint {
  return schedule.load(2) + job.size - limits.ceiling;
}

/** All the jobs, if they fall short together. */
export function shortestPrefixReaching(jobs: readonly PlacedJob[], size: bigint): PlacedJob[] {
  let count = 0;
  for (let sum = 0n; sum < size && count < jobs.length; count++) sum += jobs[count].size;
  return jobs.slice(0, count);
}

export function longestPrefixWithin(jobs: readonly PlacedJob[], size: bigint): PlacedJob[] {
  const prefix = shortestPrefixReaching(jobs, size + 1n);
  return sizeOf(prefix) > size ? prefix.slice(0, -1) : prefix;
}

/** The job takes machine 2 if the leavers make enough room. Otherwise it takes machine 1 and they stay. */
export function evictIfEnough(leavers: readonly PlacedJob[], excess: bigint, reason: string): Choice {
  return sizeOf(leavers) >= excess ? placeOn(2, reason, leavers) : placeOn(1, reason);
}
