export type { Amount, Unit } from "./model/amount.js";
export { InputError, PolicyError } from "./model/errors.js";
export type { Fraction } from "./model/fraction.js";
export { type AuditResult, audit } from "./pair/audit/audit.js";
export {
  type Bound,
  type GuaranteeOptions,
  guarantee,
  type LeastMigrationOptions,
  leastMigration,
} from "./pair/guarantee.js";
export type { Grade, Job, Machine, Move } from "./pair/job.js";
export {
  type Disproof,
  formatRecord,
  type JobRecord,
  type LogRecord,
  type StartRecord,
  type SummaryRecord,
} from "./pair/log.js";
export { type Optimum, type OptimumOptions, optimum } from "./pair/optimum.js";
export type { SchedulerOptions } from "./pair/options.js";
export type { PolicyName } from "./pair/policies/built-in.js";
export type { Policy, PolicyObject, Proposal } from "./pair/policy.js";
export { type RestoreOptions, restoreScheduler } from "./pair/restore.js";
export type { ExactJob, Knowledge, PlacedJob, Schedule } from "./pair/schedule.js";
export { createScheduler, type Decision, type Placement, type Scheduler } from "./pair/scheduler.js";
