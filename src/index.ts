export { type AuditResult, audit } from "./either/audit.js";
export { formatRecord } from "./either/log.js";
export { optimum } from "./either/optimum.js";
export { createFleet, type Fleet } from "./fleet/fleet.js";
export {
  type AnyFleetEvent,
  type FleetChange,
  type FleetDecision,
  type FleetEvent,
  type FleetPlacement,
  type GroupDecision,
  type JobUpdate,
  type MachineUpdate,
  NoRoomError,
  type Violation,
} from "./fleet/job.js";
export type { AnyEventRecord, AnyFleetRecord, EventRecord, FleetRecord } from "./fleet/log.js";
export type { FleetOptimum, FleetOptimumOptions } from "./fleet/optimum.js";
export type { FleetOptions } from "./fleet/options.js";
export { restoreFleet } from "./fleet/restore.js";
export type { MachineStatus } from "./fleet/status.js";
export type { Amount, Unit } from "./model/amount.js";
export { InputError, PolicyError } from "./model/errors.js";
export type {
  FleetJob,
  FleetMachine,
  FleetMove,
  JobRules,
  MachineRules,
  RebalanceLimits,
  Resources,
  StandingJob,
} from "./model/fleet.js";
export type { Fraction } from "./model/fraction.js";
export type { WarningOptions } from "./model/slips.js";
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
export { explainer } from "./rebalance/explain.js";
export { rebalance } from "./rebalance/rebalance.js";
export type {
  Cause,
  CountedCause,
  MachineChange,
  Rebalanced,
  RebalanceMove,
  RebalanceOptions,
  ResourceChange,
  TradeOffPoint,
  Verdict,
} from "./rebalance/result.js";
export { tradeOff } from "./rebalance/trade-off.js";
