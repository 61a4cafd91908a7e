import { formatAmount, parseSum } from "../model/amount.js";
import { fraction, over } from "../model/fraction.js";
import { isCapacityBelow } from "./disproof.js";
import type { Job } from "./job.js";
import type { Optimum } from "./optimum.js";
import { knowledgeOf, type SchedulerOptions } from "./options.js";
import { BUILT_IN, POLICY_NAMES, type PolicyName } from "./policies/built-in.js";
import { createScheduler } from "./scheduler.js";

/** How one policy did on a list of jobs. Amounts are exact text. */
export interface Trial {
  readonly policy: string;
  readonly migration: string;
  readonly makespan: string;
  /** Against the optimum's lower bound, so that it never flatters when the optimum is unproven. */
  readonly ratio: string;
  readonly moved: string;
  readonly guarantee: string | null;
  readonly disproved: boolean;
}

/** The built-in policies that can run with what these options know. */
export function usablePolicies(options: SchedulerOptions): PolicyName[] {
  return POLICY_NAMES.filter((name) => !BUILT_IN[name].needsPromise || knowledgeOf(options) !== "nothing");
}

export function runTrial(jobs: readonly Job[], options: SchedulerOptions, best: Optimum): Trial {
  const scheduler = createScheduler(options);
  for (const job of jobs) scheduler.add(job);
  const { makespan, moved, guarantee = null } = scheduler.exact;
  const bound = parseSum(best.exact.lowerBound, "optimum");
  const ratio = formatAmount(
    bound.numerator === 0n ? fraction(1n) : over(parseSum(makespan, "makespan"), bound),
  );
  const { policy, migration } = scheduler.start;
  return {
    policy,
    migration,
    makespan,
    ratio,
    moved,
    guarantee,
    disproved: isCapacityBelow(best.exact.lowerBound, scheduler.start) || scheduler.disproof !== undefined,
  };
}
