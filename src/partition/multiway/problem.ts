// Jobs to put on machines: exactly, for bounds and proofs, and in floating point, to steer the search.
import { type Fraction, fraction, gcd, max } from "../../model/fraction.js";
import { higher } from "../../model/levels.js";
import { rounderFor } from "../../model/rounder.js";

export interface Job {
  readonly size: bigint;
  readonly grade: number;
}

export interface Machine {
  readonly tier: number;
  readonly weight: bigint;
  /** The load that it has already. */
  readonly base: bigint;
  /** How many jobs make up that load. Default 0. */
  readonly count?: number;
}

export interface Problem {
  readonly jobs: readonly Job[];
  readonly machines: readonly Machine[];
  /** Every size is a multiple of this. */
  readonly step: bigint;
}

export interface Sketch {
  readonly sizes: Float64Array;
  readonly grades: Uint8Array;
  readonly tiers: readonly number[];
  readonly weights: readonly number[];
  readonly bases: readonly number[];
  readonly step: number;
  /** An exact level in the sketch's own units. */
  level(exact: Fraction): number;
}

export function problemOf(jobs: readonly Job[], machines: readonly Machine[]): Problem {
  let step = 0n;
  for (let at = 0; at < jobs.length && step !== 1n; at++) step = gcd(step, jobs[at].size);
  return { jobs, machines, step: step || 1n };
}

export function sketchOf({ jobs, machines, step }: Problem): Sketch {
  const bases = machines.map(({ base }) => base);
  const roundLoad = rounderFor(jobs.reduce((most, { size }) => max(most, size), bases.reduce(max)));
  const roundWeight = rounderFor(machines.map(({ weight }) => weight).reduce(max));
  // The search divides by the step and the weights, and takes a size of 0 for none.
  const load = (amount: bigint): number => (amount > 0n ? Math.max(1, roundLoad(amount)) : 0);
  const weight = (amount: bigint): number => Math.max(1, roundWeight(amount));
  const sizes = new Float64Array(jobs.length);
  const grades = new Uint8Array(jobs.length);
  for (let at = 0; at < jobs.length; at++) {
    sizes[at] = load(jobs[at].size);
    grades[at] = jobs[at].grade;
  }
  return {
    sizes,
    grades,
    tiers: machines.map((machine) => machine.tier),
    weights: machines.map((machine) => weight(machine.weight)),
    bases: bases.map(load),
    step: load(step),
    level: ({ numerator, denominator }) => load(numerator) / weight(denominator),
  };
}

export function loadsOf({ jobs, machines }: Omit<Problem, "step">, machineOf: ArrayLike<number>): bigint[] {
  const loads = machines.map(({ base }) => base);
  for (let at = 0; at < jobs.length; at++) loads[machineOf[at]] += jobs[at].size;
  return loads;
}

export function highestLevel(loads: readonly bigint[], machines: readonly Machine[]): Fraction {
  return loads.map((load, at) => fraction(load, machines[at].weight)).reduce(higher);
}

/** The indices of the jobs that have a size, largest first, and the strictest first among equals. */
export function largestFirst(jobs: readonly Job[]): number[] {
  return [...jobs.keys()]
    .filter((at) => jobs[at].size > 0n)
    .sort((a, b) => Number(jobs[b].size - jobs[a].size) || jobs[a].grade - jobs[b].grade);
}
