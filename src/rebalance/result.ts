import type { Amount } from "../model/amount.js";
import type { FleetMove, RebalanceLimits } from "../model/fleet.js";
import type { LayoutOptions } from "../model/layout.js";
import type { WarningOptions } from "../model/slips.js";

export interface RebalanceOptions extends RebalanceLimits, WarningOptions {
  /** Default: the machines that the jobs name, all equal. */
  readonly machines?: LayoutOptions["machines"] | undefined;
  readonly tiers?: LayoutOptions["tiers"];
  /** Machines to empty. */
  readonly drain?: string | readonly string[] | undefined;
  /** Every job counts as at least this large, in the result's figures too. Jobs that are really small move first. */
  readonly minSize?: Amount | undefined;
  /** By value of `spread`: no move, required or not, gives a machine more of those jobs than this. */
  readonly maxPerMachine?: Readonly<Record<string, number>> | undefined;
  /** By value of `apart`: the most copies in one zone, where that is fewer than the zone rule allows. */
  readonly maxPerZone?: Readonly<Record<string, number>> | undefined;
  /** Called now and then with the best makespan so far. It has no effect on the answer. */
  readonly onProgress?: ((makespan: number) => void) | undefined;
}

export interface RebalanceMove extends FleetMove {
  /** Exact text. */
  readonly size: string;
  /** The job may not stay: its machine is drained, or it breaks a rule there. Such a move is outside the limits. */
  readonly required: boolean;
  /** With `atOnce`, from 1. The moves of a wave may run together, once those of the wave before have ended. */
  readonly wave?: number;
}

/** A rule that keeps a job off a machine. */
export interface Cause {
  /** "pinned", "drained", "grade", "needs", "apart", "zone", "spread" or "limit". Later releases may add more. */
  readonly rule: string;
  /** For "limit", the resource that has no room, which may be "size". */
  readonly resource?: string;
  /** What is true of the machine, to follow its name: "holds a copy already". */
  readonly text: string;
}

export interface CountedCause extends Cause {
  /** Each machine is counted once, under the first rule that it fails. */
  readonly machines: number;
}

/** Whether one move, made now, could take a job to this machine. */
export interface Verdict {
  readonly machine: string;
  /** The job is there now. `causes` then has the rules that it breaks by staying. */
  readonly current: boolean;
  readonly allowed: boolean;
  /** Every rule that forbids it. */
  readonly causes: readonly Cause[];
}

/** One resource across the fleet. Its `makespan` is its highest level, and a level is a load over a weight. */
export interface ResourceChange extends ResourceFigures<number> {
  readonly name: string;
  /** Otherwise it is only kept within the machines' limits, and counts as within its tolerance. */
  readonly levelled: boolean;
  /** Each machine's weight is a hard limit, so a level of 1 is full. */
  readonly limited: boolean;
  readonly withinTolerance: boolean;
  /** The machines that are still over their limit. */
  readonly overLimit: readonly string[];
  /** In the order of the fleet. Amounts are exact text, and a machine of weight 0 has level 0. */
  readonly machines: readonly Pick<MachineChange, "name" | "weight" | "before" | "after">[];
  /** Where a rule holds the lower bound above an even share: which, as a phrase. */
  readonly boundBy?: string;
  /** Where it ends beyond its tolerance: what holds it up, as a phrase. */
  readonly heldBy?: string;
  readonly exact: ResourceFigures<string>;
}

type ResourceFigures<Value> = Pick<
  Figures<Value>,
  "makespanBefore" | "makespan" | "lowerBound" | "total" | "tolerance"
>;

/** Amounts are exact text. With capacities, the weight is the capacity and a level of 1 is full. */
export interface MachineChange {
  readonly name: string;
  readonly tier: number;
  readonly weight: string;
  readonly drained: boolean;
  /** Only where copies are spread over zones. */
  readonly zone?: string;
  readonly before: { readonly load: string; readonly level: string; readonly jobs: number };
  readonly after: MachineChange["before"];
}

interface Figures<Value> {
  /** The highest level, before and after the moves. */
  readonly makespanBefore: Value;
  readonly makespan: Value;
  /** No placement that keeps the rules has a lower makespan, if what is in `unplaced` stays as it is. */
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
  /** Whether the size, and every other levelled resource, is within its tolerance of its bound. */
  readonly withinTolerance: boolean;
  /** New jobs that found no machine, and jobs that must leave theirs but are still on it. */
  readonly unplaced: readonly {
    readonly id: string;
    readonly machine?: string;
    readonly reason: "pinned" | "no-tier" | "no-room";
    /** The rule that it breaks where it is, as in a `Cause`. A new job has none. */
    readonly rule?: string;
    /** What keeps it off the other machines, the commonest first, and the same as a phrase. */
    readonly causes?: readonly CountedCause[];
    readonly why?: string;
  }[];
  /** The machines that are still over their capacity, or over another limit. */
  readonly overCapacity: readonly string[];
  /** Only where there is a further resource or a rule: "size", and then each further resource by name. */
  readonly resources?: readonly ResourceChange[];
  /** With `atOnce`: how many waves there are, and the fewest that these moves could take. */
  readonly waves?: number;
  readonly leastWaves?: number;
  readonly exact: Figures<string>;
}

/** What one budget buys. `moved` includes the required moves, and `budget` does not. */
export interface TradeOffPoint {
  readonly budget: number;
  readonly moved: number;
  readonly moveCount: number;
  readonly makespan: number;
  /** Only where a further resource is levelled: the makespan of each, and the worst ratio of any to its bound. */
  readonly makespans?: Readonly<Record<string, number>>;
  readonly worstRatio?: number;
  readonly exact: { readonly budget: string; readonly moved: string; readonly makespan: string };
}
