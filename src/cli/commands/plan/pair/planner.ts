import { InputError } from "../../../../model/errors.js";
import type { SchedulerOptions } from "../../../../pair/options.js";
import { createScheduler } from "../../../../pair/scheduler.js";
import type { Store } from "../../../../store/store.js";
import { explain } from "../../../files.js";
import { warn } from "../../../terminal.js";

/** Where a run's decisions go. */
export interface Planner extends Pick<Store, "scheduler" | "stage" | "sync" | "close"> {
  /** Whether every decision so far is in a state file. */
  isStored: boolean;
}

export function inMemory(options: SchedulerOptions): Planner {
  const scheduler = createScheduler(options);
  return { scheduler, isStored: false, stage: (job) => scheduler.add(job), sync() {}, close() {} };
}

export async function inStateFile(
  file: string,
  options: SchedulerOptions,
  wait: number | undefined,
  hasJobs: boolean,
): Promise<Planner> {
  const { openStore } = await import("../../../../store/store.js");
  const store = await openStore(file, { ...options, wait, onNotice: warn }).catch((error: unknown) => {
    throw explain(error, `use ${file}`);
  });
  const { scheduler } = store;
  const { unit } = scheduler.start;
  if (hasJobs && unit && !options.unit) {
    store.close();
    throw new InputError(
      `${file} counts ${unit}, but these sizes have no unit. If they do too, add --unit ${unit}.`,
    );
  }
  if (scheduler.disproof) warn(`${file}: an earlier run disproved the promise, so there is no guarantee.`);
  const planner: Planner = {
    scheduler,
    isStored: true,
    stage: (job) => store.stage(job),
    close: () => store.close(),
    sync() {
      try {
        store.sync();
      } catch (error) {
        planner.isStored = false;
        throw explain(error, `write ${file}`);
      }
    },
  };
  return planner;
}
