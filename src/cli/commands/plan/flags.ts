// The flags of `plan` that mean the same on two machines and on a fleet.
import { InputError } from "../../../model/errors.js";
import { parseMigration, parseTolerance } from "../../../model/options.js";
import type { InputFlags } from "../../flags/input.js";
import { checkDifferentFiles } from "../../input/files.js";

export interface PlanFlags extends InputFlags {
  readonly migration?: string;
  readonly tolerance?: string;
  readonly format: "table" | "jsonl" | "json" | "csv" | "moves";
  readonly report?: string;
  readonly state?: string;
  readonly dryRun?: boolean;
  readonly wait?: number;
}

/** Bad flags are refused before any input is waited for. */
export function checkFlags(file: string, flags: PlanFlags): void {
  parseMigration(flags.migration);
  parseTolerance(flags.tolerance);
  checkDifferentFiles(file, flags);
  if (flags.dryRun && flags.state === undefined) {
    throw new InputError("--dry-run goes with --state. Without that, nothing is stored anyway.");
  }
}
