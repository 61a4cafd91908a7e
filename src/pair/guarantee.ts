import { type Amount, formatAmount, parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { type Fraction, toNumber } from "../model/fraction.js";
import { checkOptionNames } from "../model/options.js";
import { migrationFor, provedRatio } from "./policies/curve.js";
import type { Knowledge } from "./schedule.js";

export interface GuaranteeOptions {
  /** Default 1. */
  readonly migration?: Amount | undefined;
  /** Default "capacity". */
  readonly knows?: Knowledge | undefined;
}

export interface LeastMigrationOptions {
  readonly ratio: Amount;
  /** Default "capacity". */
  readonly knows?: Knowledge | undefined;
}

/** A point on the curve: a migration factor and the ratio that is proved for it. */
export interface Bound {
  readonly migration: number;
  readonly ratio: number;
  readonly exact: { readonly migration: string; readonly ratio: string };
}

export function guarantee(options: GuaranteeOptions = {}): Bound {
  checkOptionNames(options, ["migration", "knows"]);
  return boundAt(parseKnowledge(options.knows), parseAmount(options.migration ?? 1, "migration"));
}

/** The least migration whose guarantee is at most `ratio`, or undefined if no factor has one that low. */
export function leastMigration(options: LeastMigrationOptions): Bound | undefined {
  checkOptionNames(options, ["ratio", "knows"]);
  const knows = parseKnowledge(options.knows);
  const migration = migrationFor(knows, parseAmount(options.ratio, "ratio"));
  return migration && boundAt(knows, migration);
}

export function parseKnowledge(knows: unknown = "capacity"): Knowledge {
  if (knows === "capacity" || knows === "total" || knows === "nothing") return knows;
  throw new InputError(`knows is ${quote(knows)}. It must be "capacity", "total" or "nothing".`);
}

function boundAt(knows: Knowledge, migration: Fraction): Bound {
  const ratio = provedRatio({ knows, migration });
  return {
    migration: toNumber(migration),
    ratio: toNumber(ratio),
    exact: { migration: formatAmount(migration), ratio: formatAmount(ratio) },
  };
}
