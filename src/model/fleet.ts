// The machines and jobs that a caller describes, to `rebalance` and to a live fleet alike.
import type { Amount } from "./amount.js";

/** Amounts of further resources, by name, such as { cpu: 2 }. */
export type Resources = Readonly<Record<string, Amount>>;

/** What the rules ask of a machine. Each field is read only when a job or an option needs it. */
export interface MachineRules {
  /** A hard limit on each further resource, which is also the machine's share of it. It may be 0. */
  readonly has?: Resources | undefined;
  /** Copies are spread over the zones. Every machine has one, or none does. */
  readonly zone?: string | undefined;
  readonly labels?: readonly string[] | undefined;
}

export interface JobRules {
  /** What it takes of further resources. One that is left out counts as 0. */
  readonly uses?: Resources | undefined;
  /** Jobs that share this value are copies. They never share a machine, and are spread over the zones. */
  readonly apart?: string | undefined;
  /** No optional move gives a machine more than its share, rounded up, of the jobs that share this value. */
  readonly spread?: string | undefined;
  /** Its machine must have every one of these labels. "a|b" means either. */
  readonly needs?: readonly string[] | undefined;
}

/** A caller's row may have a `zone`, `labels` or `has` of its own, of any type, while no rule asks for it. */
export type MachineRow = FleetMachine | Omit<FleetMachine, keyof MachineRules>;

export interface FleetMachine extends MachineRules {
  readonly name: string;
  /** A number, where 1 is the most capable, or a name from the option `tiers`. Default 1. */
  readonly tier?: number | string | undefined;
  /** Its share of the work, relative to the others. Default 1. */
  readonly weight?: Amount | undefined;
  /** A weight that is also a hard limit on its load. Every machine has one, or none does. */
  readonly capacity?: Amount | undefined;
}

export interface FleetJob extends JobRules {
  readonly id: string;
  readonly size: Amount;
  /** The least capable tier that it may use, by number or name. Omitted means any. */
  readonly grade?: number | string | undefined;
  /** Once placed, it never moves. */
  readonly pinned?: boolean | undefined;
}

/** A job as it stands. One without a machine is new. */
export interface StandingJob extends FleetJob {
  readonly machine?: string | undefined;
}

export interface FleetMove {
  readonly id: string;
  readonly from: string;
  readonly to: string;
}

export interface RebalanceLimits {
  /** How far above the bound a machine may stay: 0.05 or "5%". */
  readonly tolerance?: Amount | undefined;
  /** The most size that optional moves may add up to, or a share of all the work, such as "5%". */
  readonly budget?: Amount | undefined;
  /** The most optional moves. */
  readonly maxMoves?: number | undefined;
  /** The resources to level beside size. "count" is built in. Default: every resource that a job uses. */
  readonly level?: readonly string[] | undefined;
  /** For a levelled resource, a tolerance of its own. */
  readonly tolerances?: Resources | undefined;
  /** Plan in waves, in each of which at most this many jobs leave a machine, and at most as many arrive. */
  readonly atOnce?: number | undefined;
}

/** It has a `weight` or a `capacity`, never both. */
export interface LoggedMachine {
  readonly name: string;
  readonly tier: number;
  readonly weight?: string;
  readonly capacity?: string;
}
