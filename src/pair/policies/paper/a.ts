// Algorithm A (section 3.1): ratio 1 + μ, with μ = 2/(2M + 3), for factors from 5/2 up.
//
// The paper's step 4 gives machine 2 the largest subset of the ordinary jobs that fits the capacity. Its proof
// needs less: any subset within μ of the capacity, or the largest when there is none. That takes polynomial
// time. Machine 2 already holds the best subset of the older jobs, so a better one includes the arrival.
import { fraction, minus, times } from "../../../model/fraction.js";
import type { ExactJob, PlacedJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn, sizeOf } from "../choice.js";
import type { Limits } from "./limits.js";
import { jobsOf, type Subset, sampleSubsets } from "./subsets.js";

export function algorithmA(schedule: Schedule, job: ExactJob, limits: Limits): Choice {
  if (isOneCopyTooMany(schedule, job, limits)) return placeOn(1, "A4");
  const residents = schedule.largestFirst(2);
  const room = limits.capacity - job.size;
  const enough = limits.floor - job.size;

  // Keeping whichever residents still fit is often enough, and brings nothing over from machine 1.
  let companions = topUp([], residents, room, enough);
  if (sizeOf(companions) < enough) {
    companions = bestCompanions([...residents, ...schedule.largestFirst(1)], room, enough, limits);
  }
  if (job.size + sizeOf(companions) <= schedule.load(2)) return placeOn(1, "A4");

  const staying = new Set(companions);
  const leaving = residents.filter((resident) => !staying.has(resident));
  return placeOn(2, "A4", [...leaving, ...companions.filter(({ machine }) => machine === 1)]);
}

/** A better subset holds every job of the arrival's size, or it could swap the arrival for an older one. */
function isOneCopyTooMany(schedule: Schedule, { size }: ExactJob, { capacity }: Limits): boolean {
  let sum = size;
  for (const machine of [1, 2] as const) {
    let copy = schedule.largest(machine, size);
    for (; copy?.size === size && sum <= capacity; copy = schedule.largest(machine, size, copy)) sum += size;
  }
  return sum > capacity;
}

/** Jobs of total size from `enough` to `room`, or else the largest total below that. */
function bestCompanions(
  jobs: readonly PlacedJob[],
  room: bigint,
  enough: bigint,
  limits: Limits,
): PlacedJob[] {
  const small = jobs.filter(({ size }) => size <= room - enough);
  const large = jobs.filter(({ size }) => size > room - enough);
  const width = times(minus(limits.ratio, fraction(1n)), fraction(limits.capacity));
  const subsets = sampleSubsets(large, room, width);

  // No small job can step over the gap between enough and room, so their total says which subsets will do.
  const least = enough - sizeOf(small);
  const better = (best: Subset, next: Subset): Subset =>
    best.size < least || next.cost < best.cost ? next : best;
  return topUp(jobsOf(subsets.reduce(better)), small, room, enough);
}

/** Adds each resident that fits, and jobs from machine 1 only while they are needed. */
function topUp(chosen: PlacedJob[], jobs: readonly PlacedJob[], room: bigint, enough: bigint): PlacedJob[] {
  let sum = sizeOf(chosen);
  for (const job of jobs) {
    if (sum + job.size > room || (job.machine === 1 && sum >= enough)) continue;
    chosen.push(job);
    sum += job.size;
  }
  return chosen;
}
