import { formatAmount, sumOf } from "../../../model/amount.js";
import { InputError } from "../../../model/errors.js";
import { parseMigration, parseTolerance } from "../../../model/options.js";
import type { PolicyName } from "../../../pair/policies/built-in.js";
import { restoreScheduler } from "../../../pair/restore.js";
import type { Knowledge } from "../../../pair/schedule.js";
import { createScheduler, type Scheduler } from "../../../pair/scheduler.js";
import { parseQuantity, readJobs } from "../../../read/index.js";
import { type Content, commonUnit, inField, type Notify, type Reading, readField } from "../form.js";
import { Plan, quickOptimum } from "./plan.js";

/** The playground's form, as typed. */
export interface Draft {
  readonly jobs: Content;
  readonly reading: Reading;
  readonly knows: Knowledge;
  readonly capacity: string;
  readonly total: string;
  readonly migration: string;
  readonly tolerance: string;
  readonly policy: PolicyName;
}

export type PairExample = Pick<Draft, "jobs" | "reading" | "knows" | "capacity" | "total">;

/** Stands in for a user's own policy, which the page does not have and a replay does not ask. */
function absentPolicy(): never {
  throw new InputError("a report only replays the recorded decisions.");
}

export function restorePair(log: string): Scheduler {
  return restoreScheduler(log, { policy: absentPolicy });
}

export function replayPair(log: string): Plan {
  return new Plan(restorePair(log));
}

export async function planDraft(draft: Draft, onNotice: Notify): Promise<() => Plan> {
  const { knows, policy } = draft;
  const migration = inField("migration", () => formatAmount(parseMigration(draft.migration.trim())));
  const tolerance = inField("tolerance", () =>
    formatAmount(parseTolerance(draft.tolerance.trim() || undefined)),
  );
  const typed = knows === "nothing" ? "auto" : draft[knows].trim();
  const stated = typed === "auto" ? undefined : inField("promise", () => parseQuantity(typed, knows));

  const read = await readField(readJobs, draft, onNotice);
  const { jobs } = read;
  if (jobs.length > 0 && !read.graded)
    onNotice("There is no grade column or rule, so every job is ordinary.");
  const unit = inField("promise", () => commonUnit(read.unit, stated?.unit, knows, onNotice));

  const best = quickOptimum(jobs);
  const amount = stated?.amount ?? (knows === "capacity" ? best.exact.makespan : sumOf(best.exact.loads));
  const promise = knows === "nothing" ? {} : { [knows]: amount };
  const scheduler = createScheduler({ ...promise, migration, policy, unit, tolerance });
  for (const job of jobs) scheduler.add(job);
  return () => new Plan(scheduler, best);
}
