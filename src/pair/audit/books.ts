import { commonScale, formatAmount, parseAmount, parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, floorTimes, fraction, max, minus, times } from "../../model/fraction.js";
import type { Grade, Machine } from "../job.js";
import type { JobRecord, StartRecord, SummaryRecord } from "../log.js";

export interface Arrival {
  readonly line: number;
  readonly grade: Grade;
  size: bigint;
  /** The makespan just after this arrival. */
  makespan: bigint;
  machine: Machine;
}

// A Map holds at most 2^24 entries, fewer than a schedule may.
const MAP_SIZE = 2 ** 23;

/** The schedule as the log's own lines build it. Amounts are whole multiples of 1/scale. */
export class Books {
  readonly arrivals: Arrival[] = [];
  readonly migration: Fraction;
  readonly capacity: Fraction | undefined;
  readonly total: Fraction | undefined;
  readonly guarantee: Fraction | undefined;
  /** How many jobs had arrived when the log first called its promise disproved. */
  disprovedAfter: number | undefined;
  #scale = 1n;
  #loads = [0n, 0n];
  #moved = 0n;
  readonly #byId: Map<string, Arrival>[] = [];

  constructor(start: StartRecord) {
    if (start.resumed) throw new InputError("this is the output of a resumed run. Audit its state file.");
    this.migration = parseAmount(start.migration, "migration");
    [this.capacity, this.total, this.guarantee] = (["capacity", "total", "guarantee"] as const).map((name) =>
      start[name] === undefined ? undefined : parseAmount(start[name], name),
    );
    if (this.capacity && this.total) throw new InputError("a log has a capacity or a total, not both.");
  }

  get makespan(): bigint {
    return max(this.#loads[0], this.#loads[1]);
  }

  amount(scaled: bigint): Fraction {
    return fraction(scaled, this.#scale);
  }

  text(scaled: bigint): string {
    return formatAmount(this.amount(scaled));
  }

  enter(record: JobRecord, line: number): void {
    const { id, grade, machine } = record;
    const earlier = this.#find(id);
    if (earlier) throw new InputError(`job ${quote(id)} was already placed on line ${earlier.line}.`);
    if (machine > grade) throw new InputError(`job ${quote(id)} is restricted, but is put on machine 2.`);
    const size = this.#scaled(parseAmount(record.size, "size"));
    if (record.moves.length > 0) this.#enterMoves(record, size);
    this.#loads[machine - 1] += size;

    const arrival = { line, grade, size, makespan: this.makespan, machine };
    if (this.arrivals.length % MAP_SIZE === 0) this.#byId.unshift(new Map());
    this.#byId[0].set(id, arrival);
    this.arrivals.push(arrival);
    if (record.disproof) this.disprovedAfter ??= this.arrivals.length;
  }

  checkSummary(summary: SummaryRecord): void {
    if (summary.jobs !== this.arrivals.length) {
      throw new InputError(
        `the summary counts ${summary.jobs} jobs, but the log has ${this.arrivals.length}.`,
      );
    }
    const claims = [
      ["machine 1's load", summary.loads[0], this.#loads[0]],
      ["machine 2's load", summary.loads[1], this.#loads[1]],
      ["the makespan", summary.makespan, this.makespan],
      ["the size moved", summary.moved, this.#moved],
    ] as const;
    for (const [what, claimed, actual] of claims) {
      if (compare(parseSum(claimed, what), this.amount(actual)) === 0) continue;
      throw new InputError(`the summary gives ${what} as ${quote(claimed)}, but it is ${this.text(actual)}.`);
    }
    if (summary.shortfall !== undefined) {
      const left = this.total && minus(this.total, this.amount(this.#loads[0] + this.#loads[1]));
      if (!left || compare(parseSum(summary.shortfall, "the shortfall"), left) !== 0) {
        throw new InputError(`the shortfall ${quote(summary.shortfall)} is not what is left of a total.`);
      }
    }
    if (summary.disproof && this.disprovedAfter === undefined) {
      throw new InputError("the summary calls the promise disproved, but no job does.");
    }
  }

  #enterMoves(record: JobRecord, size: bigint): void {
    const seen = new Set<Arrival>();
    let moved = 0n;
    for (const { id, from, to } of record.moves) {
      const job = this.#find(id);
      const refuse = (fault: string): InputError => new InputError(`job ${quote(id)} is moved ${fault}.`);
      if (!job) throw refuse("before it is placed");
      if (seen.has(job)) throw refuse("twice by one arrival");
      if (job.machine !== from) throw refuse(`from machine ${from}, but it is on machine ${job.machine}`);
      if (from === to) throw refuse("to the machine that it is on");
      if (to > job.grade) throw refuse("to machine 2, but it is restricted");
      seen.add(job);
      job.machine = to;
      this.#loads[from - 1] -= job.size;
      this.#loads[to - 1] += job.size;
      moved += job.size;
    }
    const budget = times(this.migration, this.amount(size));
    if (compare(this.amount(moved), budget) > 0) {
      const excess = `${this.text(moved)}, over its budget of ${formatAmount(budget)}`;
      throw new InputError(`job ${quote(record.id)} moves ${excess}.`);
    }
    this.#moved += moved;
  }

  #find(id: string): Arrival | undefined {
    for (const map of this.#byId) {
      const arrival = map.get(id);
      if (arrival) return arrival;
    }
    return undefined;
  }

  #scaled(amount: Fraction): bigint {
    const growth = commonScale(this.#scale, amount) / this.#scale;
    if (growth > 1n) {
      for (const arrival of this.arrivals) {
        arrival.size *= growth;
        arrival.makespan *= growth;
      }
      this.#loads = this.#loads.map((load) => load * growth);
      this.#moved *= growth;
      this.#scale *= growth;
    }
    return floorTimes(amount, this.#scale);
  }
}
