// The options of a rebalance that can be checked before any job is read.
import { type Amount, parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { Fraction } from "../../model/fraction.js";
import {
  checkOptionNames,
  parseCount,
  parseMaxMoves,
  parseShare,
  parseTolerance,
} from "../../model/options.js";
import { WARNING_OPTIONS } from "../../model/slips.js";
import type { RebalanceOptions } from "../result.js";

export const LIMIT_NAMES = ["tolerance", "budget", "maxMoves", "level", "tolerances", "atOnce"];
const OPTION_NAMES = [
  ...["machines", "tiers", ...LIMIT_NAMES],
  ...["drain", "minSize", "maxPerMachine", "maxPerZone", "onProgress", ...WARNING_OPTIONS],
];

export interface Goal {
  readonly tolerance: Fraction;
  readonly tolerances: ReadonlyMap<string, Fraction>;
  readonly level: readonly string[] | undefined;
  readonly budget: ReturnType<typeof parseShare> | undefined;
  readonly maxMoves: number;
  readonly atOnce: number | undefined;
  readonly minSize: Fraction;
  readonly maxPerMachine: ReadonlyMap<string, number>;
  readonly maxPerZone: ReadonlyMap<string, number>;
  readonly onProgress: RebalanceOptions["onProgress"];
}

export function parseGoal(options: RebalanceOptions): Goal {
  checkOptionNames(options, OPTION_NAMES);
  const { level, budget, atOnce, onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError(`onProgress is ${quote(onProgress)}. It must be a function.`);
  }
  if (level !== undefined && !(Array.isArray(level) && level.every((name) => typeof name === "string"))) {
    throw new InputError(`level is ${quote(level)}. It must be a list of names, such as ["cpu", "count"].`);
  }
  return {
    tolerance: parseTolerance(options.tolerance),
    tolerances: byName(options.tolerances, "tolerances", (value: Amount) => parseTolerance(value)),
    level,
    budget: budget === undefined ? undefined : parseShare(budget, "budget"),
    maxMoves: parseMaxMoves(options.maxMoves),
    atOnce: atOnce === undefined ? undefined : parseCount(atOnce, "atOnce"),
    minSize: parseAmount(options.minSize === undefined ? 0 : options.minSize, "minSize"),
    maxPerMachine: byName(options.maxPerMachine, "maxPerMachine", parseCount),
    maxPerZone: byName(options.maxPerZone, "maxPerZone", parseCount),
    onProgress,
  };
}

function byName<Given, Value>(
  values: Readonly<Record<string, Given>> | undefined,
  option: string,
  parse: (value: Given, what: string) => Value,
): Map<string, Value> {
  if (values === undefined) return new Map();
  if (typeof values !== "object" || values === null || Symbol.iterator in values) {
    throw new InputError(
      `${option} is ${quote(values)}. It must be a plain object, with a value for each name.`,
    );
  }
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return new Map(given.map(([name, value]) => [name, parse(value, `${option} of ${quote(name)}`)]));
}
