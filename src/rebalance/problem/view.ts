// The part of the rules' view that no move changes. The search and the exact check each add where the jobs are.
import type { Needs } from "../rules/fields.js";
import type { Machine, View } from "../rules/rule.js";
import { brokenBy, mayUse } from "../rules/rules.js";
import { shareOf } from "../rules/spread.js";
import type { Group, NumberedMachine, Problem } from "./problem.js";

/** The machines that some jobs may use. */
export interface Pool {
  readonly machines: readonly NumberedMachine[];
  /** By machine, 1 if it is one of them. */
  readonly has: Uint8Array;
  readonly zones: number;
  readonly weight: bigint;
}

const NO_COPIES: readonly number[] = [];

export abstract class ProblemView implements View<NumberedMachine> {
  /** By kind, and by the several kinds of a mixed group. */
  readonly #pools: Pool[] = [];
  readonly #mixedPools = new Map<string, Pool>();
  readonly #groupPools = new Map<Group, Pool>();
  /** How many jobs of each `spread` each machine holds at the start. */
  readonly #spreadAtHome = new Map<number, number>();

  constructor(readonly problem: Problem) {
    const { spreadOf, homes } = problem;
    for (let job = 0; job < spreadOf.length; job++) {
      if (!spreadOf[job] || homes[job] < 0) continue;
      const key = this.spreadKey(job, homes[job]);
      this.#spreadAtHome.set(key, 1 + (this.#spreadAtHome.get(key) ?? 0));
    }
  }

  abstract machineOf(job: number): NumberedMachine | undefined;
  abstract spreadOn(job: number, machine: NumberedMachine): number;
  abstract lacking(job: number, machine: NumberedMachine): string | undefined;

  isPinned(job: number): boolean {
    return this.problem.pins[job] === 1;
  }

  gradeOf(job: number): number {
    return this.problem.kinds[this.problem.kindOf[job]].grade;
  }

  needsOf(job: number): Needs {
    return this.problem.kinds[this.problem.kindOf[job]].needs;
  }

  setOf(job: number): Group | undefined {
    return this.problem.setOf.length > 0 ? this.problem.setOf[job] : undefined;
  }

  spreadOf(job: number): Group | undefined {
    return this.problem.spreadOf.length > 0 ? this.problem.spreadOf[job] : undefined;
  }

  copiesOf(job: number): readonly number[] {
    return this.setOf(job)?.jobs ?? NO_COPIES;
  }

  zonesFor(job: number): number {
    const set = this.setOf(job);
    return set && this.problem.machines[0].zone !== undefined ? this.#poolOfGroup(set).zones : 0;
  }

  spreadShare(job: number, { index }: NumberedMachine): number {
    const group = this.spreadOf(job);
    if (!group) return Infinity;
    return shareOf(
      group.jobs.length,
      this.problem.resources[0].weights[index],
      this.#poolOfGroup(group).weight,
    );
  }

  maxPerZone(job: number): number | undefined {
    return this.setOf(job)?.most;
  }

  maxPerMachine(job: number): number | undefined {
    return this.spreadOf(job)?.most;
  }

  /** One number for a job's `spread` and a machine. */
  spreadKey(job: number, machine: number): number {
    return (this.spreadOf(job) as Group).index * this.problem.machines.length + machine;
  }

  spreadAtHome(job: number, machine: number): number {
    return this.#spreadAtHome.get(this.spreadKey(job, machine)) ?? 0;
  }

  /** The machine that each of these jobs starts on, if it has one. */
  homesOf(jobs: readonly number[]): NumberedMachine[] {
    return jobs.flatMap((job) => this.problem.machines[this.problem.homes[job]] ?? []);
  }

  poolOf(job: number): Pool {
    const kind = this.problem.kindOf[job];
    this.#pools[kind] ??= this.#pool([job]);
    return this.#pools[kind];
  }

  /** Whether the job has no machine, or breaks a rule where it is. */
  isAstray(job: number): boolean {
    const machine = this.machineOf(job);
    if (!machine) return true;
    return this.problem.isPlain
      ? !this.poolOf(job).has[machine.index]
      : brokenBy(this, job, machine) !== undefined;
  }

  /** The same placement, as if these jobs had no machine. */
  without(jobs: ReadonlySet<number>): View {
    const machineOf = (job: number): Machine | undefined => (jobs.has(job) ? undefined : this.machineOf(job));
    return new Proxy<View>(this, {
      get: (view, name: keyof View) => (name === "machineOf" ? machineOf : view[name]?.bind(view)),
    });
  }

  #poolOfGroup(group: Group): Pool {
    const { kinds, kindOf } = this.problem;
    if (kinds.length === 1) return this.poolOf(0);
    let pool = this.#groupPools.get(group);
    if (pool) return pool;
    const samples = new Map(group.jobs.map((job) => [kindOf[job], job]));
    const key = [...samples.keys()].sort().join();
    pool = samples.size === 1 ? this.poolOf(group.jobs[0]) : this.#mixedPools.get(key);
    pool ??= this.#pool([...samples.values()]);
    this.#mixedPools.set(key, pool);
    this.#groupPools.set(group, pool);
    return pool;
  }

  #pool(jobs: readonly number[]): Pool {
    const { machines: all, resources } = this.problem;
    const machines = all.filter((machine) => jobs.some((job) => mayUse(this, job, machine)));
    const has = new Uint8Array(all.length);
    for (const { index } of machines) has[index] = 1;
    const weight = machines.reduce((sum, { index }) => sum + resources[0].weights[index], 0n);
    return { machines, has, zones: new Set(machines.map(({ zone }) => zone)).size, weight };
  }
}
