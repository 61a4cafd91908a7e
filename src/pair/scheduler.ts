import { formatAmount, parseAmount } from "../model/amount.js";
import { InputError, PolicyError, quote } from "../model/errors.js";
import { type Fraction, fraction, max, toNumber } from "../model/fraction.js";
import { idOf } from "../model/ids.js";
import { LIMITS } from "../model/limits.js";
import { parseMigration } from "../model/options.js";
import { Slips } from "../model/slips.js";
import { disproofByMakespan, disproofBySize } from "./disproof.js";
import { type Approved, approve } from "./enforce.js";
import { History } from "./history.js";
import { type Grade, gradeOf, type Job, type Machine, type Move, otherMachine } from "./job.js";
import { Ledger } from "./ledger.js";
import { type Disproof, formatRecord, type JobRecord, type StartRecord, type SummaryRecord } from "./log.js";
import { knowledgeOf, resolvePolicy, type SchedulerOptions, startRecordFor } from "./options.js";
import type { Decide, Proposal } from "./policy.js";
import type { ExactJob, PlacedJob } from "./schedule.js";
import { View } from "./view.js";

export interface Decision {
  readonly machine: Machine;
  readonly moves: readonly Move[];
  /** A short code for the rule that decided, such as "B4" for step 4 of Algorithm B. */
  readonly reason: string;
  /** Only on the arrival that first disproves the promise. */
  readonly disproof?: Disproof;
}

/** Where a job is now. Its size is exact text. */
export interface Placement {
  readonly id: string;
  readonly size: string;
  readonly grade: Grade;
  readonly machine: Machine;
}

/** The scheduler's getters as exact text. */
export interface ExactResults {
  readonly loads: readonly string[];
  readonly makespan: string;
  readonly lowerBound: string;
  readonly moved: string;
  readonly guarantee: string | undefined;
}

export function createScheduler(options: SchedulerOptions = {}): Scheduler {
  return new Scheduler(startRecordFor(options), options.policy, new Slips(options));
}

/** Places jobs as they arrive. A policy proposes; only this class changes the schedule. */
export class Scheduler {
  /** The options, as the first record of the plan log. */
  readonly start: StartRecord;
  readonly #ledger: Ledger;
  readonly #view: View;
  readonly #history = new History();
  readonly #decide: Decide;
  readonly #slips: Slips;
  readonly #guarantee: Fraction | undefined;
  #disproof: Disproof | undefined;
  #deciding = false;

  /** @internal */
  constructor(start: StartRecord, policy: SchedulerOptions["policy"], slips = new Slips()) {
    const amount = (name: "capacity" | "total" | "guarantee"): Fraction | undefined =>
      start[name] === undefined ? undefined : parseAmount(start[name], name);
    const migration = parseMigration(start.migration);
    this.start = Object.freeze(start);
    this.#slips = slips;
    this.#decide = resolvePolicy(policy, { knows: knowledgeOf(start), migration }).decide;
    this.#guarantee = amount("guarantee");
    this.#ledger = new Ledger(amount("capacity"), amount("total"));
    // A log that names no tolerance was planned for the best balance, and carries on so.
    this.#view = new View(this.#ledger, migration, parseAmount(start.tolerance ?? 0, "tolerance"));
  }

  /** Places a job, and says where it goes and which earlier jobs move. If it throws, nothing has changed. */
  add(job: Job): Decision {
    this.#slips.check("pairJob", job);
    return this.#arrive(job, undefined);
  }

  /** @internal As `add`, with a recorded decision in place of the policy's. */
  replay(job: Job, decision: Proposal): Decision {
    return this.#arrive(job, decision);
  }

