import type { Fraction } from "../model/fraction.js";
import type { Grade, Machine } from "./job.js";

/** What is known in advance. */
export type Knowledge = "capacity" | "total" | "nothing";

/** A job as a policy sees it. */
export interface ExactJob {
  readonly id: string;
  readonly size: bigint;
  readonly grade: Grade;
  /** Its position in order of arrival, from 0. */
  readonly index: number;
}

export interface PlacedJob extends ExactJob {
  readonly machine: Machine;
}

/**
 * A policy's read-only view of the schedule, just before an arrival is placed.
 *
 * Every amount is a bigint: the user's amount times `scale`. The scale grows when a finer size arrives, so
 * read amounts afresh on each call. Ordinary jobs of positive size are *movable*. They are ordered by falling
 * size, and then by arrival.
 */
export interface Schedule {
  readonly scale: bigint;
  readonly migration: Fraction;
  /** @internal */
  readonly tolerance: Fraction;
  readonly capacity: bigint | undefined;
  readonly total: bigint | undefined;
  /** Whether the capacity or total has proved too small, counting the arrival. */
  readonly disproved: boolean;
  /** The grade-1 part of machine 1's load. */
  readonly restrictedLoad: bigint;
  /** The size of the largest placed job of either grade, or 0. */
  readonly largestSize: bigint;
  load(machine: Machine): bigint;
  /** @internal How many jobs of size 0 the machine holds. */
  emptyJobs(machine: Machine): number;
  /** The total size that this arrival may move. */
  budget(job: ExactJob): bigint;
  /** Every placed job, in order of arrival. */
  jobs(): PlacedJob[];
  /** Every movable job on the machine, in order. */
  largestFirst(machine: Machine): PlacedJob[];
  /** The first movable job of size at most `atMost`, after the job `after`. Logarithmic time. */
  largest(machine: Machine, atMost?: bigint, after?: ExactJob): PlacedJob | undefined;
  /** The last movable job of size at least `atLeast`. Logarithmic time. */
  smallest(machine: Machine, atLeast?: bigint): PlacedJob | undefined;
}
