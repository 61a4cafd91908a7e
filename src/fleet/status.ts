import { formatAmount } from "../model/amount.js";
import type { LoggedMachine } from "../model/fleet.js";
import { type Fraction, fraction, toNumber } from "../model/fraction.js";
import { FULL } from "../model/levels.js";
import type { FleetPlacement } from "./job.js";
import type { CheckpointRecord, FleetStartRecord, FleetSummaryRecord, HeldRecord } from "./log.js";
import { ceiling, fairLevel, lowerBound, makespan } from "./state/levels.js";
import type { Machine } from "./state/machine.js";
import type { State } from "./state/state.js";

export interface MachineStatus {
  readonly name: string;
  readonly tier: number;
  /** With capacities, the weight is the capacity, and a level of 1 is full. */
  readonly weight: number;
  readonly capacity?: number;
  readonly load: number;
  readonly level: number;
  readonly jobs: number;
  readonly exact: { readonly weight: string; readonly load: string; readonly level: string };
}

/** A fleet's getters as exact text. */
export interface ExactFleetResults {
  readonly loads: readonly string[];
  readonly levels: readonly string[];
  readonly makespan: string;
  readonly lowerBound: string;
  readonly fairLevel: string;
  readonly ceiling: string;
  readonly credit: string;
  readonly added: string;
  readonly moved: string;
}

/** A fleet as it stands: everything that can be asked of it without changing it. */
export class FleetStatus {
  /** @internal */
  state: State;

  /** @internal */
  constructor(state: State) {
    this.state = state;
  }

  /** The options, as the first record of the plan log. */
  get start(): FleetStartRecord {
    return this.state.start;
  }

  /** Whether the ceiling is kept. It is when the migration factor is at least the number of tiers less one. */
  get guaranteed(): boolean {
    return this.state.guaranteed;
  }

  /** The number of the last event. */
  get number(): number {
    return this.state.number;
  }

  /** How many jobs there are now. */
  get count(): number {
    return this.state.ledger.count;
  }

