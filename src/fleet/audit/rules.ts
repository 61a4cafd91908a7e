// The placement rules of docs/rebalance.md, stated a second time, on the auditor's own books.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, minus, plus, reduce } from "../../model/fraction.js";
import type { LoggedMachineRules, LoggedRules } from "../job.js";
import type { Job, Machine, Stated } from "./entries.js";

const [NOTHING, ONE] = [fraction(0n), fraction(1n)];

export function statedBy(
  grade: number,
  { apart, spread, needs = [], uses = {} }: LoggedRules,
): Stated | undefined {
  const amounts = Object.entries(uses).map(([name, amount]) => [name, parseAmount(amount, name)] as const);
  if (!apart && !spread && needs.length + amounts.length === 0) return undefined;
  const choices = needs.map((need) => need.split("|"));
  if (choices.flat().includes("") || amounts.some(([name]) => ["", "size", "count"].includes(name)))
    throw new InputError("a job has an empty label, or uses a resource that is built in.");
  return {
    apart: apart || undefined,
    spread: spread || undefined,
    needs: choices,
    uses: new Map(amounts),
    kind: JSON.stringify([grade, needs]),
  };
}

export function usedOn(machine: Machine, resource: string): Fraction {
  return resource === "count" ? fraction(BigInt(machine.jobs)) : (machine.used.get(resource) ?? NOTHING);
}

/** What the job takes of each further resource, and of the count. */
export function demandOf({ stated }: Job): [string, Fraction][] {
  return [...(stated?.uses ?? []), ["count", ONE]];
}

export function isOver(machine: Machine, resource: string, amount: Fraction): boolean {
  return compare(amount, machine.limits?.get(resource) ?? amount) > 0;
}

export function mayUse({ grade, stated }: Job, { tier, isDraining, labels = [] }: Machine): boolean {
  const hasLabels = stated?.needs.every((choices) => choices.some((label) => labels.includes(label))) ?? true;
  return tier <= grade && !isDraining && hasLabels;
}

/** The jobs with one value of `spread`: how many, how many on each machine, and some job of each kind. */
interface Spread {
  count: number;
  readonly on: Map<Machine, number>;
  readonly kinds: Map<string, { count: number; readonly job: Job }>;
}

interface Usable {
  readonly machines: number;
  readonly zones: number;
  readonly weight: bigint;
}

export class RuleBooks {
  /** Whether an event so far has used a rule. */
  areUsed = false;
  /** The jobs that have a rule. An arrival is not among them while the moves before it are made. */
  readonly jobs = new Set<Job>();
  readonly #copies = new Map<string, Job[]>();
  readonly #spreads = new Map<string, Spread>();
  /** These hold until a machine changes. */
  readonly #usable = new Map<string, Usable>();
  readonly #asked = new Set<string>();
  #limitsCount: boolean | undefined;

  constructor(readonly machines: ReadonlyMap<string, Machine>) {}

  get bind(): boolean {
    return this.areUsed && (this.jobs.size > 0 || this.limitsCount);
  }

  get limitsCount(): boolean {
    this.#limitsCount ??= this.#inService.some(({ limits }) => limits?.has("count"));
    return this.#limitsCount;
  }

  machinesChanged(): void {
    this.#usable.clear();
    this.#asked.clear();
    this.#limitsCount = undefined;
  }

  describe(machine: Machine, { zone, labels, has }: LoggedMachineRules): void {
    Object.assign(machine, { zone, labels, has, limits: limitsIn(has) });
    this.machinesChanged();
  }

