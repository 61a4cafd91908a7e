import { existsSync } from "node:fs";
import { formatAmount, parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { idOf } from "../model/ids.js";
import { checkOptionNames } from "../model/options.js";
import { gradeOf, type Job } from "../pair/job.js";
import { OPTION_NAMES, type SchedulerOptions } from "../pair/options.js";
import { createScheduler, type Decision, type Scheduler } from "../pair/scheduler.js";
import { openLocked } from "./lock.js";
import { LogFile, syncFolderOf } from "./log-file.js";
import { resume, withUnit } from "./resume.js";

export interface StoreOptions extends SchedulerOptions {
  /** Seconds to wait for another run to finish with the file. Default 30; may be 0 or Infinity. */
  readonly wait?: number | undefined;
  /** Told of a wait for another run, and of a torn last line. */
  readonly onNotice?: ((message: string) => void) | undefined;
}

/** Opens a state file, or starts one, and locks it until `close`. */
export async function openStore(path: string, options: StoreOptions = {}): Promise<Store> {
  checkOptionNames(options, [...OPTION_NAMES, "wait", "onNotice"]);
  if (typeof path !== "string") throw new InputError(`a state file's path is text, not ${quote(path)}.`);
  const { wait = 30, onNotice, ...settings } = options;
  if (typeof wait !== "number" || !(wait >= 0)) {
    throw new InputError(`wait is ${quote(wait)}. It must be a number of seconds, 0 or more.`);
  }
  // Bad options must not leave an empty file behind.
  if (!existsSync(path)) createScheduler(settings);

  const file = new LogFile(await openLocked(path, wait, () => onNotice?.(`${path} is in use. Waiting.`)));
  try {
    const stored = resume(file.lines(), settings);
    const scheduler = stored ? withUnit(stored, settings) : createScheduler(settings);
    if (file.dropTornLine()) onNotice?.(`${path}: dropped a torn last line, which no run had reported.`);
    if (scheduler !== stored) file.clear();
    // Even nothing is synced: a run killed just after writing leaves records that this one may report as known.
    file.append(scheduler === stored ? [] : [scheduler.start]);
    if (!stored) syncFolderOf(path);
    return new Store(scheduler, file);
  } catch (error) {
    file.close();
    if (!(error instanceof InputError)) throw error;
    const message = `${path}${error.message.startsWith("line ") ? "" : ":"} ${error.message}`;
    throw new InputError(message, { cause: error });
  }
}

/** A schedule kept in a state file. */
export class Store {
  /** For reading the schedule. Add jobs through the store. */
  readonly scheduler: Scheduler;
  #file: LogFile | undefined;
  #saved: number;

  /** @internal */
  constructor(scheduler: Scheduler, file: LogFile) {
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
    const size = formatAmount(parseAmount(job.size, "size"));
    const grade = gradeOf(job);
    if (size === known.size && grade === known.grade) {
      return { machine: known.machine, moves: [], reason: "known" };
    }
    const clash =
      size === known.size ? `grade ${known.grade}, not ${grade}` : `size ${known.size}, not ${size}`;
    throw new InputError(`job ${quote(job.id)} is in the schedule with ${clash}. A new job needs a new id.`);
  }

  /** Puts every staged decision on disk. If that fails, as on a full disk, the store closes without them. */
  sync(): void {
    const file = this.#openFile();
    if (this.#saved === this.scheduler.count) return;
    try {
      file.append(this.scheduler.records(this.#saved));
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

  #openFile(): LogFile {
    if (!this.#file) throw new InputError("the store is closed. Open its file again.");
    return this.#file;
  }
}
