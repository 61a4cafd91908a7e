// What a caller hands to a fleet, and gets back.
import type { Amount } from "../model/amount.js";
import type { FleetJob, FleetMachine, FleetMove, RebalanceLimits } from "../model/fleet.js";

/** Where a job is now. Its size is exact text, and its grade is at most the number of tiers. */
export interface FleetPlacement {
  readonly id: string;
  readonly size: string;
  readonly grade: number;
  readonly machine: string;
  readonly pinned: boolean;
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
