import { InputError, PolicyError, quote } from "../model/errors.js";
import { linesOf } from "../model/log-lines.js";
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
  let scheduler: Scheduler | undefined;
  let summarised = false;
  let line = 0;
  for (const text of linesOf(log)) {
    line++;
    if (text.trim() === "") continue;
    try {
      const record = parseRecord(text);
      if (summarised) throw new InputError("nothing may follow the summary.");
      summarised = record.type === "summary";
      if (record.type === "start" && scheduler) throw new InputError("a log has only one start record.");
      if (record.type === "start") scheduler = begin(record, options.policy, slips);
      else if (!scheduler) throw new InputError("a log begins with a start record.");
      else if (record.type === "job") replay(scheduler, record);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof PolicyError)) throw error;
      throw new InputError(`line ${line}: ${error.message}`, { cause: error });
    }
  }
  if (!scheduler) throw new InputError("the log is empty. A log begins with a start record.");
  return scheduler;
}

/** The schedule as it was with its first `count` jobs, to look at and not to carry on. */
export function rewind(scheduler: Scheduler, count: number): Scheduler {
  if (count === scheduler.count) return scheduler;
  const earlier = new Scheduler(scheduler.start, "greedy");
  for (let index = 0; index < count; index++) replay(earlier, scheduler.record(index));
  return earlier;
}

function begin(start: StartRecord, own: Policy | undefined, slips: Slips): Scheduler {
  if (start.resumed) throw new InputError("this is the output of a resumed run. Use its state file.");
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
