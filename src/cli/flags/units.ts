// The units of amounts in flags, which must agree with those in the file.
import type { Unit } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { isUnit } from "../../model/log-lines.js";
import { mInColumn } from "../../read/columns/names.js";
import {
  asBinary,
  binaryText,
  parseMeasure,
  parseQuantity,
  type Quantity,
  withM,
} from "../../read/columns/quantity.js";
import { measured } from "../../read/columns/sizes.js";
import type { ReadOptions } from "../../read/reading.js";
import { caution } from "../output/warnings.js";
import type { InputFlags } from "./input.js";

/** A pair's promise, as its flag gives it. */
export interface Stated {
  readonly kind: "capacity" | "total";
  /** Undefined for "auto". */
  readonly amount?: string;
  readonly unit?: Unit | undefined;
}

type UnitFlags = Pick<InputFlags, "unit" | "binary" | "size">;

/** An amount that must count what the sizes do, by its name in a message. */
export type NamedUnit = readonly [what: string, unit: Unit | undefined];

/** The amount that a flag gives. A plain number counts what --unit says. */
export function flagAmount(text: string, flag: string, flags: UnitFlags): Quantity {
  const { unit, binary, m } = unitOptions(flags);
  const measure = unit === undefined ? undefined : parseMeasure(unit, "--unit");
  const spelt = withM(binary ? binaryText(text) : text, m ?? mInColumn(flags.size ?? ""));
  return measured(parseQuantity(spelt, flag), binary ? asBinary(measure) : measure);
}

/** What the readers are told of units. */
export function unitOptions({ unit, binary }: UnitFlags): Pick<ReadOptions, "unit" | "binary" | "m"> {
  if (isCores(unit)) return { binary, m: "milli" };
  // Seconds and bytes change no number. They name the unit of the result, which `settleUnit` sees to.
  if (isUnit(unit)) return { binary, m: unit === "seconds" ? "minutes" : undefined };
  return { unit, binary };
}

function isCores(unit = ""): boolean {
  return /^(cores?|cpus?)$/i.test(unit);
}

/** The one unit that the flags and the file agree on, if any of them names one. `others` are like "--budget". */
export function settleUnit(
  flags: InputFlags,
  inFile: Unit | undefined,
  stated?: Stated,
  others: readonly NamedUnit[] = [],
): Unit | undefined {
  const given =
    flags.unit === undefined || isCores(flags.unit) ? undefined : parseMeasure(flags.unit, "--unit").unit;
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
  if (first && !inFile && !given)
    caution(
      `sizes without a unit are read as ${first[1]}, like ${first[0]}. To confirm, add --unit ${first[1]}.`,
    );
  else if (stated?.amount && !stated.unit && inFile && !given) {
    caution(
      `--${stated.kind} ${stated.amount} has no unit, so it is read as ${inFile}. To confirm, add --unit ${inFile}.`,
    );
  }
  return first?.[1];
}
