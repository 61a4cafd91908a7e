// Brings every load down to its aim, or as near as it can, and then makes the plan cheap.
import { NOWHERE } from "../problem/problem.js";
import { anneal, P } from "./anneal.js";
import { cover } from "./cover.js";
import { exhaust, MOST_JOBS } from "./exhaustive.js";
import { MOVE_PRICE } from "./grid.js";
import type { Plan } from "./plan.js";
import { Receivers } from "./receivers.js";
import { hasRoom, redirect } from "./timeline.js";

/** Each array is by cell. */
export interface Aim {
  readonly targets: Float64Array;
  /** Short of the targets, the worst ratio of a load to these is lowered. */
  readonly ideals: Float64Array;
  /** No load ends higher. They are at least the targets, and the loads at the start. */
  readonly ceilings: Float64Array;
  /** Where a target is out of reach: what a mean job less of excess, and a machine less in excess, are worth moving. */
  readonly worth: number;
  readonly perMachine: number;
}

/** So few jobs are searched exactly before anything else is tried. */
const FEW_JOBS = 12;
const EXACT_EFFORT = 300_000;

export function isWithin({ loads }: Plan, limits: Float64Array): boolean {
  return loads.every((load, cell) => load <= limits[cell]);
}

/** Returns, for each resource, whether it is what stopped the plan short of the targets. */
export function lower(plan: Plan, aim: Aim, effort: number): boolean[] {
  const { targets } = aim;
  if (isWithin(plan, targets)) return [];
  const first = reach(plan, targets, effort / 4);
  if (first.isFound) {
    economise(plan, targets, effort);
    return [];
  }
  const before = worstRatio(plan, aim);
  const blocked = approach(plan, aim, effort) ?? first.blocked;
  const reached = limitsAt(aim, worstRatio(plan, aim)).map((limit, cell) =>
    Math.max(limit, plan.loads[cell]),
  );
  if (worstRatio(plan, aim) < before) economise(plan, reached, effort / 2);
  relieveIfWorthIt(plan, aim, reached, effort / 4);
  return blocked;
}

/** Changes the plan only if it gets every load within its limit. */
export function reach(
  plan: Plan,
  limits: Float64Array,
  effort: number,
): { isFound: boolean; blocked: boolean[] } {
  let blocked = plan.grid.means.map((_, at) => !hasSpace(plan, limits, at));
  blocked[0] ||= leastToMove(plan, limits) > plan.allowance.size;
  if (blocked.includes(true)) return { isFound: false, blocked };
  const isFound = plan.attempt(() => {
    if (plan.movableCount <= FEW_JOBS) {
      const { isFound, isExact } = exhaust(plan, limits, EXACT_EFFORT);
      if (isFound || isExact) return isFound;
    }
    // Whichever limit the greedy start runs into is what it then saves on.
    if (!plan.attempt(() => cover(plan, limits)))
      cover(plan, limits, plan.allowance.moves < Infinity ? 100 : MOVE_PRICE / 32);
    if (isWithin(plan, limits)) return true;
    if (effort === 0) return false;
    const found = anneal(
      plan,
      { limits, price: P.rp ?? 4 },
      { steps: effort, threshold: P.rt ?? 1, enough: Number.MAX_VALUE },
    );
    blocked = found.blocked;
    return found.isFound;
  });
  plan.onProgress();
  return { isFound, blocked };
}

