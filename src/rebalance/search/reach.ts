// The two things that are asked of the search: any plan within some limits, and then the cheapest.
import { NOWHERE } from "../problem/problem.js";
import { anneal, type Finding } from "./anneal.js";
import { cover } from "./cover.js";
import { exhaust, MOST_JOBS } from "./exhaustive.js";
import type { Plan } from "./plan.js";
import { Receivers } from "./receivers.js";
import { hasRoom, redirect } from "./timeline.js";

/** So few jobs are searched exactly before anything else is tried. */
export const FEW_JOBS = 12;
export const EXACT_EFFORT = 400_000;

export function isWithin({ loads }: Plan, limits: Float64Array): boolean {
  return loads.every((load, cell) => load <= limits[cell]);
}

/**
 * Changes the plan only if it gets every load within its limit. With no effort, only the greedy start is tried.
 * The more that is worth, the less of the plan so far is given up to save moves.
 */
export function reach(
  plan: Plan,
  limits: Float64Array,
  effort: number,
  worth = 0,
): Finding & { isEasy: boolean } {
  const lacking = plan.grid.means.map((_, at) => !hasSpace(plan, limits, at));
  lacking[0] ||= plan.allowance.size < Infinity && leastToMove(plan, limits) > plan.allowance.size;
  let [blocked, isEasy]: [readonly boolean[], boolean] = [lacking, false];
  function search(): boolean {
    if (plan.movableCount <= FEW_JOBS) {
      const { isFound, isExact } = exhaust(plan, limits, EXACT_EFFORT, "any");
      if (isFound || isExact) return isFound;
    }
    // Whichever limit the greedy start runs into is what it then saves on.
    if (!plan.hasAllowance) cover(plan, limits);
    else if (!plan.attempt(() => cover(plan, limits)))
      cover(plan, limits, plan.allowance.moves < Infinity ? 200 : 1e-3);
    isEasy = isWithin(plan, limits);
    if (isEasy || effort === 0) return isEasy;
    // With few jobs, an allowance is met only by trading large ones, which takes more heat.
    const heat = plan.hasAllowance && plan.movableCount <= 100 ? 4 : 1;
    const price = Math.max(3 * heat, worth / 5);
    const finding = anneal(plan, { limits, price }, { steps: effort, threshold: heat, takesFirst: true });
    blocked = finding.blocked;
    return finding.isFound;
  }
  const isFound = !lacking.includes(true) && plan.attempt(search);
  plan.onProgress();
  return { isFound, isEasy, blocked };
}

/** Makes a plan that is within the limits cheaper, unless it is long and within a hair of the least. */
export function economise(plan: Plan, limits: Float64Array, effort: number): void {
  const isFew = plan.movableCount <= FEW_JOBS;
  if (isFew && exhaust(plan, limits, EXACT_EFFORT, "cheapest").isExact) return;
  const least = leastToMove(plan, limits);
  if (plan.count > 500 && plan.moved <= 1.01 * least) return;
  if (plan.count <= 100 || plan.moved > 1.005 * least)
    anneal(plan, { limits, price: 1 }, { steps: effort, threshold: 0.5 });
  if (!isFew && plan.movableCount <= MOST_JOBS) exhaust(plan, limits, EXACT_EFFORT / 4, "cheapest");
  evenOut(plan, limits);
}

/** A job that moves anyway may as well go where it leaves the lowest level. */
function evenOut(plan: Plan, limits: Float64Array): void {
  const receivers = new Receivers(plan, limits);
  for (const job of plan.inOrder()) {
    if (!plan.movable[job]) continue;
    const level = receivers.levelWith(job, plan.ends[job]);
    const isLower = (to: number): boolean =>
      hasRoom(plan, job, to, limits) && receivers.levelWith(job, to) < level - 1e-9;
    receivers.offer(job, isLower, (to) => redirect(plan, job, to), 100);
  }
}

/** Whether the machines have room for a resource, if the jobs could be cut anywhere. */
function hasSpace({ loads, grid }: Plan, limits: Float64Array, resource: number): boolean {
  let room = 0;
  for (let cell = resource; cell < loads.length; cell += grid.width) room += limits[cell] - loads[cell];
  return room >= 0;
}

/** What each machine's own jobs are over its limit by, or its smallest job if that is more. */
function leastToMove({ grid, homes, required }: Plan, limits: Float64Array): number {
  const { width, demands } = grid;
  const own = new Float64Array(limits.length / width);
  const smallest = own.map(() => Infinity);
  for (let job = 0; job < homes.length; job++) {
    const size = demands[job * width];
    if (required[job] || homes[job] === NOWHERE || size === 0) continue;
    own[homes[job]] += size;
    smallest[homes[job]] = Math.min(smallest[homes[job]], size);
  }
  return own.reduce((least, load, machine) => {
    const excess = load - limits[machine * width];
    return excess > 0 ? least + Math.max(excess, smallest[machine]) : least;
  }, 0);
}
