import type { Amount } from "../../model/amount.js";
import type { FleetMove, RebalanceLimits } from "../job.js";
import type { LayoutOptions } from "../layout.js";

export interface RebalanceOptions extends RebalanceLimits {
  /** Default: the machines that the jobs name, all equal. */
  readonly machines?: LayoutOptions["machines"] | undefined;
  readonly tiers?: LayoutOptions["tiers"];
  /** Machines to empty. */
  readonly drain?: string | readonly string[] | undefined;
  /** Every job counts as at least this large, in the result's figures too. */
  readonly minSize?: Amount | undefined;
  /** Called now and then with the best makespan so far. It has no effect on the answer. */
  readonly onProgress?: ((makespan: number) => void) | undefined;
}

export interface RebalanceMove extends FleetMove {
  /** Exact text. */
  readonly size: string;
  /** Its machine is drained, or its grade forbids that machine. Such a move is outside the limits. */
  readonly required: boolean;
}

/** Amounts are exact text. With capacities, the weight is the capacity and a level of 1 is full. */
export interface MachineChange {
  readonly name: string;
  readonly tier: number;
  readonly weight: string;
  readonly drained: boolean;
  readonly before: { readonly load: string; readonly level: string; readonly jobs: number };
  readonly after: MachineChange["before"];
}

interface Figures<Value> {
  /** The highest level, before and after the moves. */
  readonly makespanBefore: Value;
  readonly makespan: Value;
  /** No placement that keeps the grades and pins has a lower makespan. */
  readonly lowerBound: Value;
  /** The size of all the jobs, of all the moves, and of the required moves among them. */
  readonly total: Value;
  readonly moved: Value;
  readonly required: Value;
  /** No plan that reaches this makespan moves less. */
  readonly leastMoved: Value;
  readonly tolerance: Value;
}

export interface Rebalanced extends Figures<number> {
  /** Safe to carry out one at a time, in this order. New jobs go to their machines afterwards. */
  readonly moves: readonly RebalanceMove[];
  /** In the order given, without the new jobs that found no room. */
  readonly placements: readonly { readonly id: string; readonly machine: string }[];
  readonly machines: readonly MachineChange[];
  readonly hasCapacities: boolean;
  /** Whether the makespan is within the tolerance of the bound. */
  readonly withinTolerance: boolean;
  /** New jobs that found no machine, and jobs that must leave theirs but are still on it. */
  readonly unplaced: readonly {
    readonly id: string;
    readonly machine?: string;
    readonly reason: "pinned" | "no-tier" | "no-room";
  }[];
  /** The machines that are still over their capacity. */
  readonly overCapacity: readonly string[];
  readonly exact: Figures<string>;
}

/** What one budget buys. `moved` includes the required moves, and `budget` does not. */
export interface TradeOffPoint {
  readonly budget: number;
  readonly moved: number;
  readonly moveCount: number;
  readonly makespan: number;
  readonly exact: { readonly budget: string; readonly moved: string; readonly makespan: string };
}
