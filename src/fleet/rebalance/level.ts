// The optional moves of a rebalance: lower the fullest machine, set aside what cannot fall, and level the rest.
import { compare, type Fraction, fraction, over, times, toNumber } from "../../model/fraction.js";
import { between, FULL, lower, widened } from "../../model/levels.js";
import { relieveIfWorthIt } from "../search/worth.js";
import type { Ledger } from "../state/ledger.js";
import { beyond, makespan, pinnedBound } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import { cheapest } from "./cheapest.js";
import { Reach } from "./reach.js";
import type { Run } from "./run.js";

/** The gap to the target is measured in this many steps. */
const STEPS = 2 ** 12;
/** Moves to try in shaking a plan: so many in all, and so many more for each machine. */
const WORK = 40_000;
const WORK_PER_MACHINE = 100;
/** Where the target is out of reach, taking one unit off a machine is worth moving this many. */
const WORTH = 8;

/** True if every machine ends within the tolerance of one bound, which leaves a second run nothing to do. */
export function level(run: Run): boolean {
  const { draft, goal } = run;
  const { ledger } = draft;
  let residents: Map<Machine | undefined, number[]> | undefined;
  for (let stage = 0; ledger.roster.machines.length > 1; stage++) {
    const bound = pinnedBound(ledger);
    const target = lower(widened(bound, goal.tolerance), goal.hasCapacities ? FULL : undefined);
    const machines = ledger.roster.machines.length;
    const work =
      Math.min(WORK + WORK_PER_MACHINE * machines, 20 * ledger.count * machines) / (stage + 1) ** 2;
    if (!isWithin(ledger, target)) {
      const isLowered = attempt(run, target, work / 2) || (stage === 0 && approach(run, target, work));
      if (isLowered) economise(run, isWithin(ledger, target) ? target : makespan(ledger), work);
      safely(run, () => easeEach(run, target));
    }
    const aside = new Set([...beyond(ledger, target), ...fixing(ledger, bound)]);
    if (aside.size === 0) return stage === 0;
    // There can be a stage for each machine, so a stage does not visit every job.
    residents ??= byHome(ledger);
    for (const host of aside) {
      for (const job of [...(residents.get(host) ?? []), ...host.incoming])
        if (ledger.machineOf(job) === host) ledger.forget(job);
    }
    ledger.serve(ledger.roster.machines.filter((host) => !aside.has(host)));
  }
  return false;
}

function byHome(ledger: Ledger): Map<Machine | undefined, number[]> {
  const jobs = new Map<Machine | undefined, number[]>(ledger.roster.machines.map((host) => [host, []]));
  for (const job of ledger.jobs()) jobs.get(ledger.homeOf(job))?.push(job);
  return jobs;
}

function isWithin(ledger: Ledger, level: Fraction): boolean {
  return compare(makespan(ledger), level) <= 0;
}

/** Keeps what `search` drafts, unless it returns false or the moves have no safe order. */
function safely(run: Run, search: () => unknown): boolean {
  const { mark } = run.draft;
  if (search() !== false && (run.draft.mark === mark || run.isSafe())) return true;
  run.draft.undo(mark);
  return false;
}

function attempt(run: Run, level: Fraction, work: number): boolean {
  const isReached = safely(run, () => new Reach(run, level).attempt(work));
  run.goal.onProgress?.(toNumber(makespan(run.draft.ledger)));
  return isReached;
}

function economise(run: Run, level: Fraction, work: number): void {
  safely(run, () => new Reach(run, level).economise(work));
  if (run.goal.hasCapacities && compare(level, FULL) > 0) return;
  safely(run, () => run.draft.follow(cheapest(run, level)));
}

/** Gets as near as it can to a target that is out of reach, by halving the gap. True if it gains anything. */
function approach(run: Run, target: Fraction, work: number): boolean {
  const { draft } = run;
  const { ledger, mark } = draft;
  // A smaller gain than one grain is not sought, so that a search of many jobs ends.
  const grains = BigInt(Math.max(STEPS, Math.floor(2 ** 22 / ledger.count)));
  const below = (level: Fraction): Fraction => times(level, fraction(grains - 1n, grains));
  const first = makespan(ledger);
  const aimAt = (step: number): Fraction => between(target, below(first), step, STEPS);
  if (compare(target, below(first)) >= 0 || !attempt(run, below(first), work / 2)) return false;

  // At first each aim starts afresh, since a plan for a higher level would only be in the way.
  let best = { path: draft.since(mark), top: makespan(ledger) };
  for (let low = 0, high = STEPS; high - low > STEPS / 256; ) {
    const step = (low + high) >> 1;
    const isNew = compare(aimAt(step), best.top) < 0;
    draft.undo(mark);
    if (isNew && attempt(run, aimAt(step), work / 16))
      best = { path: draft.since(mark), top: makespan(ledger) };
    if (compare(aimAt(step), best.top) < 0) low = step;
    else high = step;
  }
  draft.undo(mark);
  draft.follow(best.path);

  // Then it edges down from the best plan, in steps that grow with success and shrink with failure.
  for (let stride = STEPS / 32, tries = 0; stride >= 1 && tries < 48; tries++) {
    const top = below(makespan(ledger));
    if (compare(top, target) <= 0) break;
    const aim = between(top, target, stride - 1, STEPS);
    stride = attempt(run, aim, work / 8) ? Math.min(2 * stride, STEPS) : stride >> 2;
  }
  return true;
}

/** What is still beyond the target is relieved only as far as is worth the moves, as in a live fleet. */
function easeEach(run: Run, target: Fraction): void {
  const { draft, goal } = run;
  const terms = {
    ...run.terms(makespan(draft.ledger)),
    breadth: [[3, 3]] as const,
    hasCapacities: goal.hasCapacities,
    worth: () => WORTH,
  };
  for (const host of beyond(draft.ledger, target))
    while (!host.isWithin(target) && relieveIfWorthIt(draft, host, target, terms));
}

/** The machines that hold the bound above the mean level: a crowded tier, or those with pins or a giant job. */
function fixing(ledger: Ledger, bound: Fraction): Machine[] {
  const { machines: hosts, weightFor, heaviestFor } = ledger.roster;
  let size = 0n;
  const crowded = ledger.sizeOfGrade.map((own, grade) => {
    size += own;
    return weightFor[grade] > 0n && compare(fraction(size, weightFor[grade]), bound) >= 0;
  });
  if (crowded[ledger.tiers]) return [];
  if (crowded.includes(true)) return hosts.filter(({ tier }) => tier <= crowded.lastIndexOf(true));
  // Those just below the bound go too, or many giants would take a stage each.
  const near = over(bound, fraction(101n, 100n));
  const isNear = (load: bigint, weight: bigint): boolean => compare(fraction(load, weight), near) >= 0;
  const fixed = hosts.filter((host) => isNear(host.pinned, host.weight));
  for (let grade = 1; grade <= ledger.tiers; grade++) {
    for (const job of ledger.largestFirst(grade)) {
      if (!isNear(ledger.sizes.at(job), heaviestFor[grade])) break;
      fixed.push(ledger.machineOf(job) as Machine);
    }
  }
  return fixed;
}
