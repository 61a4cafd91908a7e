import { makespanOf } from "../fleet/rebalance/report.js";
import { formatAmount } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import { compare, type Fraction, fraction, toNumber } from "../model/fraction.js";
import { plan, prepare } from "./rebalance.js";
import type { RebalanceOptions, TradeOffPoint } from "./result.js";

const PERCENTAGES = [1n, 2n, 5n, 10n, 15n, 20n, 30n, 50n];
/** Where the whole plan is too small for those, its parts are used. */
const QUARTERS = [1n, 2n, 3n];

/**
 * The level that `rebalance` reaches for several budgets, from nothing up to what it moves without one.
 * Each point is lower than the one before. The option `budget` is not used.
 */
export function tradeOff(jobs: Iterable<StandingJob>, options: RebalanceOptions = {}): TradeOffPoint[] {
  const { standing, goal } = prepare(jobs, options);
  function reached(budget: bigint | undefined): { point: TradeOffPoint; level: Fraction; spent: bigint } {
    const { draft } = plan(standing, { ...goal, budget });
    const moves = draft.steps().filter(({ from }) => from);
    const size = draft.ledger.sizeOf(moves.map(({ job }) => job));
    const [allowed, moved] = [budget ?? draft.moved, size].map((amount) => fraction(amount, standing.scale));
    const level = makespanOf(draft);
    const point = {
      budget: toNumber(allowed),
      moved: toNumber(moved),
      moveCount: moves.length,
      makespan: toNumber(level),
      exact: { budget: formatAmount(allowed), moved: formatAmount(moved), makespan: formatAmount(level) },
    };
    return { point, level, spent: draft.moved };
  }

  const whole = reached(undefined);
  const round = PERCENTAGES.map((share) => (standing.total * share) / 100n).filter(
    (size) => size < whole.spent,
  );
  const budgets = round.length >= QUARTERS.length ? round : QUARTERS.map((part) => (whole.spent * part) / 4n);
  const kept: ReturnType<typeof reached>[] = [];
  for (const next of [...[...new Set([0n, ...budgets])].map(reached), whole]) {
    if (kept.every(({ level }) => compare(next.level, level) < 0)) kept.push(next);
  }
  return kept.map(({ point }) => point);
}
