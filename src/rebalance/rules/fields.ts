// Reads the fields in which a caller states the rules. A null, as JSON and SQL give for none, is left out.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine, JobRules } from "../../model/fleet.js";
import type { Fraction } from "../../model/fraction.js";
import { LIMITS } from "../../model/limits.js";

/** The built-in resource, of which each job uses 1. */
export const COUNT = "count";

/** The machine must have a label from each list. */
export type Needs = readonly (readonly string[])[];

export const NO_NEEDS: Needs = [];
export const NO_LABELS: ReadonlySet<string> = new Set();

/** The first rule that a job states, for whatever cannot honour it. */
export function ruleStatedBy({ uses, apart, spread, needs }: JobRules): keyof JobRules | undefined {
  if (apart != null && apart !== "") return "apart";
  if (spread != null && spread !== "") return "spread";
  if (needs != null && needs.length !== 0) return "needs";
  return uses != null && Object.keys(uses).length > 0 ? "uses" : undefined;
}

/** The value of `apart`, `spread` or `zone`. Empty means none, and a number is its text. */
export function parseName(value: unknown, field: string): string | undefined {
  if (typeof value === "string") return value || undefined;
  if (value === undefined || value === null) return undefined;
  if (Number.isFinite(value) || typeof value === "bigint") return String(value);
  throw new InputError(`${field} is ${quote(value)}. It must be a string.`);
}

export function parseNeeds(needs: unknown): Needs {
  if (needs === undefined || needs === null) return NO_NEEDS;
  return listOfLabels(needs, "needs").map((need) => {
    const choices = need.split("|").map((label) => label.trim());
    if (choices.includes("")) throw new InputError(`needs has ${quote(need)}, in which a label is empty.`);
    return choices;
  });
}

export function parseLabels(labels: unknown): ReadonlySet<string> {
  if (labels === undefined || labels === null) return NO_LABELS;
  return new Set(listOfLabels(labels, "labels").map((label) => label.trim()));
}

function listOfLabels(list: unknown, field: string): readonly string[] {
  if (!Array.isArray(list) || !list.every((label) => typeof label === "string")) {
    throw new InputError(`${field} is ${quote(list)}. It must be a list of strings, such as ["ssd"].`);
  }
  if (list.length > LIMITS.labels) throw new InputError(`${field} has over ${LIMITS.labels} labels.`);
  return list;
}

/** Hands over each amount of `uses` or `has`. */
export function eachResource(
  resources: unknown,
  field: "uses" | "has",
  take: (name: string, amount: Fraction) => void,
): void {
  if (resources === undefined || resources === null) return;
  if (typeof resources !== "object" || Symbol.iterator in resources) {
    throw new InputError(`${field} is ${quote(resources)}. It must be a plain object, such as { cpu: 2 }.`);
  }
  for (const name of Object.keys(resources)) {
    const amount = (resources as Record<string, unknown>)[name];
    if (amount === undefined || amount === null) continue;
    if (name === "size" || name === "" || (name === COUNT && field === "uses")) {
      throw new InputError(`${field} cannot name ${quote(name)}: "size" and "count" are built in.`);
    }
    take(name, parseAmount(amount, name));
  }
}

/** A limit or a zone that only some machines state is most likely a gap in the list. */
export function checkAllOrNone(
  machines: readonly Pick<FleetMachine, "name">[],
  values: readonly unknown[],
  what: string,
): void {
  const [stating, silent] = [values.findIndex((value) => value !== undefined), values.indexOf(undefined)];
  if (stating < 0 || silent < 0) return;
  const [a, b] = [stating, silent].map((at) => quote(machines[at].name));
  throw new InputError(`machine ${a} has ${what}, but ${b} has none. Give one to all or to none.`);
}
