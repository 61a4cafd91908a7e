import { type Fraction, floorTimes, max } from "../../../model/fraction.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { provedRatio, type RuleName, ruleFor } from "../curve.js";

/** The paper's constants in the schedule's units. Its capacity is 1 and its ratio is r. */
export interface Limits {
  readonly rule: RuleName;
  readonly ratio: Fraction;
  readonly capacity: bigint;
  /** 2 − r, rounded up: once machine 2 holds this much, everything else fits on machine 1. */
  readonly floor: bigint;
  /** r, rounded down: no load may pass it. */
  readonly ceiling: bigint;
}

/** With a total, the capacity for an arrival is half the total, or the job itself if that is larger. */
export function limitsFor(schedule: Schedule, job: ExactJob): Limits {
  return limitsAt(schedule, schedule.capacity ?? max((schedule.total ?? 0n) / 2n, job.size));
}

// Nearly every arrival has the limits of the one before. A schedule's migration object is its own.
let last: { readonly migration: Fraction; readonly limits: Limits } | undefined;

export function limitsAt({ migration, total }: Schedule, capacity: bigint): Limits {
  if (last?.migration !== migration || last.limits.capacity !== capacity) {
    const setting = { knows: total === undefined ? "capacity" : "total", migration } as const;
    const ratio = provedRatio(setting);
    const ceiling = floorTimes(ratio, capacity);
    const floor = 2n * capacity - ceiling;
    last = { migration, limits: { rule: ruleFor(setting), ratio, capacity, floor, ceiling } };
  }
  return last.limits;
}