  /** In order of joining, as are `loads` and `levels`. */
  get machines(): MachineStatus[] {
    const { write } = this.state.ledger;
    return this.#machines.map(({ name, tier, weight, load, exactLevel, count }) => ({
      name,
      tier,
      weight: this.#nearest(weight),
      ...(this.state.hasCapacities && { capacity: this.#nearest(weight) }),
      load: this.#nearest(load),
      level: toNumber(exactLevel),
      jobs: count,
      exact: { weight: write(weight), load: write(load), level: formatAmount(exactLevel) },
    }));
  }

  get loads(): number[] {
    return this.#machines.map(({ load }) => this.#nearest(load));
  }

  /** Each machine's load over its weight. */
  get levels(): number[] {
    return this.#machines.map(({ exactLevel }) => toNumber(exactLevel));
  }

  /** The machines that growth or adoption has left over their capacity. */
  get overCapacity(): string[] {
    return this.#machines
      .filter((machine) => this.state.hasCapacities && !machine.isWithin(FULL))
      .map(({ name }) => name);
  }

  /** The highest level. */
  get makespan(): number {
    return toNumber(makespan(this.state.ledger));
  }

  /** No placement of these jobs has a lower makespan. */
  get lowerBound(): number {
    return toNumber(lowerBound(this.state.ledger));
  }

  /** The level that the work would reach if it were liquid. */
  get fairLevel(): number {
    return toNumber(fairLevel(this.state.ledger));
  }

  /** The fair level, plus the largest job over the least weight. */
  get ceiling(): number {
    return toNumber(ceiling(this.state.ledger));
  }

  /** The size that may still be moved. */
  get credit(): number {
    return toNumber(this.#credit);
  }

  /** The size of all arrivals and growth so far. */
  get added(): number {
    return this.#nearest(this.state.account.added);
  }

  /** The size of all moves so far. */
  get moved(): number {
    return this.#nearest(this.state.account.moved);
  }

  get moveCount(): number {
    return this.state.account.moveCount;
  }

  get exact(): ExactFleetResults {
    const { ledger, account } = this.state;
    const { credit, added, moved } = account.totals(ledger.scale);
    return {
      loads: this.#machines.map(({ load }) => ledger.write(load)),
      levels: this.#machines.map(({ exactLevel }) => formatAmount(exactLevel)),
      makespan: formatAmount(makespan(ledger)),
      lowerBound: formatAmount(lowerBound(ledger)),
      fairLevel: formatAmount(fairLevel(ledger)),
      ceiling: formatAmount(ceiling(ledger)),
      credit,
      added,
      moved,
    };
  }

  machineOf(id: string): string | undefined {
    const job = this.#find(id);
    return job < 0 ? undefined : this.state.ledger.machineOf(job)?.name;
  }

  placementOf(id: string): FleetPlacement | undefined {
    const job = this.#find(id);
    return job < 0 ? undefined : this.#placement(job);
  }

  /** Where every job is now, in the order in which they were last added, adopted or resized. */
  *placements(): Generator<FleetPlacement> {
    // The ids are taken first, so that the caller may change the fleet as it goes.
    const { ledger } = this.state;
    for (const id of Array.from(ledger.jobs(), (job) => ledger.ids.at(job))) {
      const placement = this.placementOf(id);
      if (placement) yield placement;
    }
  }

  /** The plan log's last record. */
  summary(): FleetSummaryRecord {
    const { loads, makespan, lowerBound, credit, moved } = this.exact;
    const { number, count: jobs, moveCount, overCapacity } = this;
    const machines = this.#machines.map(({ name }) => name);
    return {
      type: "summary",
      number,
      jobs,
      machines,
      loads,
      makespan,
      lowerBound,
      credit,
      moved,
      moveCount,
      overCapacity,
    };
  }

  /** The whole state, as records of the plan log. */
  *checkpoint(): Generator<CheckpointRecord | HeldRecord> {
    const { ledger, account, number } = this.state;
    const totals = { jobs: ledger.count, ...account.totals(ledger.scale), scale: String(ledger.scale) };
    yield { type: "checkpoint", number, machines: this.loggedMachines(), ...totals };
    for (const job of ledger.jobs()) yield { type: "held", ...withoutFalsePin(this.#placement(job)) };
  }

  /** A plan log of the state alone, for `restoreFleet`. Past about five million jobs, write `checkpoint()` out. */
  save(): string {
    return `${[this.start, ...this.checkpoint()].map((record) => JSON.stringify(record)).join("\n")}\n`;
  }

  /** @internal */
  loggedMachines(): LoggedMachine[] {
    const kind = this.state.hasCapacities ? "capacity" : "weight";
    return this.#machines.map(({ name, tier, weight }) => ({
      name,
      tier,
      [kind]: this.state.ledger.write(weight),
    }));
  }

  get #machines(): readonly Machine[] {
    return this.state.ledger.roster.machines;
  }

  get #credit(): Fraction {
    return this.state.account.exactCredit(this.state.ledger.scale);
  }

  #find(id: string): number {
    return typeof id === "string" ? this.state.ledger.find(id) : -1;
  }

  #nearest(amount: bigint): number {
    return toNumber(fraction(amount, this.state.ledger.scale));
  }

  #placement(job: number): FleetPlacement {
    const { ledger } = this.state;
    return {
      id: ledger.ids.at(job),
      size: ledger.write(ledger.sizes.at(job)),
      grade: ledger.gradeOf(job),
      machine: (ledger.machineOf(job) as Machine).name,
      pinned: ledger.isPinned(job),
    };
  }
}

export function withoutFalsePin(placement: FleetPlacement): Omit<HeldRecord, "type"> {
  const { id, size, grade, machine, pinned } = placement;
  return pinned ? placement : { id, size, grade, machine };
}
