// Among many jobs, nearly every arrival has a safe machine that leaves nothing worth searching for. These tests
// see that in an addition or two, before a guard is built.
import { max } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, placeOn } from "../choice.js";
import { type Limits, limitsAt } from "../paper/limits.js";
import { paper } from "../paper/paper.js";
import { CLOSE_ENOUGH, NEARLY_EVEN } from "./search.js";

const ON_1 = placeOn(1, "place");
const ON_2 = placeOn(2, "place");

/** Machine 2 stays within the capacity. Each choice is the paper's step 2 or 3, or stays in the window. */
export function obviousWithin(capacity: bigint, schedule: Schedule, job: ExactJob): Choice | undefined {
  const load1 = schedule.load(1);
  const load2 = schedule.load(2);
  if (load2 > capacity) return undefined;
  const limits = limitsAt(schedule, capacity);
  const fitsOn2 = job.grade === 2 && load2 + job.size <= capacity;
  const hasNothingToGive = load1 === schedule.restrictedLoad;
  if (hasNothingToGive && (fitsOn2 || job.grade === 1)) {
    return fitsOn2 && load2 >= limits.floor ? ON_2 : paper(schedule, job);
  }
  if (load2 < fullFrom(limits)) return undefined;
  if (fitsOn2) return load1 <= capacity ? ON_2 : undefined;
  return load1 + job.size <= capacity ? ON_1 : undefined;
}

let last: { readonly limits: Limits; readonly full: bigint } | undefined;

function fullFrom(limits: Limits): bigint {
  if (last?.limits !== limits) {
    const near = limits.capacity - limits.capacity / CLOSE_ENOUGH;
    last = { limits, full: max(near, limits.floor) };
  }
  return last.full;
}

/**
 * The loads end nearly even, or machine 1 is ahead on restricted work alone. Machine 2 keeps at least half the
 * ordinary work, so both conditions of the open guard hold.
 */
export function obviousBalance(schedule: Schedule, job: ExactJob): Choice | undefined {
  const { restrictedLoad } = schedule;
  const load1 = schedule.load(1);
  const load2 = schedule.load(2);
  const lead = load1 - load2;
  const leadOn1 = lead + job.size;
  const takes1 = job.grade === 1 || (lead < 0n && leadOn1 <= restrictedLoad);
  const after = takes1 ? leadOn1 : lead - job.size;
  const choice = takes1 ? ON_1 : ON_2;
  if (after < 0n) return -after * NEARLY_EVEN <= load2 ? choice : undefined;
  if (load1 === restrictedLoad && (job.grade === 1 || !takes1)) return choice;
  // A restricted job cannot break the conditions.
  return after * NEARLY_EVEN <= load1 && (job.grade === 1 || after <= restrictedLoad) ? choice : undefined;
}
