import { parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { LoggedMachine } from "../../model/fleet.js";
import { compare, type Fraction, fraction, toNumber } from "../../model/fraction.js";
import { weightOf } from "../../model/layout.js";
import { FULL, lower } from "../../model/levels.js";
import { LIMITS } from "../../model/limits.js";
import { parseMigration } from "../../model/options.js";
import type { FleetStartRecord } from "../log.js";
import { Account } from "./account.js";
import { Draft } from "./draft.js";
import { Ledger } from "./ledger.js";
import { ceiling } from "./levels.js";
import type { Machine } from "./machine.js";
import { sequence } from "./sequence.js";

/** Everything that a live fleet's next decision depends on. A checkpoint holds all of it. */
export class State {
  ledger: Ledger;
  draft: Draft;
  readonly account: Account;
  readonly tolerance: Fraction;
  /** One more than the tolerance, rounded well down. */
  readonly slack: number;
  readonly hasCapacities: boolean;
  /** Whether the credit can always cover the reserve, which is what keeps the ceiling. */
  readonly guaranteed: boolean;
  /** Of the last event. */
  number = 0;

  constructor(
    readonly start: FleetStartRecord,
    machines = start.machines,
    scale = 1n,
  ) {
    const migration = parseMigration(start.migration);
    this.account = new Account(migration);
    this.tolerance = parseSum(start.tolerance, "tolerance");
    this.slack = 1 - 1e-9 + toNumber(this.tolerance);
    this.hasCapacities = start.machines[0].capacity !== undefined;
    this.guaranteed = compare(migration, fraction(BigInt(start.tiers - 1))) >= 0;
    this.ledger = new Ledger(start.tiers, scale);
    this.draft = new Draft(this.ledger);
    this.join(machines);
  }

  /** No machine may be given work that takes it above this level. */
  get hardLimit(): Fraction | undefined {
    const full = this.hasCapacities ? FULL : undefined;
    return this.guaranteed ? lower(ceiling(this.ledger), full) : full;
  }

  get reserve(): bigint {
    return this.guaranteed ? this.ledger.reserve : 0n;
  }

  /** The credit that the draft has left beyond the reserve. Negative if it is overdrawn. */
  get spare(): bigint {
    return this.account.credit - this.draft.moved - this.reserve;
  }

  /** Whether the draft's moves have an order that keeps the capacities. */
  get canBeOrdered(): boolean {
    return !this.hasCapacities || sequence(this.ledger, this.draft.steps(), true) !== undefined;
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

  join(joining: readonly LoggedMachine[]): void {
    const { machines } = this.ledger;
    for (const machine of joining) {
      const { name, tier } = machine;
      if (machines.has(name)) throw new InputError(`machine ${quote(name)} is in the fleet already.`);
      if (machines.size >= LIMITS.machines)
        throw new InputError(`a fleet has at most ${LIMITS.machines} machines.`);
      this.ledger.addMachine(name, tier, this.scaled(weightOf(machine)));
    }
    this.ledger.serve([...machines.values()]);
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
    const ledger = new Ledger(old.tiers, old.scale);
    const machines = old.roster.machines.map(({ name, tier, weight }) =>
      ledger.addMachine(name, tier, weight),
    );
    for (const job of old.jobs()) {
      const machine = machines[(old.machineOf(job) as Machine).position];
      ledger.hold(old.ids.at(job), old.sizes.at(job), old.gradeOf(job), machine, old.isPinned(job));
    }
    ledger.serve(machines);
    this.ledger = ledger;
    this.draft = new Draft(ledger);
  }
}
