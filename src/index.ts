export { type AuditResult, audit } from "./core/audit.js";
export { formatRecord } from "./core/log.js";
export { optimum } from "./core/optimum.js";
export { createFleet, type Fleet } from "./fleet/fleet.js";
export {
  type FleetChange,
  type FleetDecision,
  type FleetEvent,
  type FleetJob,
  type FleetMachine,
  type FleetMove,
  type FleetPlacement,
  NoRoomError,
  type RebalanceLimits,
  type StandingJob,
} from "./fleet/job.js";
export type { EventRecord, FleetRecord } from "./fleet/log.js";
export type { FleetOptimum, FleetOptimumOptions } from "./fleet/optimum/optimum.js";
export type { FleetOptions } from "./fleet/options.js";
export { rebalance } from "./fleet/rebalance/rebalance.js";
export type {
  MachineChange,
  Rebalanced,
  RebalanceMove,
  RebalanceOptions,
  TradeOffPoint,
} from "./fleet/rebalance/result.js";
export { tradeOff } from "./fleet/rebalance/trade-off.js";
export { restoreFleet } from "./fleet/restore.js";
export type { MachineStatus } from "./fleet/status.js";
export type { Amount, Unit } from "./model/amount.js";
export { InputError, PolicyError } from "./model/errors.js";
export type { Fraction } from "./model/fraction.js";
export {
  type Bound,
  type GuaranteeOptions,
  guarantee,
  type LeastMigrationOptions,
  leastMigration,
} from "./pair/guarantee.js";
export type { Grade, Job, Machine, Move } from "./pair/job.js";
export type {
  Disproof,
  JobRecord,
  LogRecord,
  StartRecord,
  SummaryRecord,
} from "./pair/log.js";
export type { Optimum, OptimumOptions } from "./pair/optimum.js";
export type { SchedulerOptions } from "./pair/options.js";
export type { PolicyName } from "./pair/policies/built-in.js";
export type { Policy, PolicyObject, Proposal } from "./pair/policy.js";
export { type RestoreOptions, restoreScheduler } from "./pair/restore.js";
export type { ExactJob, Knowledge, PlacedJob, Schedule } from "./pair/schedule.js";
export { createScheduler, type Decision, type Placement, type Scheduler } from "./pair/scheduler.js";
