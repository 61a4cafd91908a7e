import { house } from "../fleet/rebalance/house.js";
import { level } from "../fleet/rebalance/level.js";
import { type Plan, report } from "../fleet/rebalance/report.js";
import { type Goal, Run } from "../fleet/rebalance/run.js";
import { type Placement, Standing } from "../fleet/rebalance/standing.js";
import type { Draft } from "../fleet/state/draft.js";
import { pinnedBound } from "../fleet/state/levels.js";
import type { Machine } from "../fleet/state/machine.js";
import { InputError, quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import { type Fraction, floorTimes } from "../model/fraction.js";
import { checkOptionNames, parseMaxMoves, parseShare, parseTolerance } from "../model/options.js";
import type { Rebalanced, RebalanceOptions } from "./result.js";

export const LIMIT_NAMES = ["tolerance", "budget", "maxMoves"];
const OPTION_NAMES = ["machines", "tiers", ...LIMIT_NAMES, "drain", "minSize", "onProgress"];

/** Levels a placement that exists, moving as little as it can. It changes nothing: the caller makes the moves. */
export function rebalance(jobs: Iterable<StandingJob>, options: RebalanceOptions = {}): Rebalanced {
  const { standing, goal } = prepare(jobs, options);
  return report(standing, goal, plan(standing, goal));
}

/** Checks the options before it reads a job. */
export function prepare(
  jobs: Iterable<StandingJob>,
  options: RebalanceOptions,
): { standing: Standing; goal: Goal } {
  checkOptionNames(options, OPTION_NAMES);
  const { onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError(`onProgress is ${quote(onProgress)}. It must be a function.`);
  }
  const tolerance = parseTolerance(options.tolerance);
  const maxMoves = parseMaxMoves(options.maxMoves);
  const given = options.budget === undefined ? undefined : parseShare(options.budget, "budget");
  const standing = new Standing(jobs, options);
  const budget = given && floorTimes(given.amount, given.isShare ? standing.total : standing.scale);
  return {
    standing,
    goal: { tolerance, budget, maxMoves, hasCapacities: standing.hasCapacities, onProgress },
  };
}

export function plan(standing: Standing, goal: Goal): Plan {
  const run = new Run(standing.lay(standing.homes), goal);
  const { draft } = run;
  let round = search(run);
  let { bound } = round;
  const isLimited = goal.budget !== undefined || goal.maxMoves < Infinity;

  // A second run must find nothing to do, so it is made here, until one does not.
  while (!isLimited && !round.isFinal) {
    const next = new Run(standing.lay(placementOf(draft)), goal);
    const { mark } = draft;
    round = search(next);
    for (const { job, to } of next.draft.steps())
      draft.move(job, draft.ledger.machines.get(to.name) as Machine);
    if (run.isSafe()) {
      bound = round.bound;
    } else {
      draft.undo(mark);
      break;
    }
  }
  return { draft, bound };
}

function search(run: Run): { bound: Fraction; isFinal: boolean } {
  const { draft } = run;
  const { ledger } = draft;
  const left = house(run);
  for (const job of left) {
    if (ledger.homeOf(job)?.isDraining === false) ledger.setPinned(job, true);
    else ledger.forget(job);
  }
  const bound = pinnedBound(ledger);
  const isLevel = level(run) && left.length === 0;
  return { bound, isFinal: isLevel || draft.steps().length === 0 };
}

function placementOf({ ledger }: Draft): Placement {
  return Array.from({ length: ledger.sizes.length }, (_, job) => ledger.machineOf(job)?.name);
}
