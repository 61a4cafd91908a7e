export { type AuditResult, audit } from "./core/audit/audit.js";
export {
  type Bound,
  type GuaranteeOptions,
  guarantee,
  type LeastMigrationOptions,
  leastMigration,
} from "./core/guarantee.js";
export {
  type Disproof,
  formatRecord,
  type JobRecord,
  type LogRecord,
  type StartRecord,
  type SummaryRecord,
} from "./core/log.js";
export { type Optimum, type OptimumOptions, optimum } from "./core/optimum/optimum.js";
export type { SchedulerOptions } from "./core/options.js";
export { type RestoreOptions, restoreScheduler } from "./core/restore.js";
export { createScheduler, type Decision, type Placement, type Scheduler } from "./core/scheduler.js";
export type { Amount, Unit } from "./model/amount.js";
export { InputError, PolicyError } from "./model/errors.js";
export type { Fraction } from "./model/fraction.js";
export type { Grade, Job, Machine, Move } from "./model/job.js";
export type { Policy, PolicyObject, Proposal } from "./model/policy.js";
export type { ExactJob, Knowledge, PlacedJob, Schedule } from "./model/schedule.js";
export type { PolicyName } from "./policies/built-in.js";
