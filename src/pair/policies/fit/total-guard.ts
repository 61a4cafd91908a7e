import { max } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { limitsAt } from "../paper/limits.js";
import { paper } from "../paper/paper.js";
import type { Guard } from "./guard.js";

/** Safe means in the window, whose ceiling rises with a job larger than half the total. */
export function totalGuard(schedule: Schedule, job: ExactJob, total: bigint): Guard {
  const half = total / 2n;
  const { floor, ratio } = limitsAt(schedule, half);
  const allowance = max(half, max(schedule.largestSize, job.size));
  return {
    twiceAim: total,
    allowance,
    fallback: paper(schedule, job),
    isSafe: (load2) => load2 >= floor && load2 * ratio.denominator <= allowance * ratio.numerator,
  };
}
