// Step 3: makes the required moves, and then the optional ones.
import type { Bound } from "../bounds/crowding.js";
import { NOWHERE, type Problem } from "../problem/problem.js";
import { Grid, type Rounding } from "./grid.js";
import { lower } from "./lower.js";
import { type Allowance, Plan } from "./plan.js";
import { isWithin } from "./reach.js";
import { makeRoom, placeRequired } from "./repair.js";
import { Stages } from "./stages.js";
import { redirect } from "./timeline.js";

const MOST_STAGES = 32;
/** On very full machines each run may gain a little more, for a long time. There they stop after this many steps. */
const MOST_WORK = 20e6;
const MOST_RUNS = 100;

export interface Found {
  readonly plan: Plan;
  /** By resource, if it is levelled. */
  readonly bounds: readonly (Bound | undefined)[];
}

interface Round extends Found {
  readonly isWithinTolerance: boolean;
  /** A second run would find nothing to do. */
  readonly isFinal: boolean;
}

export function search(problem: Problem, rounding: Rounding): Found {
  const plan = new Plan(problem, new Grid(problem, rounding));
  const first = searchOnce(plan);
  const isLimited = problem.budget !== undefined || problem.goal.maxMoves < Infinity;
  if (first.isFinal || isLimited || !(problem.isPlain || first.isWithinTolerance)) return first;

  // A second run must find nothing to do, so it is made here, until one does not.
  for (let isFinal = false, work = plan.grid.isLimited ? plan.work : 0; !isFinal && work < MOST_WORK; ) {
    const next = new Plan({ ...problem, homes: plan.ends.slice() }, plan.grid);
    isFinal = searchOnce(next).isFinal;
    work += (plan.grid.isLimited ? next.work : 0) + MOST_WORK / MOST_RUNS;
    const moves = next.inOrder();
    if (!plan.attempt(() => moves.every((job) => redirect(plan, job, next.ends[job])))) break;
    plan.stranded = next.stranded;
  }
  return { plan, bounds: new Stages(plan).bounds };
}

function searchOnce(plan: Plan): Round {
  const { homes, ends, problem } = plan;
  const astray = (): number[] => {
    const jobs: number[] = [];
    for (let job = 0; job < ends.length; job++)
      if (ends[job] === homes[job] && plan.isAstray(job)) jobs.push(job);
    return jobs;
  };
  const allowance = allowanceOf(plan);
  const broken = astray();
  // Up to here the allowance plays no part, so no plan ends higher than the one that makes only the repairs.
  if (broken.length > 0) {
    const isBroken = new Set(broken);
    plan.allowToMove((job) => isBroken.has(job));
    const left = makeRoom(plan, placeRequired(plan, broken));
    plan.stranded = new Set(astray());
    if (left.length === 0 && (!problem.isPlain || plan.grid.isLimited)) {
      plan.allowToMove((job) => plan.required[job] === 1 && !plan.stranded.has(job));
      level(plan, effortFor(plan) / 4);
    }
    plan.allowance = allowance;
    if (allowance.moves > 0 && left.length > 0) {
      makeRoom(plan, left);
      plan.stranded = new Set(astray());
    }
  }
  plan.allowance = allowance;
  plan.allowToMove((job) => allowance.moves > 0 && !plan.stranded.has(job));
  const round = level(plan, effortFor(plan));
  const { stranded } = plan;
  if (stranded.size > 0 && plan.count > 0) {
    // The levelling may have freed a place for one of them.
    plan.allowToMove((job) => stranded.has(job));
    placeRequired(plan, [...stranded]);
    plan.stranded = new Set(astray());
    return { ...round, bounds: new Stages(plan).bounds, isFinal: false };
  }
  const pinsNewJob = broken.some((job) => homes[job] === NOWHERE && plan.isPinned(job));
  const isSettled = round.isFinal && plan.stranded.size === 0 && !pinsNewJob;
  return { ...round, isFinal: isSettled || plan.away.items.length === 0 };
}

function level(plan: Plan, effort: number): Round {
  let stages = new Stages(plan);
  if (plan.movableCount === 0) {
    return { plan, bounds: stages.bounds, isWithinTolerance: isWithin(plan, stages.targets), isFinal: true };
  }
  const withinLimits = stages.withinLimits();
  let isFinal = true;
  if (withinLimits) {
    lower(plan, withinLimits, effort);
    isFinal = isWithin(plan, withinLimits.targets);
    stages = new Stages(plan);
    stages.giveUpOnOverfull();
  }
  const first = stages.targets.slice();
  let blocked = lower(plan, stages, effort);
  isFinal &&= isWithin(plan, first);
  for (let stage = 1; stage < MOST_STAGES && stages.next(blocked); stage++) {
    isFinal &&= isWithin(plan, stages.targets);
    blocked = lower(plan, stages, effort / stage ** 2);
  }
  return { plan, bounds: stages.bounds, isWithinTolerance: isWithin(plan, first), isFinal };
}

/** A budget of 0 allows no optional move, even of a job that has no size. */
function allowanceOf({ problem: { budget, goal }, grid }: Plan): Allowance {
  return {
    size: budget === undefined ? Infinity : grid.down(0, budget),
    moves: budget === 0n ? 0 : goal.maxMoves,
  };
}

/** Steps for one search. Rules take more, and several resources far more, since they are traded against each other. */
function effortFor({ movableCount: jobs, problem }: Plan): number {
  const isOne = problem.resources.length === 1;
  const forEach = problem.isPlain ? 1500 : isOne ? 6000 : 12_000;
  const steps = Math.max(forEach * jobs, Math.min(5000 * jobs, 300_000)) * Math.min(1, jobs / 30);
  // A large fleet needs some steps for every job.
  const least = isOne ? Math.min(400 * jobs, 20e6) : Math.min(1600 * jobs, 32e6);
  return Math.max(Math.min(steps, isOne ? 3e6 : 24e6), least);
}
