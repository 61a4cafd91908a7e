import { floorTimes, max, min } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Limits, limitsFor } from "../paper/limits.js";
import { paper } from "../paper/paper.js";
import type { Guard } from "./guard.js";

/** How many of each machine's largest jobs the bound below takes whole. */
const WHOLE_JOBS = 5;

/** Safe means in the window, or settled below it. docs/guarantees.md proves both. */
export function capacityGuard(schedule: Schedule, job: ExactJob): Guard {
  const limits = limitsFor(schedule, job);
  const { capacity, floor, ceiling } = limits;
  let settledFrom: bigint | undefined;
  return {
    twiceAim: 2n * capacity,
    allowance: capacity,
    fallback: paper(schedule, job),
    isSafe(load2) {
      if (load2 >= floor) return load2 <= ceiling;
      settledFrom ??= leastSettledLoad(schedule, job, limits);
      return load2 >= settledFrom;
    },
  };
}

/**
 * Any placement within the capacity leaves some ordinary work on machine 1, which limits what can still arrive.
 * Machine 2 is settled if that limit lets machine 1 take all restricted work to come, and no later job can be
 * too large for machine 2 while it is below the window.
 */
function leastSettledLoad(schedule: Schedule, job: ExactJob, { capacity, ceiling, ratio }: Limits): bigint {
  const sizes = job.grade === 2 ? [job.size] : [];
  const ordinary = schedule.load(1) + schedule.load(2) - schedule.restrictedLoad + (sizes[0] ?? 0n);
  for (const machine of [1, 2] as const) {
    let next = schedule.largest(machine);
    for (let count = 0; next && count < WHOLE_JOBS; count++) {
      sizes.push(next.size);
      next = schedule.largest(machine, next.size, next);
    }
  }
  const most = mostThatFits(sizes, 0, ordinary, capacity);
  const largestToCome = capacity - (ordinary - most);
  const windowWidth = floorTimes(ratio, 2n * capacity) - 2n * capacity;
  return largestToCome <= windowWidth ? most - (ceiling - capacity) : capacity;
}

/** An upper bound on the ordinary work that fits in `room`: `sizes` are taken whole, the rest as sand. */
function mostThatFits(sizes: readonly bigint[], from: number, work: bigint, room: bigint): bigint {
  if (work <= room || from === sizes.length) return min(work, room);
  const size = sizes[from];
  const taken = size <= room ? size + mostThatFits(sizes, from + 1, work - size, room - size) : 0n;
  return taken === room ? room : max(taken, mostThatFits(sizes, from + 1, work - size, room));
}
