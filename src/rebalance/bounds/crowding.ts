// Whatever the rules keep off all other machines must fit on some set of them. That bounds the level from below.
import { printable } from "../../model/errors.js";
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { ZERO } from "../../model/levels.js";
import { levelToHold } from "../../partition/multiway/bounds.js";
import type { NumberedMachine } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";
import type { Pool } from "../problem/view.js";
import { COUNT } from "../rules/fields.js";
import { needsInWords } from "../rules/needs.js";
import { countByZone } from "../rules/zone.js";
import type { Census, Repaired } from "./census.js";

export interface Bound {
  readonly level: Fraction;
  /** What holds it above an even share, if anything does. */
  readonly cause?: string;
  /** The machines that must hold too much, if they are not all. */
  readonly crowded?: readonly number[];
}

/** Machines to visit in all. Any set gives a true bound, so trying fewer can only weaken it. */
const EFFORT = 4_000_000;
const LEAST_TRIED = 16;
/** How many of the heaviest machines to leave out in turn, since each holds only one copy of a set. */
const HEAVIEST = 3;

type Candidate = readonly [name: string, has: (machine: NumberedMachine) => boolean];

export function crowding(view: Repaired, resource: Resource, census: Census): Bound {
  const machines = census.machines.map((index) => view.problem.machines[index]);
  if (machines.length === 0) return { level: ZERO };
  const pools = new Set(census.families.map(({ pool }) => pool));
  let tries = Math.max(LEAST_TRIED, EFFORT / (machines.length * (pools.size + 1) + census.families.length));
  let best: Bound = { level: levelOn(resource, census, machines, []) };
  for (const [name, has] of candidates(view, resource, census, machines)) {
    const inside = machines.filter(has);
    if (inside.length === 0 || inside.length === machines.length) continue;
    const outside = machines.filter((machine) => !has(machine));
    const level = levelOn(resource, census, inside, outside);
    if (compare(level, best.level) > 0) {
      const cause = printable(`the work that the rules keep on ${name}`);
      best = { level, cause, crowded: inside.map(({ index }) => index) };
    }
    if (--tries <= 0) break;
  }
  return best;
}

function levelOn(
  { name, weights, scale }: Resource,
  { fixed, families }: Census,
  inside: readonly NumberedMachine[],
  outside: readonly NumberedMachine[],
): Fraction {
  const elsewhere = new Map<Pool, number[]>();
  let load = inside.reduce((sum, { index }) => sum + fixed[index], 0n);
  for (const { pool, mostInZone, ranks } of families) {
    const zones = elsewhere.get(pool) ?? countByZone(outside.filter(({ index }) => pool.has[index]));
    elsewhere.set(pool, zones);
    const kept = zones.reduce((left, count) => left - Math.min(count, mostInZone), ranks.length);
    for (let rank = 0; rank < kept; rank++) load += ranks[rank];
  }
  const empty = inside.map(({ index }) => ({ tier: 1, weight: weights[index], base: 0n }));
  if (name === COUNT) return levelToHold(load, empty, scale, ZERO);
  return fraction(
    load,
    empty.reduce((sum, { weight }) => sum + weight, 0n),
  );
}

/** The likeliest first. */
function* candidates(
  view: Repaired,
  { weights }: Resource,
  { families }: Census,
  machines: readonly NumberedMachine[],
): Generator<Candidate> {
  for (const last of new Set(machines.map(({ tier }) => tier))) {
    yield [last > 1 ? `tiers 1 to ${last}` : "tier 1", ({ tier }) => tier <= last];
  }
  const named = (job: number): string =>
    view.needsOf(job).length > 0 ? `the machines with ${needsInWords(view.needsOf(job))}` : "the machines";
  for (const { sample, pool } of families) {
    if (view.needsOf(sample).length > 0) yield [named(sample), ({ index }) => pool.has[index] === 1];
  }
  const replicated = families.filter(({ ranks }) => ranks.length > 1);
  for (const [pool, job] of new Map(replicated.map(({ pool, sample }) => [pool, sample]))) {
    const members = machines.filter(({ index }) => pool.has[index]);
    const within = (name: string, has: Candidate[1]): Candidate => [
      `${named(job)} ${name}`,
      (machine) => pool.has[machine.index] === 1 && has(machine),
    ];
    const heaviest = members.sort((a, b) => Number(weights[b.index] - weights[a.index])).slice(0, HEAVIEST);
    for (const [at] of heaviest.entries()) {
      const left = heaviest.slice(0, at + 1);
      yield within(
        `other than ${left.map(({ name }) => name).join(", ")}`,
        (machine) => !left.includes(machine),
      );
    }
    for (const own of new Set(members.map(({ zone }) => zone))) {
      if (own === undefined) continue;
      yield within(`in zone ${own}`, ({ zone }) => zone === own);
      yield within(`outside zone ${own}`, ({ zone }) => zone !== own);
    }
  }
}
