// What the page draws a fleet from, whether it is live or being rebalanced. Text amounts are exact.

import type { Unit } from "../../../model/amount.js";
import type { Tiers } from "../../../model/layout.js";
import type { Gauge } from "../../../show/level-words.js";

export interface Standing {
  readonly load: string;
  readonly level: number;
  readonly jobs: number;
}

export interface MachineRow {
  readonly name: string;
  readonly tier: number;
  readonly zone?: string | undefined;
  readonly weight: string;
  /** As it is, or before and after. */
  readonly standings: readonly Standing[];
  /** A word beside its name, such as "drained". */
  readonly tag?: string | undefined;
}

/** One resource of the machines, at one moment or at two. */
export interface Board {
  readonly name: string;
  readonly machines: readonly MachineRow[];
  readonly tiers: Tiers;
  readonly unit: Unit | undefined;
  readonly gauge: Gauge;
  /** The lower bound on the makespan. A resource that is not levelled, or cannot fit, has none. */
  readonly ideal: number | undefined;
  readonly tolerance: string;
}

export interface JobRow {
  readonly id: string;
  readonly size: string;
  readonly machine: string | undefined;
  readonly notes: readonly string[];
}
