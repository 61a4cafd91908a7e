import { formatAmount } from "../../model/amount.js";
import { PolicyError } from "../../model/errors.js";
import { type Fraction, fraction, times } from "../../model/fraction.js";
import type { Decide } from "../../pair/policy.js";
import { createScheduler, type Scheduler } from "../../pair/scheduler.js";
import type { Grid } from "./grid.js";
import type { Tally } from "./tally.js";

/** What both ways of searching a grid are given. */
export interface Search {
  readonly grid: Grid;
  readonly migration: Fraction;
  readonly tolerance: Fraction;
  readonly decide: Decide;
  readonly tally: Tally;
  /** To be called now and then. */
  progress(stage: number): void;
}

/** Makes empty schedulers for the search's setting. */
export function schedulersFor({ grid, migration, tolerance, decide }: Search): () => Scheduler {
  const amounts = {
    migration: formatAmount(migration),
    tolerance: `${formatAmount(times(tolerance, fraction(100n)))}%`,
  };
  return () => createScheduler({ ...grid.promise, ...amounts, policy: decide });
}

export function unrepeatable(memoryless: boolean): PolicyError {
  const cause = memoryless ? "is not memoryless, as it declares" : "is not deterministic";
  const mend = "Reset any state, and any random seed, when job.index is 0";
  return new PolicyError(`the policy ${cause}: it decided otherwise when an input was run again. ${mend}.`);
}
