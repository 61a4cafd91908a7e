import { InputError, quote } from "../model/errors.js";
import { replayLog } from "../model/log-lines.js";
import { checkOptionNames } from "../model/options.js";
import { Slips, WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { type JobRecord, parseRecord, type StartRecord } from "./log.js";
import { isPolicyName } from "./policies/built-in.js";
import type { Policy } from "./policy.js";
import { Scheduler } from "./scheduler.js";

export interface RestoreOptions extends WarningOptions {
  /** Needed, and used, only when the log was made by a policy of the user's own. */
  readonly policy?: Policy | undefined;
}

/** Rebuilds a scheduler from a plan log by replaying the recorded decisions. It never decides them again. */
export function restoreScheduler(log: string | Iterable<string>, options: RestoreOptions = {}): Scheduler {
  checkOptionNames(options, ["policy", ...WARNING_OPTIONS]);
  const slips = new Slips(options);
  return replayLog(log, {
    parse: parseRecord,
    begin: (start) => begin(start, options.policy, slips),
    take(scheduler, record) {
      if (record.type === "job") replay(scheduler, record);
      return scheduler;
    },
  });
}

/** The schedule as it was with its first `count` jobs, to look at and not to carry on. */
export function rewind(scheduler: Scheduler, count: number): Scheduler {
  if (count === scheduler.count) return scheduler;
  const earlier = new Scheduler(scheduler.start, "greedy");
  for (let index = 0; index < count; index++) replay(earlier, scheduler.record(index));
  return earlier;
}

function begin(start: StartRecord, own: Policy | undefined, slips: Slips): Scheduler {
  const policy = isPolicyName(start.policy) ? start.policy : own;
  if (!policy)
    throw new InputError(`the log was made by the policy ${quote(start.policy)}. Give that policy again.`);
  return new Scheduler(start, policy, slips);
}

function replay(scheduler: Scheduler, record: JobRecord): void {
  const still = record.moves.find(({ from, to }) => from === to);
  if (still) throw new InputError(`${quote(still.id)} moves from machine ${still.from} to the same machine.`);
  scheduler.replay(record, record);
}
