// The fields of a row that state rules and further resources.
import { InputError } from "../../model/errors.js";
import type { JobRules, MachineRules } from "../../model/fleet.js";
import { LIMITS } from "../../model/limits.js";
import { parseNeeds } from "../../rebalance/rules/fields.js";
import { labelsIn } from "../columns/labels.js";
import { type AmountColumn, type Columns, meansNone, type Row } from "../columns/row.js";
import type { Reading } from "../reading.js";
import { detached } from "./jobs.js";

export function statesRules({ joined, resources }: Columns): boolean {
  return resources.length + joined.apart.length + joined.spread.length + joined.needs.length > 0;
}

export function jobRules(row: Row): JobRules {
  const uses = resourcesOf(row, "uses");
  const [apart, spread] = [nameOf(row, "apart"), nameOf(row, "spread")];
  const needs = [...new Set(row.parts("needs").flatMap(labelsIn))].map(detached);
  if (needs.length > 0) parseNeeds(needs);
  return {
    ...(uses && { uses }),
    ...(apart && { apart }),
    ...(spread && { spread }),
    ...(needs.length > 0 && { needs }),
  };
}

export function machineRules(row: Row, { wanted, options }: Reading): MachineRules {
  const { apart, needs } = options.placement?.columns ?? {};
  const has = resourcesOf(row, "has");
  const zone = ifReadable(wanted.zone ?? apart, () => row.text("zone")) ?? "";
  // A machine has all of its labels, so a bar only separates them.
  const listed = ifReadable(wanted.labels ?? needs, () => labelsIn(row.text("labels"))) ?? [];
  const labels = listed.flatMap((label) => label.split("|").filter(Boolean));
  if (labels.length > LIMITS.labels) throw new InputError(`there are over ${LIMITS.labels} labels.`);
  return {
    ...(has && { has }),
    ...(zone !== "" && !meansNone(zone) && { zone: detached(zone) }),
    ...(labels.length > 0 && { labels: labels.map(detached) }),
  };
}

/** A machine's row may have such a field of its own, which is at fault only if something asks for it. */
function ifReadable<Value>(isAsked: unknown, read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (isAsked || !(error instanceof InputError)) throw error;
    return undefined;
  }
}

export function resourcesOf(row: Row, wanted: "uses" | "has"): Record<string, string> | undefined {
  let amounts: Record<string, string> | undefined;
  for (const column of row.columns.resources) {
    const { name, field = wanted, isAsked } = column;
    const amount = field === wanted ? ifReadable(isAsked, () => amountOf(row, column)) : undefined;
    if (amount === undefined) continue;
    amounts ??= {};
    amounts[name] = amount;
  }
  return amounts;
}

/** kubectl prints <none> for a machine without a GPU. An unknown amount, such as "n/a", is not 0. */
function amountOf(row: Row, column: AmountColumn): string | undefined {
  const cell = row.textAt(column.at);
  return !(cell >= "0" && cell < ":") && /^(-|\\N|<?(none|null)>?)$/i.test(cell) ? "0" : row.amountAt(column);
}

/** An export's word for an empty cell would otherwise make copies of all the rows that have it. */
function nameOf(row: Row, role: "apart" | "spread"): string {
  const parts = row.parts(role);
  const isNone = (part: string): boolean =>
    part === "" || (!row.columns.dialect.isOwn && (meansNone(part) || /^(no|false)$/i.test(part)));
  return parts.every(isNone) ? "" : detached(parts.join("/"));
}
