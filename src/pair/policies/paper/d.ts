// Algorithm D (section 5.2, where its heading is misprinted as E): ratio 2 − M from 2/3 to below 3/4.
import { ceilTimes, floorTimes, fraction, min, times } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, sizeOf } from "../choice.js";
import type { Limits } from "./limits.js";
import { evictIfEnough, excessOf, longestPrefixWithin, shortestPrefixReaching } from "./steps.js";

export function algorithmD(schedule: Schedule, job: ExactJob, limits: Limits): Choice {
  const residents = schedule.largestFirst(2);
  const budget = schedule.budget(job);
  const excess = excessOf(schedule, job, limits);
  if (job.size >= limits.floor) return evictIfEnough(longestPrefixWithin(residents, budget), excess, "D4");

  const thirdOfFactor = times(schedule.migration, fraction(1n, 3n));
  const prefix = shortestPrefixReaching(residents, ceilTimes(thirdOfFactor, limits.capacity));
  const tooLarge = sizeOf(prefix) > min(floorTimes(thirdOfFactor, 2n * limits.capacity), budget);
  return evictIfEnough(tooLarge ? residents.slice(prefix.length) : prefix, excess, "D5");
}