  #arrive(given: Job, recorded: Proposal | undefined): Decision {
    if (this.#deciding) throw new PolicyError("a policy may not add jobs while it decides.");
    const ledger = this.#ledger;
    const id = idOf(given);
    const grade = gradeOf(given);
    const amount = parseAmount(given.size, "size");
    const index = ledger.ids.count;
    if (ledger.ids.indexOf(id) >= 0) throw new InputError(`id ${quote(id)} is already in the schedule.`);
    if (index >= LIMITS.jobs) throw new InputError(`a schedule holds at most ${LIMITS.jobs} jobs.`);

    const { scale, disproved } = ledger;
    const size = ledger.scaled(amount);
    const job: ExactJob = { id, size, grade, index };
    let disproof = disproved ? undefined : disproofBySize(ledger, job);
    let approved: Approved;
    try {
      this.#deciding = true;
      ledger.disproved ||= disproof !== undefined;
      // The policy gets its own copy of the job, so that it cannot enlarge its budget.
      const proposal = recorded ?? this.#decide(this.#view, { id, size, grade, index });
      approved = approve(proposal, job, ledger, this.#view.migration);
    } catch (error) {
      ledger.rescale(scale);
      ledger.disproved = disproved;
      throw error;
    } finally {
      this.#deciding = false;
    }

    const { machine, moves, reason } = approved;
    if (moves.length > 0) ledger.move(moves);
    ledger.place(id, size, grade, machine);
    this.#history.record(approved);
    if (!ledger.disproved && this.#guarantee) disproof = disproofByMakespan(ledger, job, this.#guarantee);

    const decision = { machine, moves: moves.map(toMove), reason };
    if (!disproof) return decision;
    ledger.disproved = true;
    this.#disproof = disproof;
    return { ...decision, disproof };
  }

  /** How many jobs are placed. */
  get count(): number {
    return this.#ledger.ids.count;
  }

  get loads(): number[] {
    return [this.#nearest(this.#ledger.load(1)), this.#nearest(this.#ledger.load(2))];
  }

  get makespan(): number {
    return Math.max(...this.loads);
  }

  /** No placement of the jobs so far beats this: the largest job, the restricted load or half the sum. */
  get lowerBound(): number {
    return toNumber(this.#lowerBound());
  }

  /** The total size of all moves so far. */
  get moved(): number {
    return this.#nearest(this.#ledger.moved);
  }

  /** The policy's proved ratio, if it has one. It holds while the promise is true. */
  get guarantee(): number | undefined {
    return this.#guarantee && toNumber(this.#guarantee);
  }

  /** What first showed the capacity or total to be too small. */
  get disproof(): Disproof | undefined {
    return this.#disproof;
  }

  get exact(): ExactResults {
    const { loads, makespan, moved } = this.summary();
    const lowerBound = formatAmount(this.#lowerBound());
    return { loads, makespan, lowerBound, moved, guarantee: this.start.guarantee };
  }

  machineOf(id: string): Machine | undefined {
    return this.#find(id)?.machine;
  }

  placementOf(id: string): Placement | undefined {
    const job = this.#find(id);
    return job && this.#placement(job);
  }

  /** Where every job is now, in order of arrival. */
  *placements(): Generator<Placement> {
    for (let index = 0; index < this.count; index++) yield this.#placement(this.#ledger.job(index));
  }

  /** The plan log's record of each arrival, leaving out the first `from`. */
  *records(from = 0): Generator<JobRecord> {
    if (!Number.isInteger(from) || from < 0)
      throw new InputError(`from is ${quote(from)}, not a count of jobs.`);
    for (let index = from; index < this.count; index++) yield this.record(index);
  }

  /** @internal */
  record(index: number): JobRecord {
    const ledger = this.#ledger;
    const { id, size, grade } = ledger.job(index);
    const { machine, moves, reason } = this.#history.decision(index, ledger.ids);
    const record: JobRecord = { type: "job", id, size: ledger.write(size), grade, machine, moves, reason };
    return this.#disproof?.id === id ? { ...record, disproof: this.#disproof } : record;
  }

  /** @internal What to carry out: the first `count` jobs that are not where they were when there were no more. */
  netMoves(count: number): (Move & { readonly size: string })[] {
    return this.#history.displacedSince(count).map((index) => {
      const { id, size, machine } = this.#ledger.job(index);
      return { id, size: this.#ledger.write(size), from: otherMachine(machine), to: machine };
    });
  }

  /** @internal The decisions that moved something, leaving out the first `from` arrivals. */
  *decisionsThatMove(from: number): Generator<Decision> {
    for (let index = from; index < this.count; index++) {
      if (this.#history.hasMoves(index)) yield this.#history.decision(index, this.#ledger.ids);
    }
  }

  /** @internal How many jobs are each larger than the capacity. */
  countOversized(): number {
    const { sizes, capacity, largestSize } = this.#ledger;
    let count = 0;
    if (capacity === undefined || largestSize <= capacity) return count;
    for (let index = 0; index < sizes.length; index++) if (sizes.at(index) > capacity) count++;
    return count;
  }

  /** The plan log's last record. */
  summary(): SummaryRecord {
    const { moved, total, write } = this.#ledger;
    const [first, second] = [this.#ledger.load(1), this.#ledger.load(2)];
    const shortfall = (total ?? 0n) - first - second;
    return {
      type: "summary",
      jobs: this.count,
      loads: [write(first), write(second)],
      makespan: write(max(first, second)),
      moved: write(moved),
      ...(shortfall > 0n && { shortfall: write(shortfall) }),
      ...(this.#disproof && { disproof: this.#disproof }),
    };
  }

  /** The plan log, for `restoreScheduler`. Past about five million jobs, write `records()` out instead. */
  save(): string {
    return `${[this.start, ...this.records()].map(formatRecord).join("\n")}\n`;
  }

  #find(id: string): PlacedJob | undefined {
    const index = typeof id === "string" ? this.#ledger.ids.indexOf(id) : -1;
    return index < 0 ? undefined : this.#ledger.job(index);
  }

  #lowerBound(): Fraction {
    const ledger = this.#ledger;
    const twice = max(ledger.load(1) + ledger.load(2), 2n * max(ledger.largestSize, ledger.restrictedLoad));
    return fraction(twice, 2n * ledger.scale);
  }

  #nearest(amount: bigint): number {
    return toNumber(fraction(amount, this.#ledger.scale));
  }

  #placement({ id, size, grade, machine }: PlacedJob): Placement {
    return { id, size: this.#ledger.write(size), grade, machine };
  }
}

function toMove({ id, machine }: PlacedJob): Move {
  return { id, from: machine, to: otherMachine(machine) };
}
