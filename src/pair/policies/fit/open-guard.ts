import { floorTimes, max } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn, sizeOf } from "../choice.js";
import { provedRatio } from "../curve.js";
import { greedy } from "../greedy.js";
import type { Guard } from "./guard.js";

/**
 * With nothing known, safe means that machine 2 is within r of a lower bound on the optimum, and holds at least
 * 2 − r of the ordinary work. One of four choices always restores both; docs/guarantees.md has the proof.
 */
export function openGuard(schedule: Schedule, job: ExactJob): Guard {
  const { numerator, denominator } = provedRatio({ knows: "nothing", migration: schedule.migration });
  const load = schedule.load(2);
  const sum = schedule.load(1) + load + job.size;
  const ordinary = sum - restrictedWith(schedule, job);
  const twiceBound = twiceBoundWith(schedule, job);

  function isSafe(load2: bigint): boolean {
    const scaled = load2 * denominator;
    return 2n * scaled <= numerator * twiceBound && scaled >= (2n * denominator - numerator) * ordinary;
  }

  function fallback(): Choice {
    if (job.grade === 2 && isSafe(load + job.size)) return placeOn(2, "N1");
    if (job.grade === 1 || isSafe(load)) return placeOn(1, "N2");
    const choice = isSafe(ordinary - job.size)
      ? placeOn(1, "N3", schedule.largestFirst(1))
      : placeOn(2, "N4", schedule.largestFirst(2));
    // The proof covers the budget, unless a restored log left the schedule where this rule never would.
    return sizeOf(choice.moves) <= schedule.budget(job) ? choice : greedy(schedule, job);
  }

  const tolerated = toleratedAbove(twiceBound, schedule);
  return { twiceAim: sum, allowance: undefined, tolerated, fallback: fallback(), isSafe };
}

/** After a false promise there is no guarantee left to keep, only a balance. */
export function balanceGuard(schedule: Schedule, job: ExactJob): Guard {
  const sum = schedule.load(1) + schedule.load(2) + job.size;
  const tolerated = toleratedAbove(twiceBoundWith(schedule, job), schedule);
  return {
    twiceAim: sum,
    allowance: undefined,
    tolerated,
    fallback: greedy(schedule, job),
    isSafe: () => true,
  };
}

function restrictedWith({ restrictedLoad }: Schedule, job: ExactJob): bigint {
  return job.grade === 1 ? restrictedLoad + job.size : restrictedLoad;
}

/** Twice the lower bound on the optimum, counting the arrival. */
function twiceBoundWith(schedule: Schedule, job: ExactJob): bigint {
  const indivisible = max(restrictedWith(schedule, job), max(schedule.largestSize, job.size));
  return max(schedule.load(1) + schedule.load(2) + job.size, 2n * indivisible);
}

function toleratedAbove(twiceBound: bigint, { tolerance }: Schedule): bigint | undefined {
  return tolerance.numerator === 0n ? undefined : (twiceBound + floorTimes(tolerance, twiceBound)) / 2n;
}
