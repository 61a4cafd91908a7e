import type { FleetFlags } from "../../../flags/fleet.js";
import type { PlanFlags } from "../flags.js";

export interface Flags extends PlanFlags, FleetFlags {
  readonly maxMoves?: number;
}
