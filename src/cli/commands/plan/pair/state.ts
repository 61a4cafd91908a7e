import { existsSync } from "node:fs";
import type { SchedulerOptions } from "../../../../pair/options.js";
import { createScheduler } from "../../../../pair/scheduler.js";
import type { Store } from "../../../../store/pair/store.js";
import { explain } from "../../../output/system-error.js";
import { warn } from "../../../output/terminal.js";
import type { PlanFlags } from "../flags.js";

/** Where a run's decisions go. */
export interface Planner extends Pick<Store, "scheduler" | "stage" | "sync" | "close"> {
  readonly keeps: "nothing" | "state" | "dry run";
  /** How many jobs the schedule had before this run. */
  readonly before: number;
}

export async function openPlanner(
  { state, dryRun, wait, format }: PlanFlags,
  options: SchedulerOptions,
  hasJobs: boolean,
): Promise<Planner> {
  if (state === undefined) {
    const scheduler = createScheduler(options);
    return {
      scheduler,
      keeps: "nothing",
      before: 0,
      stage: (job) => scheduler.add(job),
      sync() {},
      close() {},
    };
  }
  const isNew = !existsSync(state);
  const { openStore } = await import("../../../../store/pair/store.js");
  const { checkSameUnit } = await import("../../../../store/agreement.js");
  const store = await openStore(state, { ...options, dryRun, wait, onNotice: warn }).catch(
    (error: unknown) => {
      throw explain(error, `use ${state}`);
    },
  );
  const { scheduler } = store;
  try {
    if (hasJobs) checkSameUnit(state, scheduler.start.unit, options.unit);
  } catch (error) {
    store.close();
    throw error;
  }
  // Nothing asks for two machines, so the path may be a fleet's, mistyped. A log's first record says what was started.
  if (isNew && format !== "jsonl" && (options.capacity ?? options.total ?? options.machines) === undefined) {
    warn(`${state} is new, so this run starts a schedule for two machines. A new fleet needs --fleet.`);
  }
  if (scheduler.disproof) warn(`${state}: an earlier run disproved the promise, so there is no guarantee.`);
  return {
    scheduler,
    keeps: dryRun ? "dry run" : "state",
    before: scheduler.count,
    stage: (job) => store.stage(job),
    close: () => store.close(),
    sync() {
      try {
        store.sync();
      } catch (error) {
        throw explain(error, `write ${state}`);
      }
    },
  };
}
