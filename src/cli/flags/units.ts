// The units of amounts in flags, which must agree with those in the file.
import type { Unit } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { isUnit } from "../../model/log-lines.js";
import { parseMeasure, parseQuantity, type Quantity } from "../../read/columns/quantity.js";
import { measured } from "../../read/columns/sizes.js";
import { caution } from "../output/warnings.js";
import type { InputFlags } from "./input.js";

/** A pair's promise, as its flag gives it. */
export interface Stated {
  readonly kind: "capacity" | "total";
  /** Undefined for "auto". */
  readonly amount?: string;
  readonly unit?: Unit | undefined;
}

/** An amount that must count what the sizes do, by its name in a message. */
export type NamedUnit = readonly [what: string, unit: Unit | undefined];

/** The amount that a flag gives. A plain number counts what --unit says. */
export function flagAmount(text: string, flag: string, { unit }: Pick<InputFlags, "unit">): Quantity {
  const measure = unit === undefined ? undefined : parseMeasure(unit, "--unit");
  return measured(parseQuantity(text, flag), isUnit(unit) ? undefined : measure);
}

/** The one unit that the flags and the file agree on, if any of them names one. `others` are like "--budget". */
export function settleUnit(
  flags: InputFlags,
  inFile: Unit | undefined,
  stated?: Stated,
  others: readonly NamedUnit[] = [],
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
  if (first && !inFile && !given) caution(`sizes without a unit are read as ${first[1]}, like ${first[0]}.`);
  else if (stated?.amount && !stated.unit && inFile && !given) {
    caution(`--${stated.kind} ${stated.amount} has no unit, so it is read as ${inFile}.`);
  }
  return first?.[1];
}
