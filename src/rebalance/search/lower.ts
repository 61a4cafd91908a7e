// Brings every load down to its target, or as near as it can, by a cheap plan.
import { anneal } from "./anneal.js";
import { cover } from "./cover.js";
import type { Mark, Plan } from "./plan.js";
import { EXACT_EFFORT, economise, FEW_JOBS, isWithin, reach } from "./reach.js";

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

/** Where the greedy start alone gets there, the machines have room to spare, and a longer search saves little. */
const EASY_EFFORT = 2_000_000;

/** Returns, for each resource, whether it is what stopped the plan short of the targets. */
export function lower(plan: Plan, aim: Aim, effort: number): readonly boolean[] {
  const { targets } = aim;
  if (isWithin(plan, targets)) return [];
  const first = reach(plan, targets, effort / 8, aim.worth);
  // One hard machine fails a whole attempt, so where each machine counts, the easy ones are relieved first.
  if (!first.isFound && aim.perMachine > 0 && !plan.hasAllowance) {
    relieveIfWorthIt(plan, aim, aim.ceilings, effort / 2);
    if (!isWithin(plan, targets)) reach(plan, targets, effort / 2, aim.worth);
  }
  if (isWithin(plan, targets)) {
    economise(plan, targets, first.isEasy ? Math.min(effort, EASY_EFFORT) : effort);
    return [];
  }
  const before = worstRatio(plan, aim);
  // The greedy start alone is quick. An allowance is soon spent on the wrong moves, so there it gets a search too.
  if (plan.movableCount > FEW_JOBS) bisect(plan, aim, 1, 1 / 256, plan.hasAllowance ? effort / 8 : 0);
  const blocked = approach(plan, aim, effort) ?? first.blocked;
  const top = worstRatio(plan, aim);
  // Having come this far, the last specks are taken off too.
  if (top < before && plan.movableCount > FEW_JOBS)
    bisect(plan, aim, Math.max(1, top * (1 - 1 / 4096)), 2 ** -21);
  const reached = limitsAt(aim, worstRatio(plan, aim)).map((limit, cell) =>
    Math.max(limit, plan.loads[cell]),
  );
  if (worstRatio(plan, aim) < before) economise(plan, reached, effort / 2);
  if (!isWithin(plan, targets)) relieveIfWorthIt(plan, aim, reached, effort / 4);
  return blocked;
}

/** Halves the gap to `floor`. Each try begins afresh, since a plan for a higher level would be in the way. */
function bisect(plan: Plan, aim: Aim, floor: number, precision: number, effort = 0): void {
  let best: Mark = new Map();
  for (let [low, high] = [floor, worstRatio(plan, aim)]; high - low > high * precision; ) {
    const middle = (low + high) / 2;
    plan.attempt((mark) => {
      if (reach(plan, limitsAt(aim, middle), effort).isFound) {
        high = Math.min(middle, worstRatio(plan, aim));
        best = new Map([...mark.keys()].map((job) => [job, plan.stateOf(job)]));
      } else low = middle;
      return false;
    });
  }
  for (const [job, state] of best) plan.put(job, ...state);
}

/** Lowers the worst ratio in strides that grow with success and shrink with failure. */
function approach(plan: Plan, aim: Aim, effort: number): readonly boolean[] | undefined {
  // A smaller gain than one grain is not sought, so that a search of many jobs ends.
  const grain = 1 / Math.max(4096, 2 ** 22 / plan.ends.length);
  const deadline = plan.work + 1.5 * effort + (plan.movableCount <= FEW_JOBS ? 4 * EXACT_EFFORT : 0);
  let failed: { limits: Float64Array; blocked: readonly boolean[] } | undefined;
  for (let stride = (worstRatio(plan, aim) - 1) / 4; plan.work < deadline; ) {
    const top = worstRatio(plan, aim);
    const step = Math.max(grain * top, Math.min(stride, (top - 1) / 2));
    if (top - step < 1) break;
    const limits = limitsAt(aim, top - step);
    // Loads are whole, so a shorter stride often asks for just the same.
    const finding = failed?.limits.every((limit, cell) => limit === limits[cell])
      ? undefined
      : reach(plan, limits, effort / 8, aim.worth);
    stride = finding?.isFound ? 2 * step : step / 4;
    if (finding?.isFound) continue;
    if (finding) failed = { limits, blocked: finding.blocked };
    if (step === grain * top) break;
  }
  return failed?.blocked;
}

/** What is still beyond its target is relieved only as far as is worth the moves. */
function relieveIfWorthIt(
  plan: Plan,
  { targets, worth, perMachine }: Aim,
  ceilings: Float64Array,
  effort: number,
): void {
  cover(plan, targets, 1, worth);
  const terms = { limits: targets, price: worth, lenient: { ceilings, perMachine } };
  anneal(plan, terms, { steps: effort, threshold: Math.max(0.5, worth / 50) });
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
