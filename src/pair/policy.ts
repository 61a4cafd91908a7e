import type { Amount } from "../model/amount.js";
import type { Fraction } from "../model/fraction.js";
import type { Machine } from "./job.js";
import type { ExactJob, Knowledge, Schedule } from "./schedule.js";

/** A policy's answer to an arrival. The scheduler checks it before anything changes. */
export interface Proposal {
  readonly machine: Machine;
  /** Earlier jobs to move; the schedule's own job objects will do. `to` defaults to the other machine. */
  readonly moves?: readonly { readonly id: string; readonly to?: Machine }[];
  /** A short code for the rule that decided, kept in the plan log. */
  readonly reason?: string;
}

export type Decide = (schedule: Schedule, job: ExactJob) => Proposal;

export interface Setting {
  readonly knows: Knowledge;
  readonly migration: Fraction;
}

export interface PolicyObject {
  readonly name?: string;
  decide(schedule: Schedule, job: ExactJob): Proposal;
  /** The ratio that the policy says it never exceeds. The lab tests it; the scheduler never relies on it. */
  claim?(setting: Setting): Amount | undefined;
  /**
   * Declares that decisions do not depend on ids, on the order in which the placed jobs arrived, or on earlier
   * calls. The lab may then merge schedules that differ in nothing else.
   */
  readonly memoryless?: boolean;
}

export type Policy = Decide | PolicyObject;
