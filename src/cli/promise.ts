// --capacity and --total: their units, and "auto".

import type { Unit } from "../model/amount.js";
import { InputError } from "../model/errors.js";
import { isUnit } from "../model/log-lines.js";
import type { Job } from "../pair/job.js";
import type { Optimum } from "../pair/optimum.js";
import { parseMeasure, parseQuantity, type Quantity } from "../read/columns/quantity.js";
import { measured } from "../read/columns/sizes.js";
import type { InputFlags, PromiseFlags } from "./job-options.js";
import { showProgress, warn } from "./terminal.js";

export interface Stated {
  readonly kind: "capacity" | "total";
  /** Undefined for "auto". */
  readonly amount?: string;
  readonly unit?: Unit | undefined;
}

/** The amount that a flag gives. A plain number counts what --unit says. */
export function flagAmount(text: string, flag: string, { unit }: Pick<InputFlags, "unit">): Quantity {
  const measure = unit === undefined ? undefined : parseMeasure(unit, "--unit");
  return measured(parseQuantity(text, flag), isUnit(unit) ? undefined : measure);
}

export function statedPromise(flags: PromiseFlags & Pick<InputFlags, "unit">): Stated | undefined {
  const kind = flags.capacity === undefined ? "total" : "capacity";
  const text = flags[kind];
  if (text === undefined) return undefined;
  return text === "auto" ? { kind } : { kind, ...flagAmount(text, `--${kind}`, flags) };
}

/** The one unit that the flags and the file agree on, if any of them names one. `others` are like "--budget". */
export function settleUnit(
  flags: InputFlags,
  inFile: Unit | undefined,
  stated?: Stated,
  others: readonly (readonly [what: string, unit: Unit | undefined])[] = [],
): Unit | undefined {
  const given = flags.unit === undefined ? undefined : parseMeasure(flags.unit, "--unit").unit;
  const named = [
    ["the file's sizes", inFile],
    ["--unit", given],
    [`--${stated?.kind}`, stated?.unit],
    ...others,
  ].filter((entry): entry is [string, Unit] => entry[1] !== undefined);
  const [first] = named;
  const clash = named.find(([, unit]) => unit !== first[1]);
  const says = ([what, unit]: [string, Unit]): string =>
    `${what} ${what.startsWith("--") ? "is" : "are"} in ${unit}`;
  if (clash) throw new InputError(`${says(first)}, but ${says(clash)}. Use one kind of unit.`);
  if (first && !inFile && !given) warn(`sizes without a unit are read as ${first[1]}, like ${first[0]}.`);
  else if (stated?.amount && !stated.unit && inFile && !given) {
    warn(`--${stated.kind} ${stated.amount} has no unit, so it is read as ${inFile}.`);
  }
  return first?.[1];
}

/** The optimum, with a warning if the time ran out first. */
export async function hindsight(jobs: readonly Job[], timeLimit: number): Promise<Optimum> {
  const { optimum } = await import("../pair/optimum.js");
  showProgress("Looking for the optimum");
  const best = optimum(jobs, { timeLimit });
  if (!best.proven) {
    const range = `${best.exact.lowerBound} and ${best.exact.makespan}`;
    warn(`the optimum is not proven: it lies between ${range}. A longer --time-limit may settle it.`);
  }
  return best;
}
