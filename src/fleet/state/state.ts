import { parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { LoggedMachine } from "../../model/fleet.js";
import { compare, type Fraction, fraction, toNumber } from "../../model/fraction.js";
import { weightOf } from "../../model/layout.js";
import { FULL, lower } from "../../model/levels.js";
import { LIMITS } from "../../model/limits.js";
import { parseMigration } from "../../model/options.js";
import type { ParsedRules } from "../job-rules.js";
import type { FleetStartRecord, NamedMachineRules } from "../log.js";
import {
  checkField,
  type MachineField,
  NO_RULES,
  type ParsedMachineRules,
  parseMachineRules,
} from "../machine-rules.js";
import { Account } from "./account.js";
import { Draft } from "./draft.js";
import { Ledger } from "./ledger.js";
import { ceiling } from "./levels.js";
import type { Machine } from "./machine.js";
import { findOrder } from "./order.js";
import type { Roster } from "./roster.js";

/** Everything that a live fleet's next decision depends on. A checkpoint holds all of it. */
export class State {
  ledger: Ledger;
  draft: Draft;
  readonly account: Account;
  readonly tolerance: Fraction;
  /** One more than the tolerance, rounded well down. */
  readonly slack: number;
  /** Whether the credit can always cover the reserve, which is what keeps the ceiling. */
  readonly keepsReserve: boolean;
  /** Of the last event. */
  number = 0;
  /** What the machines of this roster have been found to state: a field, or a resource of `has`. */
  #checked: { roster?: Roster; readonly fields: Set<string> } = { fields: new Set() };

  constructor(
    readonly start: FleetStartRecord,
    machines = start.machines,
    scale = 1n,
  ) {
    const migration = parseMigration(start.migration);
    this.account = new Account(migration);
    this.tolerance = parseSum(start.tolerance, "tolerance");
    this.slack = 1 - 1e-9 + toNumber(this.tolerance);
    this.keepsReserve = compare(migration, fraction(BigInt(start.tiers - 1))) >= 0;
    this.ledger = new Ledger(start.tiers, scale, start.machines[0].capacity !== undefined);
    this.draft = new Draft(this.ledger);
    this.join(machines);
  }

  get hasCapacities(): boolean {
    return this.ledger.hasCapacities;
  }

  get usesRules(): boolean {
    return this.ledger.rules !== undefined;
  }

  /** No machine may be given work that takes it above this level, unless a rule leaves no choice. */
  get hardLimit(): Fraction | undefined {
    const full = this.hasCapacities ? FULL : undefined;
    return this.keepsReserve ? lower(ceiling(this.ledger), full) : full;
  }

  get reserve(): bigint {
    return this.keepsReserve ? this.ledger.reserve : 0n;
  }

  /** The credit that the draft has left beyond the reserve. Negative if it is overdrawn. */
  get spare(): bigint {
    return this.account.credit - this.draft.moved - this.reserve;
  }

  /** Whether the draft's moves have an order that keeps the capacities and the rules. */
  get canBeOrdered(): boolean {
    return !(this.hasCapacities || this.ledger.rules?.binds) || findOrder(this.draft) !== undefined;
  }

  scaled(amount: Fraction): bigint {
    const { scale } = this.ledger;
    const scaled = this.ledger.scaled(amount);
    if (this.ledger.scale !== scale) this.account.rescale(fraction(this.ledger.scale, scale));
    return scaled;
  }

  /** Takes back a finer scale, which a job that was refused had brought. */
  restoreScale(scale: bigint): void {
    if (this.ledger.scale === scale) return;
    this.compact();
    this.account.rescale(fraction(scale, this.ledger.scale));
    this.ledger.rescale(scale);
  }

  join(joining: readonly LoggedMachine[], rules: readonly ParsedMachineRules[] = []): void {
    const { machines } = this.ledger;
    for (const [at, machine] of joining.entries()) {
      const { name, tier } = machine;
      if (machines.has(name)) throw new InputError(`machine ${quote(name)} is in the fleet already.`);
      if (machines.size >= LIMITS.machines)
        throw new InputError(`a fleet has at most ${LIMITS.machines} machines.`);
      this.ledger.addMachine(name, tier, this.scaled(weightOf(machine))).rules = rules[at] ?? NO_RULES;
    }
    this.ledger.serve([...machines.values()]);
  }

  /** Gives the machines these rules, and the others none. */
  describe(rows: readonly NamedMachineRules[]): void {
    const { ledger } = this;
    const named = new Map(rows.map((row) => [row.name, parseMachineRules(row)]));
    for (const machine of ledger.machines.values()) machine.rules = named.get(machine.name) ?? NO_RULES;
    ledger.serve(ledger.roster.machines);
  }

  /** Runs an event as one that uses rules. If it throws, a fleet that used none still uses none. */
  usingRules<Result>(work: () => Result): Result {
    if (this.usesRules) return work();
    this.ledger.useRules();
    try {
      return work();
    } catch (error) {
      this.ledger.rules = undefined;
      throw error;
    }
  }

  /** Runs `work` with these machines out of service. They come back, unless it has deleted them. */
  draining<Result>(leaving: readonly Machine[], work: () => Result): Result {
    const { ledger, draft } = this;
    const before = ledger.roster.machines;
    for (const machine of leaving) machine.isDraining = true;
    if (leaving.length > 0) ledger.serve(before.filter(({ isDraining }) => !isDraining));
    try {
      return work();
    } finally {
      draft.undo(0);
      for (const machine of leaving) machine.isDraining = false;
      if (leaving.some(({ name }) => ledger.machines.has(name))) ledger.serve(before);
    }
  }

  /** Throws unless the fleet can hold one more job, with these rules. */
  checkNew(rules: ParsedRules | undefined): void {
    if (this.ledger.count >= LIMITS.jobs) throw new InputError(`a fleet holds at most ${LIMITS.jobs} jobs.`);
    if (rules) this.checkRules(rules);
  }

  /** Throws unless the machines state what these rules ask of them. `known` is the job, if it is here already. */
  checkRules({ apart, needs, uses }: ParsedRules, known = -1): void {
    const { rules } = this.ledger;
    if (apart !== undefined) {
      this.#checkField("zone");
      const copies = rules?.copies.get(apart)?.jobs;
      if (copies && copies.length >= LIMITS.copies && !copies.includes(known))
        throw new InputError(`at most ${LIMITS.copies} jobs may share a value of apart.`);
    }
    if (needs.length > 0) this.#checkField("labels");
    let resources = rules?.resources.size ?? 0;
    for (const [resource] of uses) {
      if (!rules?.resources.has(resource) && ++resources > LIMITS.resources)
        throw new InputError(`a fleet's jobs may use at most ${LIMITS.resources} resources.`);
      this.#checkField("has", resource);
    }
  }

  #checkField(field: MachineField, resource?: string): void {
    const { roster } = this.ledger;
    if (this.#checked.roster !== roster) this.#checked = { roster, fields: new Set() };
    const key = resource === undefined ? field : `${field} ${resource}`;
    if (this.#checked.fields.has(key)) return;
    checkField(roster.machines, field, resource);
    this.#checked.fields.add(key);
  }

  machineNamed(name: string): Machine {
    const machine = this.ledger.machines.get(name);
    if (machine) return machine;
    throw new InputError(`there is no machine ${quote(name)} in the fleet.`);
  }

  jobNamed(id: string): number {
    if (typeof id !== "string")
      throw new InputError(`a job is named by its id, which is a string, not ${quote(id)}.`);
    const job = this.ledger.find(id);
    if (job >= 0) return job;
    throw new InputError(`there is no job ${quote(id)} in the fleet.`);
  }

  /** Lets go of the jobs and machines that have left. The others keep their order, so no decision changes. */
  compact(): void {
    const old = this.ledger;
    const ledger = new Ledger(old.tiers, old.scale, old.hasCapacities);
    const machines = old.roster.machines.map(({ name, tier, weight, rules }) =>
      Object.assign(ledger.addMachine(name, tier, weight), { rules }),
    );
    if (old.rules) ledger.useRules();
    for (const job of old.jobs()) {
      const machine = machines[(old.machineOf(job) as Machine).position];
      const [id, size, rules] = [old.ids.at(job), old.sizes.at(job), old.rules?.rulesOf(job)];
      ledger.hold(id, size, old.gradeOf(job), machine, old.isPinned(job), rules);
    }
    ledger.serve(machines);
    this.ledger = ledger;
    this.draft = new Draft(ledger);
  }
}
