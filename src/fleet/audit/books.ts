import { commonScale, formatAmount, parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { LoggedMachine } from "../../model/fleet.js";
import { compare, type Fraction, floorTimes, fraction, max, reduce } from "../../model/fraction.js";
import { LIMITS } from "../../model/limits.js";
import type { FleetStartRecord, LoggedJob, NamedMachineRules } from "../log.js";
import type { Job, Machine, Stated } from "./entries.js";
import { Largest } from "./largest.js";
import { RuleBooks, statedBy } from "./rules.js";

/** For each grade, the sum of the weights that it may use and the greatest of them; and the least weight of all. */
interface Weights {
  readonly sum: bigint[];
  readonly greatest: bigint[];
  least: bigint;
}

// A Map holds at most 2^24 entries, fewer than a fleet may.
const MAP_SIZE = 2 ** 23;

/** The fleet as the log's own lines build it. Amounts are whole multiples of 1/scale. */
export class Books {
  readonly tiers: number;
  readonly hasCapacities: boolean;
  readonly migration: Fraction;
  readonly keepsReserve: boolean;
  readonly maxMoves: number;
  /** In order of joining. */
  readonly machines = new Map<string, Machine>();
  readonly rules = new RuleBooks(this.machines);
  /** Whether rules have bound after any event. */
  wereBound = false;
  /** Whether a checkpoint has left out the machines' rules, so that a later writer may know fewer than the books. */
  mayBeForgotten = false;
  scale = 1n;
  /** Of the last event. */
  number = 0;
  /** Times the migration factor's denominator, so that it is whole too. */
  credit = 0n;
  reserve = 0n;
  added = 0n;
  moved = 0n;
  moveCount = 0;
  /** By grade, where a pinned job has its machine's tier for a grade. */
  readonly work: bigint[];
  readonly largest: Largest[];
  readonly #byId = [new Map<string, Job>()];
  #weights: Weights | undefined;

  constructor(start: FleetStartRecord, machines = start.machines) {
    if (start.tiers > LIMITS.tiers) throw new InputError(`a fleet has at most ${LIMITS.tiers} tiers.`);
    if (start.machines.length === 0) throw new InputError("a fleet starts with at least one machine.");
    this.tiers = start.tiers;
    this.hasCapacities = start.machines[0].capacity !== undefined;
    this.migration = reduce(parseAmount(start.migration, "migration"));
    this.keepsReserve = compare(this.migration, fraction(BigInt(start.tiers - 1))) >= 0;
    this.maxMoves = start.maxMoves ?? Infinity;
    this.work = Array(start.tiers + 1).fill(0n);
    this.largest = this.work.map(() => new Largest());
    for (const machine of machines) this.join(machine);
    this.describe(start.machineRules ?? []);
  }

  get guaranteed(): boolean {
    return this.keepsReserve && !this.rules.bind;
  }

  get count(): number {
    return this.#byId.reduce((sum, map) => sum + map.size, 0);
  }

  get weights(): Weights {
    this.#weights ??= this.#weigh();
    return this.#weights;
  }

  get exactCredit(): Fraction {
    return fraction(this.credit, this.scale * this.migration.denominator);
  }

  /** The credit that has to be kept back. */
  get leastCredit(): bigint {
    return this.keepsReserve ? this.reserve * this.migration.denominator : 0n;
  }

  amount(scaled: bigint): Fraction {
    return fraction(scaled, this.scale);
  }

  text(scaled: bigint): string {
    return formatAmount(this.amount(scaled));
  }

  /** This may change every amount in the books, so read none before it. */
  scaled(amount: Fraction): bigint {
    this.rescale(commonScale(this.scale, amount));
    return floorTimes(amount, this.scale);
  }

  machine(name: string): Machine {
    const machine = this.machines.get(name);
    if (machine) return machine;
    throw new InputError(`there is no machine ${quote(name)} in the fleet.`);
  }

  join(logged: LoggedMachine): void {
    const { name, tier } = logged;
    const refuse = (fault: string): InputError => new InputError(`machine ${quote(name)} ${fault}.`);
    if (this.machines.has(name)) throw refuse("is in the fleet already");
    if (tier > this.tiers) throw refuse(`is in tier ${tier}, but the last is ${this.tiers}`);
    const machine = { name, tier, weight: 0n, load: 0n, jobs: 0, isDraining: false, used: new Map() };
    this.reweigh(machine, logged);
    this.machines.set(name, machine);
  }

  reweigh(machine: Machine, { weight, capacity }: LoggedMachine): void {
    const refuse = (fault: string): InputError => new InputError(`machine ${quote(machine.name)} ${fault}.`);
    const [kind, own, other] = this.hasCapacities
      ? ["capacity", capacity, weight]
      : ["weight", weight, capacity];
    if (own === undefined || other !== undefined) throw refuse(`must have a ${kind}, and only that`);
    machine.weight = this.scaled(parseAmount(own, kind));
    if (machine.weight === 0n) throw refuse(`has ${kind} 0`);
    this.#machinesChanged();
  }

  /** Gives the machines these rules, and the others none. */
  describe(rows: readonly NamedMachineRules[]): void {
    const named = new Map(rows.map((row) => [row.name, row]));
    for (const machine of this.machines.values()) this.rules.describe(machine, named.get(machine.name) ?? {});
  }

  setDraining(machines: readonly Machine[], isDraining: boolean): void {
    for (const machine of machines) machine.isDraining = isDraining;
    this.#machinesChanged();
  }

  /** It counts no longer, though its jobs have still to leave. */
  retire(machine: Machine): void {
    this.machines.delete(machine.name);
    this.setDraining([machine], true);
  }

  find(id: string): Job | undefined {
    for (const map of this.#byId) {
      const job = map.get(id);
      if (job) return job;
    }
    return undefined;
  }

  job(id: string): Job {
    const job = this.find(id);
    if (job) return job;
    throw new InputError(`there is no job ${quote(id)} in the fleet.`);
  }

  /** A job with no machine yet. */
  enter(id: string, size: bigint, grade: number, stated: Stated | undefined): Job {
    if (this.find(id)) throw new InputError(`job ${quote(id)} is in the fleet already.`);
    if (grade > this.tiers) {
      throw new InputError(`job ${quote(id)} has grade ${grade}, but the last tier is ${this.tiers}.`);
    }
    const job = {
      id,
      size,
      grade,
      stated,
      machine: undefined,
      pinned: false,
      hasLeft: false,
      namedBy: undefined,
    };
    if (this.#byId[0].size === MAP_SIZE) this.#byId.unshift(new Map());
    this.#byId[0].set(id, job);
    this.work[grade] += size;
    this.largest[grade].add(job);
    this.rules.count(job, 1);
    this.rules.areUsed ||= stated !== undefined;
    return job;
  }

  /** A job that is on its machine as a matter of fact. */
  hold(logged: LoggedJob, stated = statedBy(logged.grade, logged)): Job {
    const { id, size, grade, machine, pinned } = logged;
    const job = this.enter(id, this.scaled(parseAmount(size, "size")), grade, stated);
    this.put(job, this.machine(machine));
    this.setPinned(job, Boolean(pinned));
    return job;
  }

  put(job: Job, to: Machine | undefined): void {
    const { id, size, grade, machine: from } = job;
    if (to && to.tier > grade) {
      throw new InputError(
        `job ${quote(id)} has grade ${grade}, so it may not use ${quote(to.name)} of tier ${to.tier}.`,
      );
    }
    if (from) [from.load, from.jobs] = [from.load - size, from.jobs - 1];
    if (to) [to.load, to.jobs] = [to.load + size, to.jobs + 1];
    this.reserve += size * BigInt((from?.tier ?? grade) - (to?.tier ?? grade));
    job.machine = to;
    if (from && job.stated) this.rules.put(job, from, -1);
    if (to && job.stated) this.rules.put(job, to, 1);
  }

  setPinned(job: Job, pinned: boolean): void {
    if (pinned === job.pinned) return;
    const change = pinned ? job.size : -job.size;
    this.work[job.grade] -= change;
    this.work[(job.machine as Machine).tier] += change;
    job.pinned = pinned;
  }

  remove(job: Job): void {
    this.setPinned(job, false);
    this.put(job, undefined);
    this.work[job.grade] -= job.size;
    job.hasLeft = true;
    this.rules.count(job, -1);
    for (const map of this.#byId) map.delete(job.id);
  }

  #machinesChanged(): void {
    this.#weights = undefined;
    this.rules.machinesChanged();
  }

  #weigh(): Weights {
    const weights = { sum: this.work.map(() => 0n), greatest: this.work.map(() => 0n), least: 0n };
    for (const { tier, weight } of this.machines.values()) {
      for (let grade = tier; grade <= this.tiers; grade++) {
        weights.sum[grade] += weight;
        weights.greatest[grade] = max(weights.greatest[grade], weight);
      }
      if (weights.least === 0n || weight < weights.least) weights.least = weight;
    }
    return weights;
  }

  /** Every amount must be whole at the new scale. */
  rescale(scale: bigint): void {
    if (scale === this.scale) return;
    const growth = fraction(scale, this.scale);
    for (const largest of this.largest) largest.sweep();
    for (const map of this.#byId) for (const job of map.values()) job.size = floorTimes(growth, job.size);
    for (const machine of this.machines.values()) {
      machine.weight = floorTimes(growth, machine.weight);
      machine.load = floorTimes(growth, machine.load);
    }
    for (const grade of this.work.keys()) this.work[grade] = floorTimes(growth, this.work[grade]);
    for (const name of ["scale", "credit", "reserve", "added", "moved"] as const)
      this[name] = floorTimes(growth, this[name]);
    this.#machinesChanged();
  }
}
