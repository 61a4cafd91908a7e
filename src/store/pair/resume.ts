import { formatRecord, type StartRecord } from "../../pair/log.js";
import { nameOf, type SchedulerOptions } from "../../pair/options.js";
import { restoreScheduler } from "../../pair/restore.js";
import type { Scheduler } from "../../pair/scheduler.js";
import { checkNotSummary, checkSameOptions, exact, exactTolerance } from "../agreement.js";

/** The schedule that a state file's lines hold, or undefined if there are none. */
export function resume(lines: Generator<string>, options: SchedulerOptions): Scheduler | undefined {
  const first = lines.next();
  if (first.done) return undefined;
  let last = first.value;
  function* all(): Generator<string> {
    yield last;
    for (const line of lines) {
      if (line.trim() !== "") last = line;
      yield line;
    }
  }
  const scheduler = restore(all(), options);
  checkNotSummary(last);
  // Until there is a job, nothing has settled the unit.
  const { start, count } = scheduler;
  checkAgreement(count === 0 ? { unit: options.unit, ...start } : start, options);
  return scheduler;
}

/** A schedule without jobs takes on the first unit that it is given. */
export function withUnit(stored: Scheduler, options: SchedulerOptions): Scheduler {
  const { unit } = options;
  return unit && !stored.start.unit ? restore([formatRecord({ ...stored.start, unit })], options) : stored;
}

function restore(lines: Iterable<string>, { policy, onWarning, strict }: SchedulerOptions): Scheduler {
  return restoreScheduler(lines, {
    policy: typeof policy === "string" ? undefined : policy,
    onWarning,
    strict,
  });
}

function checkAgreement(start: StartRecord, options: SchedulerOptions): void {
  checkSameOptions("schedule", [
    ["unit", start.unit, options.unit],
    ["capacity", exact(start.capacity, "capacity"), exact(options.capacity, "capacity")],
    ["total", exact(start.total, "total"), exact(options.total, "total")],
    ["migration", exact(start.migration, "migration"), exact(options.migration, "migration")],
    // A schedule that names no tolerance was made to seek the best balance.
    ["tolerance", exact(start.tolerance ?? 0, "tolerance"), exactTolerance(options.tolerance)],
    ["policy", start.policy, options.policy && nameOf(options.policy)],
    ["machines", String(start.machines), options.machines && String(options.machines)],
  ]);
}
