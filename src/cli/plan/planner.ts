import type { SchedulerOptions } from "../../core/options.js";
import { createScheduler } from "../../core/scheduler.js";
import { InputError } from "../../model/errors.js";
import type { Store } from "../../store/store.js";
import { explain } from "../files.js";
import { warn } from "../terminal.js";

/** Where a run's decisions go. */
export type Planner = Pick<Store, "scheduler" | "stage" | "sync" | "close">;

export function inMemory(options: SchedulerOptions): Planner {
  const scheduler = createScheduler(options);
  return { scheduler, stage: (job) => scheduler.add(job), sync() {}, close() {} };
}

export async function inStateFile(
  file: string,
  options: SchedulerOptions,
  wait: number | undefined,
  hasJobs: boolean,
): Promise<Planner> {
  const { openStore } = await import("../../store/store.js");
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
  return {
    scheduler,
    stage: (job) => store.stage(job),
    close: () => store.close(),
    sync() {
      try {
        store.sync();
      } catch (error) {
        throw explain(error, `write ${file}`);
      }
    },
  };
}
