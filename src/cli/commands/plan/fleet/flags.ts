import type { FleetFlags } from "../../../flags/fleet.js";

export interface Flags extends FleetFlags {
  readonly migration?: string;
  readonly tolerance?: string;
  readonly maxMoves?: number;
  readonly format: "table" | "jsonl" | "json" | "csv" | "moves";
  readonly state?: string;
  readonly dryRun?: boolean;
  readonly wait?: number;
  readonly report?: string;
}
