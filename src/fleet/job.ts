// What a caller hands to a fleet, and gets back.
import type { Amount } from "../model/amount.js";

export interface FleetMachine {
  readonly name: string;
  /** A number, where 1 is the most capable, or a name from the option `tiers`. Default 1. */
  readonly tier?: number | string | undefined;
  /** Its share of the work, relative to the others. Default 1. */
  readonly weight?: Amount | undefined;
  /** A weight that is also a hard limit on its load. Every machine has one, or none does. */
  readonly capacity?: Amount | undefined;
}

export interface FleetJob {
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

/** Where a job is now. Its size is exact text, and its grade is at most the number of tiers. */
export interface FleetPlacement {
  readonly id: string;
  readonly size: string;
  readonly grade: number;
  readonly machine: string;
  readonly pinned: boolean;
}

export interface FleetMove {
  readonly id: string;
  readonly from: string;
  readonly to: string;
}

/** What a fleet decided. The moves are safe to carry out one at a time, in this order. */
export interface FleetChange {
  readonly moves: readonly FleetMove[];
  /** A short code for the rule that decided; docs/plan-log.md lists them. */
  readonly reason: string;
}

/** The answer to an arrival, which goes to its machine after the moves. */
export interface FleetDecision extends FleetChange {
  readonly machine: string;
}

export interface RebalanceLimits {
  /** How far above the bound a machine may stay: 0.05 or "5%". */
  readonly tolerance?: Amount | undefined;
  /** The most size that optional moves may add up to, or a share of all the work, such as "5%". */
  readonly budget?: Amount | undefined;
  /** The most optional moves. */
  readonly maxMoves?: number | undefined;
}

/** A call to a fleet, as data. A `key` is copied to the record, so that a store can recognise a retry. */
export type FleetEvent = { readonly key?: string | undefined } & (
  | ({ readonly event: "add" } & FleetJob)
  | ({ readonly event: "adopt"; readonly machine: string } & FleetJob)
  | { readonly event: "remove" | "pin" | "unpin"; readonly id: string }
  | { readonly event: "resize"; readonly id: string; readonly size: Amount }
  | ({ readonly event: "addMachine" } & FleetMachine)
  | { readonly event: "drain"; readonly name: string }
  | ({ readonly event: "rebalance" } & RebalanceLimits)
);

/** No room was found for a job. Nothing has changed. */
export class NoRoomError extends Error {
  override readonly name: string = "NoRoomError";

  constructor(
    message: string,
    /** The job that has nowhere to go. */
    readonly id: string,
    /** True if no placement has room for it; false if there may be one that the search did not find. */
    readonly proven: boolean,
  ) {
    super(message);
  }
}
