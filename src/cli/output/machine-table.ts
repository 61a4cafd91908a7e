// A fleet's machines as bars, grouped by tier, for a person.

import type { Unit } from "../../model/amount.js";
import { counted, numeral } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import type { Tiers } from "../../model/layout.js";
import { drainedTag, type Gauge, levelPercent, showTier } from "../../show/level-words.js";
import { nearest, shortId, showAmount } from "../../show/words.js";
import { bar } from "./bars.js";
import { table } from "./terminal.js";

/** Amounts are exact text. */
export interface Standing {
  readonly load: string;
  readonly level: string;
  readonly jobs: number;
}

export interface MachineRow {
  readonly name: string;
  readonly tier: number;
  readonly weight: string;
  readonly drained?: boolean;
  readonly zone?: string | undefined;
  /** As it is, or before and after. */
  readonly standings: readonly Standing[];
}

interface Measured extends MachineRow {
  readonly levels: readonly number[];
}

/** With more machines than this, a large tier gives rows only to its extremes, and a small bar to each. */
export const MOST_MACHINES = 100;
const LARGE_TIER = 12;
const EXTREMES = 3;
const STRIP = { marks: "▁▂▃▄▅▆▇█", width: 80, most: 1500 };

export function machineTable(
  rows: readonly MachineRow[],
  tiers: Tiers,
  gauge: Gauge,
  unit: Unit | undefined,
): string[] {
  if (rows.length === 0) return ["The fleet has no machines."];
  const machines = rows.map((row) => ({ ...row, levels: row.standings.map(({ level }) => nearest(level)) }));
  const full = machines.reduce((most, { levels }) => Math.max(most, ...levels), gauge.whole);
  const groups = Array.from({ length: tiers.tiers }, (_, at) => {
    const all = machines.filter(({ tier }) => tier === at + 1);
    return { all, shown: rows.length > MOST_MACHINES && all.length > LARGE_TIER ? extremes(all) : all };
  });
  const [header, ...lines] = columns(
    groups.flatMap(({ shown }) => shown),
    full,
    gauge,
    unit,
  );
  return [
    header,
    ...groups.flatMap(({ all, shown }, at) => [
      ...(tiers.tiers > 1
        ? [printable(`${showTier(at + 1, tiers)}: ${counted(all.length, "machine")}`)]
        : []),
      ...lines.splice(0, shown.length),
      ...(shown.length < all.length ? strips(all, gauge) : []),
    ]),
  ];
}

function columns(
  machines: readonly Measured[],
  full: number,
  gauge: Gauge,
  unit: Unit | undefined,
): string[] {
  const { hasCapacities } = gauge;
  const views = machines[0].levels.length > 1 ? ["Before", "After"] : [""];
  const hasWeights = hasCapacities || machines.some(({ weight }) => weight !== "1");
  const zoned = machines[0].zone === undefined ? [] : ["Zone"];
  const header = [
    "Machine",
    ...zoned,
    ...views.flatMap((view) => [view, hasCapacities ? "Full" : "Of share"]),
    "Load",
    ...(hasWeights ? [hasCapacities ? "Capacity" : "Weight"] : []),
    "Jobs",
  ];
  const cells = machines.map(({ name, weight, drained, zone = "", levels, standings }) => [
    `  ${shortId(name)}${drained ? ` (${drainedTag({ drained, after: standings.at(-1) })})` : ""}`,
    ...zoned.map(() => shortId(zone)),
    ...levels.flatMap((level) => [
      bar(level, full, hasCapacities ? 1 : undefined, views.length > 1 ? 12 : 30),
      alignedPercent(level, gauge),
    ]),
    change(standings.map(({ load }) => showAmount(load, unit))),
    ...(hasWeights ? [showAmount(weight, hasCapacities ? unit : undefined)] : []),
    change(standings.map(({ jobs }) => numeral(jobs))),
  ]);
  return table([header, ...cells], `l${"l".repeat(zoned.length)}${"lr".repeat(views.length)}rrr`);
}

/** Always with a decimal, so that a column of them lines up. */
export function alignedPercent(level: number, gauge: Gauge): string {
  return levelPercent(level, gauge).replace(/^([\d,]+)%/, "$1.0%");
}

export function change(values: readonly string[]): string {
  return [...new Set(values)].join(" → ");
}

function fullestFirst(machines: readonly Measured[], view: number): Measured[] {
  return machines.toSorted((a, b) => b.levels[view] - a.levels[view]);
}

function extremes(machines: readonly Measured[]): Measured[] {
  const picked = machines[0].levels.flatMap((_, view) => {
    const sorted = fullestFirst(machines, view);
    return [...sorted.slice(0, EXTREMES), ...sorted.slice(-EXTREMES)];
  });
  const drained = machines.filter(({ drained }) => drained).slice(0, EXTREMES);
  return fullestFirst([...new Set([...picked, ...drained])], 0);
}

function strips(machines: readonly Measured[], gauge: Gauge): string[] {
  const step = Math.ceil(machines.length / STRIP.most);
  const views = machines[0].levels.map((_, view) => machines.map(({ levels }) => levels[view]));
  return stripsOf(views, step).flatMap(({ strip, ends }, view) => {
    const when = views.length > 1 ? [" before", " after"][view] : "";
    const range = ends.map(({ level, mark }) => `${levelPercent(level, gauge)} (${mark})`).join(" down to ");
    const each = step > 1 ? `every ${step}` : "each";
    return [
      `  All ${numeral(machines.length)}${when}, from ${range}, with a mark for ${each}:`,
      ...(strip.match(new RegExp(`.{1,${STRIP.width}}`, "g")) ?? []).map((line) => `  ${line}`),
    ];
  });
}

interface Strip {
  readonly strip: string;
  readonly ends: readonly { readonly level: number; readonly mark: string }[];
}

/** A character for every `step` levels, fullest first. Heights span only their range, or level machines would look alike. */
export function stripsOf(views: readonly (readonly number[])[], step: number): Strip[] {
  const { marks } = STRIP;
  const sorted = views.map((levels) => levels.toSorted((a, b) => b - a));
  const high = Math.max(...sorted.map((levels) => levels[0]));
  const low = Math.min(...sorted.map((levels) => levels[levels.length - 1]));
  const markOf = (level: number): string =>
    marks[Math.round((marks.length - 1) * (high > low ? (level - low) / (high - low) : 0.5))];
  return sorted.map((levels) => ({
    strip: levels.flatMap((level, at) => (at % step === 0 ? markOf(level) : [])).join(""),
    ends: [levels[0], levels[levels.length - 1]].map((level) => ({ level, mark: markOf(level) })),
  }));
}
