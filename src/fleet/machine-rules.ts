// A machine's zone, labels and limits. A caller's row may have such fields of its own, so what is wrong with one is
// kept back until a job's rule asks for it.
import { formatAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import type { MachineRules } from "../model/fleet.js";
import type { Fraction } from "../model/fraction.js";
import { isObject } from "../model/log-lines.js";
import {
  checkAllOrNone,
  eachResource,
  NO_LABELS,
  parseLabels,
  parseName,
} from "../rebalance/rules/fields.js";
import type { LoggedMachineRules } from "./job.js";
import type { NamedMachineRules } from "./log.js";

export type MachineField = keyof MachineRules;

export interface ParsedMachineRules {
  readonly zone: string | undefined;
  readonly labels: ReadonlySet<string>;
  readonly limits: ReadonlyMap<string, Fraction>;
  readonly logged: LoggedMachineRules;
  readonly faults: { readonly [Field in MachineField]?: string };
}

interface Described {
  readonly name: string;
  readonly rules: ParsedMachineRules;
}

export const NO_RULES: ParsedMachineRules = {
  zone: undefined,
  labels: NO_LABELS,
  limits: new Map(),
  logged: {},
  faults: {},
};

export function parseMachineRules(row: MachineRules & { readonly name: string }): ParsedMachineRules {
  if ((row.zone ?? row.labels ?? row.has) === undefined) return NO_RULES;
  const faults: { [Field in MachineField]?: string } = {};
  function read<Value>(field: MachineField, parse: (value: unknown) => Value): Value | undefined {
    try {
      return parse(row[field]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults[field] = `machine ${quote(row.name)}: ${error.message}`;
      return undefined;
    }
  }
  const zone = read("zone", (value) => parseName(value, "zone"));
  const labels = read("labels", parseLabels) ?? NO_LABELS;
  const limits = read("has", parseLimits);
  const has = limits ? [...limits].map(([name, amount]) => [name, formatAmount(amount)]) : misspelt(row.has);
  // Frozen, since callers are handed these very objects.
  const logged = {
    ...(zone !== undefined && { zone }),
    ...(labels.size > 0 && { labels: Object.freeze([...labels]) }),
    ...(has.length > 0 && { has: Object.freeze(Object.fromEntries(has)) }),
  };
  return { zone, labels, limits: limits ?? NO_RULES.limits, logged, faults };
}

function parseLimits(has: unknown): Map<string, Fraction> {
  const limits = new Map<string, Fraction>();
  eachResource(has, "has", (name, amount) => limits.set(name, amount));
  return limits;
}

/** Limits such as { memory: "64GB" } are logged as given, so that a reopened fleet too refuses to ignore them. */
function misspelt(has: unknown): string[][] {
  const stated = isObject(has) && !(Symbol.iterator in has) ? Object.entries(has) : [];
  const isOurs = stated.every(([, amount]) => ["string", "number", "bigint"].includes(typeof amount));
  return isOurs ? stated.map(([name, amount]) => [name, String(amount)]) : [];
}

/** The field `machineRules` of a log's record. */
export function namedRules(machines: readonly Described[]): NamedMachineRules[] {
  return machines.flatMap(({ name, rules: { logged } }) =>
    Object.keys(logged).length > 0 ? { name, ...logged } : [],
  );
}

/** Throws unless every machine can answer a rule that reads this field, or this resource of `has`. */
export function checkField(machines: readonly Described[], field: MachineField, resource = ""): void {
  for (const { rules } of machines) if (rules.faults[field]) throw new InputError(rules.faults[field]);
  if (field === "labels") return;
  const values = machines.map(({ rules }) => (field === "zone" ? rules.zone : rules.limits.get(resource)));
  checkAllOrNone(machines, values, field === "zone" ? "a zone" : `a limit on ${quote(resource)}`);
}
