// What a caller hands to a fleet, and gets back.
import type { Amount } from "../model/amount.js";
import type { FleetJob, FleetMachine, FleetMove, MachineRow, RebalanceLimits } from "../model/fleet.js";
import type { CountedCause } from "../rebalance/result.js";

/** A job's rules, with amounts as exact text. One that it does not have is left out. */
export interface LoggedRules {
  readonly apart?: string;
  readonly spread?: string;
  readonly needs?: readonly string[];
  readonly uses?: Readonly<Record<string, string>>;
}

export interface LoggedMachineRules {
  readonly zone?: string;
  readonly labels?: readonly string[];
  readonly has?: Readonly<Record<string, string>>;
}

/** Where a job is now. Its size is exact text, and its grade is at most the number of tiers. */
export interface FleetPlacement extends LoggedRules {
  readonly id: string;
  readonly size: string;
  readonly grade: number;
  readonly machine: string;
  readonly pinned: boolean;
}

/** What a fleet decided. The moves are safe to carry out one at a time, in this order. */
export interface FleetChange {
  /** Only those of a rebalance with `atOnce` have a `wave`. */
  readonly moves: readonly (FleetMove & { readonly wave?: number })[];
  /** A short code for the rule that decided; docs/plan-log.md lists them. */
  readonly reason: string;
}

/** The answer to an arrival, which goes to its machine after the moves. */
export interface FleetDecision extends FleetChange {
  readonly machine: string;
}

/** The answer to several arrivals. After the moves, each goes to its machine. */
export interface GroupDecision extends FleetChange {
  /** In the order of the jobs. */
  readonly machines: readonly string[];
}

/** `uses` is replaced whole. */
export interface JobUpdate extends Pick<FleetJob, "id" | "uses"> {
  readonly size?: Amount | undefined;
}

export interface MachineUpdate extends Omit<FleetMachine, "tier" | "has"> {
  /** A limit that is left out stays, and null removes one. */
  readonly has?: Readonly<Record<string, Amount | null>> | undefined;
}

/** A job that breaks a rule where it is, which only a fact can bring about. */
export interface Violation {
  readonly id: string;
  readonly machine: string;
  /** "apart", "zone" or "needs". Later releases may add more. */
  readonly rule: string;
  /** What is true of the machine, to follow its name: "holds another copy". */
  readonly text: string;
}

/** A call to a fleet, as data. A `key` is copied to the record, so that a store can recognise a retry. */
export type FleetEvent = { readonly key?: string | undefined } & (
  | ({ readonly event: "add" } & FleetJob)
  | ({ readonly event: "adopt"; readonly machine: string } & FleetJob)
  | { readonly event: "remove" | "pin" | "unpin"; readonly id: string }
  | { readonly event: "resize"; readonly id: string; readonly size: Amount }
  | ({ readonly event: "addMachine" } & MachineRow)
  | { readonly event: "drain"; readonly name: string }
  | ({ readonly event: "rebalance" } & RebalanceLimits)
);

/** `FleetEvent` stays as it was released, for a program that switches on it. This one gains each new event. */
export type AnyFleetEvent =
  | FleetEvent
  | ({ readonly key?: string | undefined } & (
      | { readonly event: "addAll"; readonly jobs: readonly FleetJob[] }
      | ({ readonly event: "updateJob" } & JobUpdate)
      | ({ readonly event: "updateMachine" } & MachineUpdate)
    ));

/** No room was found for a job. Nothing has changed. */
export class NoRoomError extends Error {
  override readonly name: string = "NoRoomError";

  constructor(
    message: string,
    /** The job that has nowhere to go. */
    readonly id: string,
    /** True if no placement has room for it; false if there may be one that the search did not find. */
    readonly proven: boolean,
    /** What keeps the job off the machines, the commonest first. */
    readonly causes: readonly CountedCause[] = [],
  ) {
    super(message);
  }
}
