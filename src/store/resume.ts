import { formatAmount, parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { formatRecord, type StartRecord } from "../pair/log.js";
import { nameOf, type SchedulerOptions } from "../pair/options.js";
import { restoreScheduler } from "../pair/restore.js";
import type { Scheduler } from "../pair/scheduler.js";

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
  if (JSON.parse(last.trim()).type === "summary") {
    throw new InputError("its last line is a summary, which a state file never holds. Remove that line.");
  }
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

function restore(lines: Iterable<string>, { policy }: SchedulerOptions): Scheduler {
  return restoreScheduler(lines, { policy: typeof policy === "string" ? undefined : policy });
}

/** An option that is left out keeps its stored value. One that is given must have that value. */
function checkAgreement(start: StartRecord, options: SchedulerOptions): void {
  const exact = (value: unknown, name: string): string | undefined =>
    value === undefined ? undefined : formatAmount(parseAmount(value, name));
  const pairs = [
    ["unit", start.unit, options.unit],
    ["capacity", exact(start.capacity, "capacity"), exact(options.capacity, "capacity")],
    ["total", exact(start.total, "total"), exact(options.total, "total")],
    ["migration", exact(start.migration, "migration"), exact(options.migration, "migration")],
    ["policy", start.policy, options.policy && nameOf(options.policy)],
    ["machines", String(start.machines), options.machines && String(options.machines)],
  ];
  for (const [name, stored, given] of pairs) {
    if (given === undefined || given === stored) continue;
    const had = stored === undefined ? `no ${name}` : `${name} ${quote(stored)}`;
    throw new InputError(
      `the schedule has ${had}, but this run has ${name} ${quote(given)}. A schedule keeps its options: match them, or start a new file.`,
    );
  }
}
