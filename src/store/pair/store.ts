import { existsSync, fstatSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../model/errors.js";
import { idOf } from "../../model/ids.js";
import { checkOptionNames } from "../../model/options.js";
import { gradeOf, type Job } from "../../pair/job.js";
import { formatRecord, type LogRecord } from "../../pair/log.js";
import { OPTION_NAMES, type SchedulerOptions } from "../../pair/options.js";
import { createScheduler, type Decision, type Scheduler } from "../../pair/scheduler.js";
import { checkPath } from "../address.js";
import { checkSameJob, inState, KEEPING_OPTIONS, type KeepingOptions } from "../agreement.js";
import { StoreError } from "../errors.js";
import { isAt, openLocked, openRegular, parseWait } from "../lock.js";
import { LogFile, syncFolderOf } from "../log-file.js";
import { resume, withUnit } from "./resume.js";

export interface StoreOptions extends SchedulerOptions, KeepingOptions {}

/** Opens a state file, or starts one, and locks it until `close`. */
export async function openStore(path: string, options: StoreOptions = {}): Promise<Store> {
  checkOptionNames(options, [...OPTION_NAMES, ...KEEPING_OPTIONS]);
  checkPath(path);
  const { wait, onNotice, dryRun, ...settings } = options;
  const seconds = parseWait(wait);
  if (!existsSync(path)) {
    // Bad options must not leave an empty file behind.
    const scheduler = createScheduler(settings);
    if (dryRun) return new Store(scheduler, NOWHERE);
  }

  const onWait = (): void => onNotice?.(`${path} is in use. Waiting.`);
  const file = new LogFile(
    dryRun ? openRegular(path, "read") : await openLocked(path, "create", seconds, onWait),
  );
  try {
    const stored = resume(file.lines(), settings);
    const scheduler = stored ? withUnit(stored, settings) : createScheduler(settings);
    if (dryRun) {
      file.close();
      return new Store(scheduler, NOWHERE);
    }
    if (file.dropTornEnd()) onNotice?.(`${path}: dropped a torn last line, which no run had reported.`);
    if (scheduler !== stored) file.clear();
    // Even nothing is synced: a run killed just after writing leaves records that this one may report as known.
    file.append(scheduler === stored ? [] : [formatRecord(scheduler.start)]);
    if (!stored) syncFolderOf(path);
    return new Store(scheduler, guarded(file, path));
  } catch (error) {
    file.close();
    throw inState(error, path);
  }
}

type Destination = Pick<LogFile, "append" | "close">;

const NOWHERE: Destination = { append() {}, close() {} };

/** The lock binds only tierfit. A record that went to a file that is gone, or past its end, would be lost. */
function guarded(file: LogFile, path: string): Destination {
  const absolute = resolve(path);
  return {
    close: () => file.close(),
    append(lines) {
      if (!isAt(file.descriptor, absolute) || fstatSync(file.descriptor).size !== file.length) {
        throw new StoreError(
          `${path} was moved or changed by another program, so nothing was stored. Open it again.`,
        );
      }
      file.append(lines);
    },
  };
}

function* formatted(records: Iterable<LogRecord>): Generator<string> {
  for (const record of records) yield formatRecord(record);
}

/** A schedule kept in a state file. */
export class Store {
  /** For reading the schedule. Add jobs through the store. */
  readonly scheduler: Scheduler;
  #file: Destination | undefined;
  #saved: number;

  /** @internal */
  constructor(scheduler: Scheduler, file: Destination) {
    this.scheduler = scheduler;
    this.#file = file;
    this.#saved = scheduler.count;
  }

  /**
   * Places a job. The decision is on disk when this returns. A job that is in the schedule already, with the
   * same size and grade, changes nothing: the answer is where it is now, with the reason "known".
   */
  add(job: Job): Decision {
    const decision = this.stage(job);
    this.sync();
    return decision;
  }

  /** As `add`, but many jobs can share one `sync`. Do not act on the decision before that. */
  stage(job: Job): Decision {
    this.#openFile();
    const known = this.scheduler.placementOf(idOf(job));
    if (!known) return this.scheduler.add(job);
    const advice = "a stored job cannot change: leave it out, or plan all the jobs again in a new state file";
    checkSameJob("schedule", known, { size: job.size, grade: gradeOf(job) }, advice);
    return { machine: known.machine, moves: [], reason: "known" };
  }

  /** Puts every staged decision on disk. If that fails, as on a full disk, the store closes without them. */
  sync(): void {
    const file = this.#openFile();
    if (this.#saved === this.scheduler.count) return;
    try {
      file.append(formatted(this.scheduler.records(this.#saved)));
    } catch (error) {
      this.#release();
      throw error;
    }
    this.#saved = this.scheduler.count;
  }

  /** Syncs, and gives up the lock. */
  close(): void {
    if (this.#file) this.sync();
    this.#release();
  }

  #release(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #openFile(): Destination {
    if (!this.#file) throw new InputError("the store is closed. Open its file again.");
    return this.#file;
  }
}