  /** A zone, or a limit that the job uses, has to be on every machine or on none. */
  checkAsked({ id, stated }: Job): void {
    const ask = (what: string, states: (machine: Machine) => boolean): void => {
      if (this.#asked.has(what)) return;
      if (new Set(this.#inService.map(states)).size > 1)
        throw new InputError(`job ${quote(id)} asks for ${what}, which only some machines have.`);
      this.#asked.add(what);
    };
    if (stated?.apart) ask("a zone", ({ zone }) => zone !== undefined);
    for (const resource of stated?.uses.keys() ?? []) {
      ask(`a limit on ${quote(resource)}`, ({ name, limits }) => {
        if (limits) return limits.has(resource);
        throw new InputError(`the limits of ${quote(name)} are not amounts.`);
      });
    }
  }

  /** A job that is on no machine begins to count, or with -1 ceases to. */
  count(job: Job, change: 1 | -1): void {
    if (!job.stated) return;
    const { apart, spread, kind } = job.stated;
    if (change > 0) this.jobs.add(job);
    else this.jobs.delete(job);
    if (apart) {
      const copies = [...this.#othersOf(job), ...(change > 0 ? [job] : [])];
      if (copies.length > 0) this.#copies.set(apart, copies);
      else this.#copies.delete(apart);
    }
    if (!spread) return;
    const group: Spread = this.#spreads.get(spread) ?? { count: 0, on: new Map(), kinds: new Map() };
    const alike = group.kinds.get(kind) ?? { count: 0, job };
    group.count += change;
    alike.count += change;
    if (alike.count > 0) group.kinds.set(kind, alike);
    else group.kinds.delete(kind);
    if (group.count > 0) this.#spreads.set(spread, group);
    else this.#spreads.delete(spread);
  }

  /** The job comes to the machine, or with -1 leaves it. */
  put(job: Job, machine: Machine, change: 1 | -1): void {
    for (const [resource, amount] of job.stated?.uses ?? [])
      machine.used.set(resource, reduce((change > 0 ? plus : minus)(usedOn(machine, resource), amount)));
    const on = this.#spreadOf(job)?.on;
    on?.set(machine, (on.get(machine) ?? 0) + change);
  }

  /** The rules that the job would break by staying on this machine. */
  brokenOn(job: Job, machine: Machine): string[] {
    const others = this.#othersOf(job);
    const zones = this.#zonesWith(job, machine);
    return [
      ...(machine.isDraining ? ["drained"] : []),
      ...(mayUse(job, { ...machine, isDraining: false }) ? [] : ["needs"]),
      ...(others.some((other) => other.machine === machine) ? ["apart"] : []),
      ...(zones && zones.there > zones.most && zones.inUse < zones.least ? ["zone"] : []),
    ];
  }

  get violations(): number {
    return [...this.jobs].filter((job) => this.brokenOn(job, job.machine as Machine).length > 0).length;
  }

  isRequired(job: Job, to: Machine): boolean {
    if (!job.machine) return true;
    if (!job.stated) return job.machine.isDraining;
    const broken = this.brokenOn(job, job.machine);
    return broken.length > 0 && broken.some((rule) => !this.brokenOn(job, to).includes(rule));
  }

  /** Why the job may not go to the machine now, if it may not. The books see to its capacity. */
  objection(job: Job, to: Machine, isRequired: boolean): string | undefined {
    if (to.isDraining) return "is draining";
    if (!mayUse(job, to)) return "lacks a label that it needs";
    if (this.#othersOf(job).some(({ machine }) => machine === to)) return "holds another copy";
    const from = job.machine;
    const zones = from?.zone === to.zone ? undefined : this.#zonesWith(job, to);
    if (zones && zones.there > zones.most)
      return `is in a zone that may hold only ${zones.most} of the copies`;
    if (zones && from && zones.inUse < Math.min(zones.least, this.#zonesWith(job, from)?.inUse ?? 0))
      return `leaves the copies in fewer than ${zones.least} zones`;
    if (!isRequired && this.#hasShare(job, to)) return "has its share of the jobs spread with it";
    const lacking = demandOf(job).find(
      ([resource, amount]) =>
        amount.numerator > 0n && isOver(to, resource, plus(usedOn(to, resource), amount)),
    );
    return lacking && `it takes over its limit on ${quote(lacking[0])}`;
  }

  /** How many more copies the job has than machines that any of them may use. */
  copiesTooMany(job: Job): number {
    const copies = [job, ...this.#othersOf(job)];
    return copies.length - this.#usableBy(copies).machines;
  }

  get #inService(): Machine[] {
    return [...this.machines.values()].filter(({ isDraining }) => !isDraining);
  }

  #othersOf(job: Job): Job[] {
    const apart = job.stated?.apart;
    return apart ? (this.#copies.get(apart) ?? []).filter((copy) => copy !== job) : [];
  }

  #spreadOf({ stated }: Job): Spread | undefined {
    return stated?.spread ? this.#spreads.get(stated.spread) : undefined;
  }

  /** With the job on this machine: the copies in its zone and the zones in use, and the limit on each. */
  #zonesWith(job: Job, { zone }: Machine): Record<"there" | "most" | "inUse" | "least", number> | undefined {
    const others = this.#othersOf(job);
    const { zones } = others.length > 0 ? this.#usableBy([job, ...others]) : { zones: 0 };
    if (zones === 0) return undefined;
    const taken = [zone, ...others.map(({ machine }) => machine?.zone)];
    return {
      there: taken.filter((other) => other === zone).length,
      most: Math.ceil(taken.length / zones),
      inUse: new Set(taken.filter((other) => other !== undefined)).size,
      least: Math.min(taken.length, zones),
    };
  }

  #hasShare(job: Job, machine: Machine): boolean {
    const group = this.#spreadOf(job);
    if (!group) return false;
    const { weight } = this.#usableBy([...group.kinds.values()].map(({ job }) => job));
    return BigInt(group.on.get(machine) ?? 0) * weight >= BigInt(group.count) * machine.weight;
  }

  #usableBy(jobs: readonly Job[]): Usable {
    const kinds = new Map(jobs.map((job) => [job.stated?.kind ?? job.grade, job]));
    const key = String([...kinds.keys()].sort());
    const known = this.#usable.get(key);
    if (known) return known;
    const all = this.#inService;
    const machines = all.filter((machine) => [...kinds.values()].some((job) => mayUse(job, machine)));
    const usable = {
      machines: machines.length,
      zones: all.every(({ zone }) => zone) ? new Set(machines.map(({ zone }) => zone)).size : 0,
      weight: machines.reduce((sum, { weight }) => sum + weight, 0n),
    };
    this.#usable.set(key, usable);
    return usable;
  }
}

/** Undefined if they cannot be read, which is no fault until a job asks. */
function limitsIn(has: LoggedMachineRules["has"] = {}): Map<string, Fraction> | undefined {
  if (Object.hasOwn(has, "size") || Object.hasOwn(has, "")) return undefined;
  try {
    return new Map(Object.entries(has).map(([name, amount]) => [name, parseAmount(amount, name)]));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