/** Lowers the worst ratio in strides that grow with success and shrink with failure. */
function approach(plan: Plan, aim: Aim, effort: number): boolean[] | undefined {
  // A smaller gain than one grain is not sought, so that a search of many jobs ends.
  const grain = 1 / Math.max(4096, 2 ** 22 / plan.ends.length);
  const tryFor = (ratio: number, steps: number): ReturnType<typeof reach> =>
    reach(plan, limitsAt(aim, ratio), steps);
  const floor = 1;
  if (plan.movableCount > FEW_JOBS) {
    // The greedy start alone is quick. It begins afresh each time, since a plan for a higher level is in the way.
    let best: number | undefined;
    for (let [low, high] = [floor, worstRatio(plan, aim)]; high - low > high / 256; ) {
      const middle = (low + high) / 2;
      plan.attempt(() => {
        if (tryFor(middle, 0).isFound) [high, best] = [Math.min(middle, worstRatio(plan, aim)), middle];
        else low = middle;
        return false;
      });
    }
    if (best) tryFor(best, 0);
  }
  let blocked: boolean[] | undefined;
  const deadline =
    plan.work + (P.ap ?? 1.5) * effort + (plan.movableCount <= FEW_JOBS ? 8 * EXACT_EFFORT : 0);
  for (let stride = (worstRatio(plan, aim) - floor) / 4; plan.work < deadline; ) {
    const top = worstRatio(plan, aim);
    const step = Math.max(grain * top, Math.min(stride, (top - floor) / 2));
    if (top - step < floor) break;
    const result = tryFor(top - step, effort / (P.as ?? 8));
    stride = result.isFound ? 2 * step : step / 4;
    if (result.isFound) continue;
    blocked = result.blocked;
    if (step === grain * top) break;
  }
  return blocked;
}

/** Makes a plan that is within the limits cheaper. */
function economise(plan: Plan, limits: Float64Array, effort: number): void {
  const isFew = plan.movableCount <= FEW_JOBS;
  if (isFew && exhaust(plan, limits, EXACT_EFFORT).isExact) return;
  const least = leastToMove(plan, limits) / plan.grid.means[0];
  if (plan.count > 200 && plan.cost <= 1.01 * least) return;
  anneal(plan, { limits, price: P.ep ?? 2 }, { steps: effort, threshold: P.et ?? 0.5, enough: 0 });
  if (!isFew && plan.movableCount <= MOST_JOBS) exhaust(plan, limits, EXACT_EFFORT);
  evenOut(plan, limits);
}

/** What is still beyond its target is relieved only as far as is worth the moves. */
function relieveIfWorthIt(
  plan: Plan,
  { targets, worth, perMachine }: Aim,
  ceilings: Float64Array,
  effort: number,
): void {
  cover(plan, targets, MOVE_PRICE, worth);
  const terms = { limits: targets, price: worth, lenient: { ceilings, perMachine } };
  anneal(plan, terms, { steps: effort, threshold: P.lt ?? 0.5, enough: 0 });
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

function worstRatio({ loads }: Plan, { targets, ideals }: Aim): number {
  return loads.reduce(
    (worst, load, cell) => (load > targets[cell] ? Math.max(worst, load / ideals[cell]) : worst),
    1,
  );
}

function limitsAt({ targets, ideals, ceilings }: Aim, ratio: number): Float64Array {
  return targets.map((target, cell) =>
    Math.min(ceilings[cell], Math.max(target, Math.floor(ratio * ideals[cell]))),
  );
}

/** Whether the machines have room for a resource, if the jobs could be cut anywhere. */
function hasSpace({ loads, grid }: Plan, limits: Float64Array, resource: number): boolean {
  let room = 0;
  for (let cell = resource; cell < loads.length; cell += grid.width) room += limits[cell] - loads[cell];
  return room >= 0;
}

/** The size by which the machines' own jobs are over the limits. */
function leastToMove({ loads, grid, away, homes, ends, required }: Plan, limits: Float64Array): number {
  const { width, demands } = grid;
  const own = loads.slice();
  for (const job of away.items) {
    own[ends[job] * width] -= demands[job * width];
    if (!required[job] && homes[job] !== NOWHERE) own[homes[job] * width] += demands[job * width];
  }
  let least = 0;
  for (let cell = 0; cell < own.length; cell += width) least += Math.max(0, own[cell] - limits[cell]);
  return least;
}
