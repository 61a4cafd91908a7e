import type { Fraction } from "../../model/fraction.js";
import type { Machine } from "../../pair/job.js";
import type { ExactJob, PlacedJob, Schedule } from "../../pair/schedule.js";

/** What a memoryless policy can learn about the past, beyond the two loads. */
export type Detail = "sizes1" | "sizes2" | "restrictedLoad" | "largestSize" | "index";

const SIZES = { 1: "sizes1", 2: "sizes2" } as const;

/** A schedule that notes which details are read from it. */
export class Watch implements Schedule {
  readonly #schedule: Schedule;
  readonly #read: Set<Detail>;
  readonly scale: bigint;
  readonly migration: Fraction;
  readonly tolerance: Fraction;
  readonly capacity: bigint | undefined;
  readonly total: bigint | undefined;
  /** Every input of a grid keeps its promise. */
  readonly disproved = false;

  constructor(schedule: Schedule, read: Set<Detail>) {
    this.#schedule = schedule;
    this.#read = read;
    this.scale = schedule.scale;
    this.migration = schedule.migration;
    this.tolerance = schedule.tolerance;
    this.capacity = schedule.capacity;
    this.total = schedule.total;
  }

  get restrictedLoad(): bigint {
    return this.#note("restrictedLoad").restrictedLoad;
  }

  get largestSize(): bigint {
    return this.#note("largestSize").largestSize;
  }

  load(machine: Machine): bigint {
    return this.#schedule.load(machine);
  }

  /** No job of a grid has size 0. */
  emptyJobs(): number {
    return 0;
  }

  budget(job: ExactJob): bigint {
    return this.#schedule.budget(job);
  }

  jobs(): PlacedJob[] {
    for (const detail of ["sizes1", "sizes2", "largestSize"] as const) this.#note(detail);
    return this.#note("index").jobs();
  }

  largestFirst(machine: Machine): PlacedJob[] {
    return this.#note(SIZES[machine]).largestFirst(machine);
  }

  largest(machine: Machine, atMost?: bigint, after?: ExactJob): PlacedJob | undefined {
    return this.#note(SIZES[machine]).largest(machine, atMost, after);
  }

  smallest(machine: Machine, atLeast?: bigint): PlacedJob | undefined {
    return this.#note(SIZES[machine]).smallest(machine, atLeast);
  }

  #note(detail: Detail): Schedule {
    this.#read.add(detail);
    return this.#schedule;
  }
}

/** A copy of an arrival that notes when its index, which counts the earlier jobs, is read. */
export function watchJob({ id, size, grade, index }: ExactJob, read: Set<Detail>): ExactJob {
  return {
    id,
    size,
    grade,
    get index() {
      read.add("index");
      return index;
    },
  };
}
