// Several resources side by side, before and after a rebalance: by machine, by zone, and for the whole fleet.
import { counted, numeral } from "../../model/count.js";
import type { Tiers } from "../../model/layout.js";
import type { Rebalanced } from "../../rebalance/result.js";
import { compactPercent, drainedTag, type Gauge, levelPercent } from "../../show/level-words.js";
import { fullestOf, measureOf, resourceVerdict } from "../../show/resource-words.js";
import { type Holder, type Resource, zonesOf } from "../../show/resources.js";
import { nearest, shortId } from "../../show/words.js";
import { bar } from "./bars.js";
import { alignedPercent, change, stripsOf } from "./machine-table.js";
import { table } from "./terminal.js";

/** With more machines or zones than this, only a few get a row. */
const MOST_ROWS = 24;
const FEW_ROWS = 12;
/** So that a line fits a terminal, further resources go in a table below, and bars need fewer still. */
const MOST_ABREAST = 4;
const MOST_WITH_BARS = 2;
const STRIP_MARKS = 48;

const figure = (level: number, gauge: Gauge): string => compactPercent(alignedPercent(level, gauge));

export function machineMatrix(result: Rebalanced, resources: readonly Resource[], tiers: Tiers): string[] {
  const { machines } = result;
  const hasZones = machines[0]?.zone !== undefined;
  const labelsOf = (at: number): string[] => {
    const { name, tier, zone, before, after } = machines[at];
    const tag = drainedTag(machines[at]);
    return [
      `  ${shortId(name)}${tag ? ` (${tag})` : ""}`,
      ...(hasZones ? [shortId(zone ?? "")] : []),
      ...(tiers.tiers > 1 ? [tiers.tierNames?.[tier - 1] ?? `${tier}`] : []),
      change([before, after].map(({ jobs }) => numeral(jobs))),
    ];
  };
  const header = ["Machine", ...(hasZones ? ["Zone"] : []), ...(tiers.tiers > 1 ? ["Tier"] : []), "Jobs"];
  const drained = [...machines.keys()].filter((at) => machines[at].drained).slice(0, 3);
  const lines = matrix(header, labelsOf, resources, drained, "machine");
  return machines.length > MOST_ROWS ? [...lines, "", ...profiles(resources)] : lines;
}

export function zoneMatrix(result: Rebalanced, resources: readonly Resource[]): string[] {
  const { counts, byZone } = zonesOf(result, resources);
  if (counts.length < 2) return [];
  const labelsOf = (at: number): string[] => [
    `  ${shortId(byZone[0].machines[at].name)}`,
    numeral(counts[at]),
  ];
  return ["", ...matrix(["Zone", "Machines"], labelsOf, byZone, [], "zone")];
}

function matrix(
  header: readonly string[],
  labelsOf: (at: number) => string[],
  resources: readonly Resource[],
  notable: readonly number[],
  noun: string,
): string[] {
  const count = resources[0].machines.length;
  const shown = count > MOST_ROWS ? extremes(resources, notable) : [...resources[0].machines.keys()];
  const labels = table([[""], header, ...shown.map(labelsOf)], `${"l".repeat(header.length - 1)}r`);
  const lines: string[] = [];
  for (let first = 0; first < resources.length; first += MOST_ABREAST) {
    const columns = resources
      .slice(first, first + MOST_ABREAST)
      .map((resource) => columnOf(resource, shown, resources.length <= MOST_WITH_BARS));
    const rows = labels.map((label, row) => [label, ...columns.map((column) => ` ${column[row]}`)]);
    lines.push(...(first > 0 ? [""] : []), ...table(rows, "l".repeat(rows[0].length)));
  }
  const more = `… and ${counted(count - shown.length, `more ${noun}`)}. The rows above are extremes; --report FILE shows them all.`;
  return count > shown.length ? [...lines, more] : lines;
}

/** A resource's heading, its header, and a line for each of these machines. */
function columnOf(resource: Resource, shown: readonly number[], hasBars: boolean): string[] {
  const { machines, gauge, makespan } = resource;
  const full = Math.max(gauge.whole, makespan);
  const cell = ({ weight }: Holder, { load, level }: Holder["after"]): string =>
    weight !== "0" ? figure(nearest(level), gauge) : load === "0" ? "-" : "over";
  const rows = shown.map((at) => {
    const machine = machines[at];
    const drawn = hasBars && machine.weight !== "0";
    const level = Math.min(nearest(machine.after.level), full);
    return [
      cell(machine, machine.before),
      cell(machine, machine.after),
      drawn ? bar(level, full, gauge.hasCapacities ? 1 : undefined, 10) : "",
    ];
  });
  return [
    `${shortId(resource.name)}, ${measureOf(resource)}`,
    ...table([["Before", "After"], ...rows], "rrl"),
  ];
}

/** The fullest and emptiest of each resource in turn, before and after, and then the next in line. */
function extremes(resources: readonly Resource[], notable: readonly number[]): number[] {
  const ranked = (when: "before" | "after"): number[][] =>
    resources.map(({ machines }) => {
      const levels = machines.map((machine) => nearest(machine[when].level));
      return [...levels.keys()].sort((a, b) => levels[b] - levels[a]);
    });
  const [before, after] = [ranked("before"), ranked("after")];
  const picked = new Set(notable);
  for (let depth = 0; picked.size < FEW_ROWS; depth++) {
    for (const order of before) picked.add(order[depth]);
    for (const order of before) picked.add(order[order.length - 1 - depth]);
    for (const order of after) picked.add(order[depth]);
  }
  const rows = new Set([...picked].slice(0, FEW_ROWS));
  return before[0].filter((at) => rows.has(at));
}

function profiles(resources: readonly Resource[]): string[] {
  const count = resources[0].machines.length;
  const step = Math.ceil(count / STRIP_MARKS);
  const rows = resources.flatMap(({ name, machines, gauge }) => {
    const having = machines.filter(({ weight }) => weight !== "0");
    if (having.length === 0) return [];
    const views = (["before", "after"] as const).map((when) =>
      having.map((held) => nearest(held[when].level)),
    );
    return stripsOf(views, step).map(({ strip, ends }, view) => [
      view === 0 ? `  ${shortId(name)}` : "",
      ["before", "after"][view],
      strip,
      ends.map(({ level }) => levelPercent(level, gauge)).join(" down to "),
    ]);
  });
  const each = step > 1 ? `every ${step}` : "each";
  return [`All ${numeral(count)} machines, fullest first, with a mark for ${each}:`, ...table(rows, "llll")];
}

/** The fullest machine in each resource. */
export function resourceSummary(result: Rebalanced, resources: readonly Resource[]): string[] {
  const rows = resources.map((resource) => {
    const { name, gauge, levelled, makespanBefore, makespan, lowerBound } = resource;
    return [
      `${shortId(name)}, ${measureOf(resource)}`,
      figure(makespanBefore, gauge),
      makespanBefore > 0 ? `(${shortId(fullestOf(resource, result, "before"))})` : "",
      figure(makespan, gauge),
      makespan > 0 ? `(${shortId(fullestOf(resource, result, "after"))})` : "",
      levelled && !resource.shortfall ? figure(lowerBound, gauge) : "",
      resourceVerdict(resource),
    ];
  });
  return table([["Fullest machine", "Before", "", "After", "", "Ideal"], ...rows], "lrlrlrl");
}
