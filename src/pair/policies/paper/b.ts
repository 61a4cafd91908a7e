// Algorithm B (section 4.1): ratio 5/4 for every factor from 3/4 up.
import { ceilTimes, floorTimes, fraction } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn, sizeOf } from "../choice.js";
import type { Limits } from "./limits.js";
import { evictIfEnough, excessOf, longestPrefixWithin, shortestPrefixReaching } from "./steps.js";

export function algorithmB(schedule: Schedule, job: ExactJob, limits: Limits): Choice {
  const residents = schedule.largestFirst(2);
  const budget = floorTimes(fraction(3n, 4n), job.size);
  if (job.size >= limits.floor) {
    return evictIfEnough(longestPrefixWithin(residents, budget), excessOf(schedule, job, limits), "B4");
  }

  // The paper words this as a fact ("in this case ... holds"). It is a condition.
  const [largest, ...others] = residents;
  if (job.size + largest.size > limits.ceiling) return placeOn(1, "B5");

  const quarter = ceilTimes(fraction(1n, 4n), limits.capacity);
  if (2n * largest.size >= schedule.load(2)) return placeOn(2, "B5", others);
  if (largest.size >= quarter) return placeOn(2, "B5", [largest]);
  const prefix = shortestPrefixReaching(residents, quarter);
  return placeOn(2, "B5", sizeOf(prefix) > budget ? residents.slice(prefix.length) : prefix);
}
