// Each resource of a rebalance, the size first, with what a person needs to know beyond the result's own figures.
import { type Amount, formatAmount, parseSum, type Unit } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import { compare, type Fraction, fraction, minus, over, plus, reduce, toNumber } from "../model/fraction.js";
import { byNumbers } from "../model/layout.js";
import type { Rebalanced, ResourceChange, TradeOffPoint } from "../rebalance/result.js";
import { COUNT } from "../rebalance/rules/fields.js";
import { type Gauge, gaugeOf } from "./level-words.js";
import { movedJobs, type RebalanceReport } from "./rebalance-report.js";
import { nearest } from "./words.js";

export interface Resource extends ResourceChange {
  readonly unit: Unit | undefined;
  readonly gauge: Gauge;
  /** Where the machines that stay cannot hold all the work: what they hold, and how much more it needs. */
  readonly shortfall?: { readonly room: string; readonly amount: string } | undefined;
}

/** The most that a machine holds while the moves are made, where that is more than it starts or ends with. */
export interface Peak {
  readonly resource: string;
  readonly machine: string;
  readonly load: string;
}

export type Holder = ResourceChange["machines"][number];

const ZERO = fraction(0n);
const exact = (amount: Amount): Fraction => parseSum(amount, "amount");
const add = (a: Fraction, b: Fraction): Fraction => reduce(plus(a, b));

export function resourcesOf({ result, unit, units = {} }: RebalanceReport): Resource[] {
  return (result.resources ?? [sizeAlone(result)]).map((resource, at) => {
    const { name, limited, total } = resource;
    // Drained machines have no share, and what is stranded on them is not there to be shared.
    const staying = resource.machines.filter((_, machine) => !result.machines[machine].drained);
    const shared = staying.reduce((sum, { after }) => sum + nearest(after.load), 0);
    const weights = staying.map(({ weight }) => weight);
    return {
      ...resource,
      unit: at === 0 ? unit : Object.hasOwn(units, name) ? units[name] : undefined,
      gauge: gaugeOf(limited, shared || total, weights),
      shortfall: limited ? shortfallOf(resource.exact.total, weights) : undefined,
    };
  });
}

function sizeAlone(result: Rebalanced): ResourceChange {
  const { hasCapacities, overCapacity } = result;
  return { ...result, name: "size", levelled: true, limited: hasCapacities, overLimit: overCapacity };
}

function shortfallOf(total: string, limits: readonly string[]): Resource["shortfall"] {
  const room = limits.map(exact).reduce(add, ZERO);
  if (compare(exact(total), room) <= 0) return undefined;
  return { room: formatAmount(room), amount: formatAmount(minus(exact(total), room)) };
}

function useOf({ uses }: StandingJob, resource: string): Amount {
  if (resource === COUNT) return 1;
  return (uses && Object.hasOwn(uses, resource) && uses[resource]) || 0;
}

/** The peaks that are above the level at which the fullest machine ends. In a wave, the arrivals may all come first. */
export function peaksOf(report: RebalanceReport, resources: readonly Resource[]): Peak[] {
  const { moves } = report.result;
  const jobs = resources.length > 1 ? movedJobs(report) : [];
  return resources.flatMap(({ name: resource, machines, makespan }, index) => {
    const amounts = moves.map(({ size }, at) => exact(index === 0 ? size : useOf(jobs[at], resource)));
    const loads = new Map(machines.map(({ name, before }) => [name, exact(before.load)]));
    const highest = new Map<string, Fraction>();
    let left = 0;
    for (const [at, { to, wave }] of moves.entries()) {
      const load = add(loads.get(to) as Fraction, amounts[at]);
      loads.set(to, load);
      if (compare(load, highest.get(to) ?? ZERO) > 0) highest.set(to, load);
      if (wave !== undefined && wave === moves[at + 1]?.wave) continue;
      for (; left <= at; left++) {
        const { from } = moves[left];
        loads.set(from, reduce(minus(loads.get(from) as Fraction, amounts[left])));
      }
    }
    return machines.flatMap(({ name, weight, before, after }) => {
      const peak = highest.get(name);
      if (!peak || [before, after].some(({ load }) => compare(peak, exact(load)) <= 0)) return [];
      return toNumber(peak) / nearest(weight) > makespan
        ? { resource, machine: name, load: formatAmount(peak) }
        : [];
    });
  });
}

/** The resources with each zone taken as one machine, and how many machines each zone has. */
export function zonesOf(
  result: Rebalanced,
  resources: readonly Resource[],
): { counts: number[]; byZone: Resource[] } {
  const members = new Map<string, number[]>();
  for (const [at, { zone }] of result.machines.entries()) {
    if (zone !== undefined && !members.get(zone)?.push(at)) members.set(zone, [at]);
  }
  const zones = [...members].sort(([a], [b]) => byNumbers(a, b));
  const byZone = resources.map((resource) => {
    const machines = zones.map(([name, list]) => {
      const sum = (at: readonly number[], part: (machine: Holder) => string): Fraction =>
        at.map((index) => exact(part(resource.machines[index]))).reduce(add, ZERO);
      const standing = (when: "before" | "after"): Holder["after"] => {
        // What a drained machine could hold is of no use afterwards.
        const kept = list.filter((at) => when === "before" || !result.machines[at].drained);
        const load = sum(list, (machine) => machine[when].load);
        const room = sum(kept.length > 0 ? kept : list, ({ weight }) => weight);
        const level = formatAmount(room.numerator === 0n ? ZERO : over(load, room));
        const jobs = list.reduce((count, at) => count + result.machines[at][when].jobs, 0);
        return { load: formatAmount(load), level, jobs };
      };
      const weight = formatAmount(sum(list, ({ weight }) => weight));
      return { name, weight, before: standing("before"), after: standing("after") };
    });
    return { ...resource, machines };
  });
  return { counts: zones.map(([, list]) => list.length), byZone };
}

export function makespanAt({ makespan, makespans }: TradeOffPoint, { name }: Pick<Resource, "name">): number {
  return makespans?.[name] ?? makespan;
}
