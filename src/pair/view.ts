import { type Fraction, floorTimes } from "../model/fraction.js";
import type { Machine } from "./job.js";
import type { Ledger } from "./ledger.js";
import type { ExactJob, PlacedJob, Schedule } from "./schedule.js";

const AFTER_EVERY_INDEX = 2 ** 30;

/** A ledger as a policy may see it. It hands out only copies, so nothing done to it reaches the ledger. */
export class View implements Schedule {
  readonly #ledger: Ledger;
  readonly migration: Fraction;
  readonly tolerance: Fraction;

  constructor(ledger: Ledger, migration: Fraction, tolerance: Fraction) {
    this.#ledger = ledger;
    this.migration = Object.freeze(migration);
    this.tolerance = Object.freeze(tolerance);
    Object.freeze(this);
  }

  get scale(): bigint {
    return this.#ledger.scale;
  }

  get capacity(): bigint | undefined {
    return this.#ledger.capacity;
  }

  get total(): bigint | undefined {
    return this.#ledger.total;
  }

  get disproved(): boolean {
    return this.#ledger.disproved;
  }

  get restrictedLoad(): bigint {
    return this.#ledger.restrictedLoad;
  }

  get largestSize(): bigint {
    return this.#ledger.largestSize;
  }

  load(machine: Machine): bigint {
    return this.#ledger.load(machine);
  }

  emptyJobs(machine: Machine): number {
    return this.#ledger.emptyJobs[machine - 1];
  }

  budget(job: ExactJob): bigint {
    return floorTimes(this.migration, job.size);
  }

  jobs(): PlacedJob[] {
    return Array.from({ length: this.#ledger.ids.count }, (_, index) => this.#ledger.job(index));
  }

  largestFirst(machine: Machine): PlacedJob[] {
    const jobs: PlacedJob[] = [];
    for (let job = this.largest(machine); job; job = this.largest(machine, job.size, job)) jobs.push(job);
    return jobs;
  }

  largest(machine: Machine, atMost = this.largestSize, after?: ExactJob): PlacedJob | undefined {
    const order = this.#ledger.movable(machine);
    return this.#at(
      after && after.size <= atMost ? order.after(after.size, after.index) : order.after(atMost, -1),
    );
  }

  smallest(machine: Machine, atLeast = 0n): PlacedJob | undefined {
    return this.#at(this.#ledger.movable(machine).upTo(atLeast, AFTER_EVERY_INDEX));
  }

  #at(index: number): PlacedJob | undefined {
    return index < 0 ? undefined : this.#ledger.job(index);
  }
}
