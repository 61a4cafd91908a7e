import { formatAmount, parseSum } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import { compare, type Fraction, floorTimes, fraction, minus, over, toNumber } from "../model/fraction.js";
import { FULL, higher } from "../model/levels.js";
import { stateProblem } from "./problem/problem.js";
import { solve } from "./rebalance.js";
import type { RebalanceOptions, ResourceChange, TradeOffPoint } from "./result.js";

const PERCENTAGES = [1n, 2n, 5n, 10n, 15n, 20n, 30n, 50n];
/** Where the whole plan is too small for those, its parts are used. */
const QUARTERS = [1n, 2n, 3n];

const exactly = (text: string): Fraction => parseSum(text, "amount");

/**
 * The level that `rebalance` reaches for several budgets, from nothing up to what it moves without one.
 * Each point is lower than the one before. The option `budget` is not used.
 */
export function tradeOff(jobs: Iterable<StandingJob>, options: RebalanceOptions = {}): TradeOffPoint[] {
  const problem = stateProblem(jobs, options);
  const [{ scale, total }] = problem.resources;
  function reached(budget: bigint | undefined): { point: TradeOffPoint; level: Fraction; spent: bigint } {
    const { exact, moved, moves, makespan, resources = [] } = solve({ ...problem, budget });
    const spent = floorTimes(minus(exactly(exact.moved), exactly(exact.required)), scale);
    const allowed = fraction(budget ?? spent, scale);
    const levelled = resources.filter(({ levelled }) => levelled);
    const level = levelled.length > 1 ? levelled.map(ratioOf).reduce(higher) : exactly(exact.makespan);
    const point = {
      budget: toNumber(allowed),
      moved,
      moveCount: moves.length,
      makespan,
      ...(levelled.length > 1 && {
        makespans: Object.fromEntries(levelled.map(({ name, makespan }) => [name, makespan])),
        worstRatio: toNumber(level),
      }),
      exact: { budget: formatAmount(allowed), moved: exact.moved, makespan: exact.makespan },
    };
    return { point, level, spent };
  }

  const whole = reached(undefined);
  const round = PERCENTAGES.map((share) => (total * share) / 100n).filter((size) => size < whole.spent);
  const budgets = round.length >= QUARTERS.length ? round : QUARTERS.map((part) => (whole.spent * part) / 4n);
  const kept: ReturnType<typeof reached>[] = [];
  for (const next of [...[...new Set([0n, ...budgets])].map(reached), whole]) {
    if (kept.every(({ level }) => compare(next.level, level) < 0)) kept.push(next);
  }
  return kept.map(({ point }) => point);
}

function ratioOf({ exact, lowerBound }: ResourceChange): Fraction {
  return lowerBound > 0 ? over(exactly(exact.makespan), exactly(exact.lowerBound)) : FULL;
}
