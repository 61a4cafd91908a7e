// How full a fleet's machines are, in words for someone who has read no manual.

import { parseSum } from "../model/amount.js";
import { counted, numeral } from "../model/count.js";
import { toNumber } from "../model/fraction.js";
import type { Tiers } from "../model/layout.js";
import { nearest, percent } from "./words.js";

/** What a level is shown against. */
export interface Gauge {
  readonly hasCapacities: boolean;
  /** The level that shows as 100%: full, or without capacities, that of all the work spread by weight. */
  readonly whole: number;
}

export function gaugeOf(hasCapacities: boolean, total: number, weights: readonly string[]): Gauge {
  const weight = weights.reduce((sum, text) => sum + nearest(text), 0);
  return { hasCapacities, whole: hasCapacities ? 1 : weight && total / weight };
}

/** "83%". */
export function levelPercent(level: number, { hasCapacities, whole }: Gauge): string {
  // An even share is a rounded quotient, and unlike a capacity it is no limit to be just over.
  return !hasCapacities && Math.abs(level / whole - 1) < 5e-4 ? "100%" : percent(level, whole);
}

/** For a narrow column: "just under 100%" is "<100%". */
export function compactPercent(text: string): string {
  return text.replace(/^(just )?under /, "<").replace("just over ", ">");
}

/** "83% full", or "at 135% of an even share". */
export function showLevel(level: number, gauge: Gauge): string {
  const shown = levelPercent(level, gauge);
  return gauge.hasCapacities ? `${shown} full` : `at ${shown} of an even share`;
}

/** "3.17", or "1.049". Near 1 it is rounded up, so that what misses a tolerance never seems to meet it. */
export function showTimes(ratio: number): string {
  return String(ratio < 1.1 ? Math.ceil(1000 * ratio - 1e-9) / 1000 : Number(ratio.toFixed(2)));
}

/** The ideal is the lower bound on the makespan. */
export function fullestInWords(name: string, level: number, ideal: number, gauge: Gauge): string {
  const fullest = `the fullest machine (${name}) is ${showLevel(level, gauge)}`;
  if (level > ideal) return `${fullest}, ${showTimes(level / ideal)} times the ideal`;
  return level < ideal || overflows(level, gauge) ? fullest : `${fullest}, which is ideal`;
}

export function idealInWords(ideal: number, gauge: Gauge): string {
  const upshot = overflows(ideal, gauge) ? ", so the work cannot fit" : "";
  return `${showLevel(ideal, gauge).replace(/^at /, "")}: no placement gets the fullest machine lower${upshot}`;
}

function overflows(level: number, { hasCapacities }: Gauge): boolean {
  return hasCapacities && level > 1;
}

/** The row of facts that names the machines over their capacity, if any are. */
export function overCapacityFacts(names: readonly string[]): string[][] {
  return names.length > 0 ? [["Over capacity", `${counted(names.length, "machine")}: ${someOf(names)}`]] : [];
}

/** For a machine that is to be emptied: whether it was. */
export function drainedTag(machine: { drained?: boolean; after?: { jobs: number } }): string | undefined {
  if (!machine.drained) return undefined;
  return machine.after?.jobs ? "not emptied" : "drained";
}

/** An exact share, such as a tolerance: "0.05" is "5%". */
export function showShare(exact: string): string {
  return `${Number((100 * toNumber(parseSum(exact, "share"))).toPrecision(4))}%`;
}

/** "Tier 1", or "Tier 1 (gpu)". */
export function showTier(tier: number, { tierNames }: Tiers): string {
  return `Tier ${tier}${tierNames ? ` (${tierNames[tier - 1]})` : ""}`;
}

/** "a, b, c and 12 more". The names may be just the first of `count`. */
export function someOf(names: readonly string[], most = 5, count = names.length): string {
  const more = count > most ? ` and ${numeral(count - most)} more` : "";
  return `${names.slice(0, most).join(", ")}${more}`;
}

/** The first of the items with the highest level. There is at least one. */
export function highest<Item>(items: readonly Item[], levelOf: (item: Item) => number): Item {
  return items.reduce((best, item) => (levelOf(item) > levelOf(best) ? item : best));
}
