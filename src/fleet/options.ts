import { type Amount, formatAmount, type Unit } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { type LayoutOptions, parseLayout } from "../model/layout.js";
import {
  checkOptionNames,
  checkUnit,
  parseMaxMoves,
  parseMigration,
  parseTolerance,
} from "../model/options.js";
import { WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { FLEET_LOG_VERSION, type FleetStartRecord } from "./log.js";
import { namedRules, parseMachineRules } from "./machine-rules.js";

export interface FleetOptions extends LayoutOptions, WarningOptions {
  /** Each arrival earns the right to move this multiple of its size. Default: the tiers less one, and at least 1. */
  readonly migration?: Amount | undefined;
  /** How far above the bound a machine may be before anything optional moves: 0.05, which is the default, or "5%". */
  readonly tolerance?: Amount | undefined;
  /** The most optional moves that one event may make. Default: no limit. */
  readonly maxMoves?: number | undefined;
  /** Keep the machines' limits on `count` from the first job on. Otherwise they are kept once a job has a rule. */
  readonly keepLimits?: boolean | undefined;
  /** What the amounts count, for the log and reports. */
  readonly unit?: Unit | undefined;
}

export const FLEET_OPTION_NAMES = [
  "machines",
  "tiers",
  "migration",
  "tolerance",
  "maxMoves",
  "keepLimits",
  "unit",
  ...WARNING_OPTIONS,
];

/** Checks the options and writes them as a log's first record. */
export function fleetStartRecord(options: FleetOptions): FleetStartRecord {
  checkOptionNames(options, FLEET_OPTION_NAMES);
  const { maxMoves, keepLimits = false, unit } = options;
  if (typeof keepLimits !== "boolean")
    throw new InputError(`keepLimits is ${quote(keepLimits)}. It must be true or false.`);
  const layout = parseLayout(options);
  checkUnit(unit);
  const rows = Array.isArray(options.machines) ? options.machines : [];
  const machineRules = namedRules(rows.map((row) => ({ name: row.name, rules: parseMachineRules(row) })));
  return {
    type: "start",
    version: FLEET_LOG_VERSION,
    ...layout,
    migration: formatAmount(parseMigration(options.migration ?? Math.max(1, layout.tiers - 1))),
    tolerance: formatAmount(parseTolerance(options.tolerance)),
    ...(parseMaxMoves(maxMoves) < Infinity && { maxMoves }),
    ...(keepLimits && { keepLimits }),
    ...(unit && { unit }),
    ...(machineRules.length > 0 && { machineRules }),
  };
}
