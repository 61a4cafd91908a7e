// How one resource fares in a rebalance, in words, for the terminal and the page.
import { counted } from "../model/count.js";
import type { Rebalanced } from "../rebalance/result.js";
import { COUNT } from "../rebalance/rules/fields.js";
import { highest, levelPercent, showLevel, showShare, showTimes } from "./level-words.js";
import type { Peak, Resource } from "./resources.js";
import { nearest, showAmount } from "./words.js";

type When = "before" | "after";

/** The machine with the highest level. A drained one counts only before. */
export function fullestOf({ machines }: Resource, result: Rebalanced, when: When): string {
  const levelOf = (at: number): number =>
    when === "after" && result.machines[at].drained ? -1 : nearest(machines[at][when].level);
  return machines[highest([...machines.keys()], levelOf)].name;
}

export function countOverLimit({ machines, limited }: Resource, when: When): number {
  if (!limited) return 0;
  return machines.filter((machine) => nearest(machine[when].load) > nearest(machine.weight)).length;
}

/** What its percentages are of. */
export function measureOf({ limited }: Pick<Resource, "limited">): string {
  return limited ? "% full" : "% of share";
}

/** Such as "within 5% of the ideal". */
export function resourceVerdict(resource: Resource): string {
  const { levelled, withinTolerance, overLimit, makespan, lowerBound, exact } = resource;
  if (resource.shortfall) return "cannot fit";
  if (overLimit.length > 0) return `${counted(overLimit.length, "machine")} still over the limit`;
  if (!levelled) return resource.limited ? "within every limit; not levelled" : "not levelled";
  if (makespan <= lowerBound) return "at the ideal";
  const tolerance = showShare(exact.tolerance);
  return withinTolerance
    ? `within ${tolerance} of the ideal`
    : `${showTimes(makespan / lowerBound)} times the ideal, outside the tolerance of ${tolerance}`;
}

/** Where one resource is all there is, it needs no name. */
export function shortfallInWords({ name, unit, exact, shortfall }: Resource, isNamed: boolean): string[] {
  if (!shortfall) return [];
  const [total, room, amount] = [exact.total, shortfall.room, shortfall.amount].map((part) =>
    showAmount(part, unit),
  );
  const need = `the jobs need ${total}${isNamed ? ` of ${name}` : ""}`;
  return [`the work cannot fit: ${need} and the machines that stay have ${room}, which is ${amount} short`];
}

/** Within a limit a peak is safe, so one that rises by less than this share of the limit is not worth a line. */
const SLIGHT_RISE = 0.02;

/** The highest of a resource's peaks. */
export function peakInWords(resource: Resource, all: readonly Peak[], isNamed: boolean): string[] {
  const { name, unit, gauge, limited } = resource;
  if (name === COUNT && !limited) return [];
  const machines = new Map(resource.machines.map((machine) => [machine.name, machine]));
  const peaks = all.flatMap((peak) => {
    const machine = peak.resource === name && machines.get(peak.machine);
    if (!machine) return [];
    const level = nearest(peak.load) / nearest(machine.weight);
    const rise = level - Math.max(nearest(machine.before.level), nearest(machine.after.level));
    return limited && rise < SLIGHT_RISE ? [] : { ...machine, load: peak.load, level };
  });
  if (peaks.length === 0) return [];
  const top = highest(peaks, ({ level }) => level);
  if (limited) {
    const level = `${showLevel(top.level, gauge)}${isNamed ? ` in ${name}` : ""}`;
    const [from, to] = [top.before, top.after].map(({ level }) => levelPercent(nearest(level), gauge));
    return [`${top.name} is ${level} for a time, on its way from ${from} to ${to}`];
  }
  const [load, before, after] = [top, top.before, top.after].map(({ load }) => showAmount(load, unit));
  const held = `${load}${isNamed ? ` of ${name}` : ""}`;
  return [
    `${top.name} holds ${held} for a time, on its way from ${before} to ${after}; check that it has the room`,
  ];
}
