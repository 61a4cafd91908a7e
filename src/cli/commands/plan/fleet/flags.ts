import type { FleetFlags } from "../../../input/fleet.js";
import type { PlanFlags } from "../flags.js";

export interface Flags extends PlanFlags, FleetFlags {
  readonly maxMoves?: number;
}
