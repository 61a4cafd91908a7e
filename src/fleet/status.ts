import { formatAmount } from "../model/amount.js";
import type { LoggedMachine } from "../model/fleet.js";
import { type Fraction, fraction, toNumber } from "../model/fraction.js";
import { FULL } from "../model/levels.js";
import type { Rule } from "../rebalance/rules/rule.js";
import { brokenBy, causeOf } from "../rebalance/rules/rules.js";
import type { FleetPlacement, Violation } from "./job.js";
import { writeRules } from "./job-rules.js";
import {
  type CheckpointRecord,
  type DescribedMachine,
  type FleetStartRecord,
  type FleetSummaryRecord,
  type HeldRecord,
  type LoggedJob,
  RULED_SCALE,
} from "./log.js";
import { namedRules } from "./machine-rules.js";
import { ceiling, fairLevel, lowerBound, makespan } from "./state/levels.js";
import type { Machine } from "./state/machine.js";
import type { RuleView } from "./state/rule-view.js";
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
  /** These are there once the fleet uses rules, for a machine that has them. Amounts are exact text. */
  readonly zone?: string;
  readonly labels?: readonly string[];
  readonly has?: Readonly<Record<string, string>>;
  /** How much its jobs take of each further resource. */
  readonly used?: Readonly<Record<string, string>>;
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

  /** Whether the ceiling is kept now. That needs a migration factor of at least the tiers less one, and no rule. */
  get guaranteed(): boolean {
    return this.state.keepsReserve && !this.state.ledger.rules?.binds;
  }

  /** Whether any event so far has used a rule, `addAll`, `updateJob` or `updateMachine`. */
  get usesRules(): boolean {
    return this.state.usesRules;
  }

  /** The jobs that break a rule where they are, oldest first. Each event repairs those that it can. */
  get violations(): Violation[] {
    const { rules, ids } = this.state.ledger;
    return (rules?.violations.jobs ?? []).map((job) => {
      const view = rules as RuleView;
      const machine = view.machineOf(job) as Machine;
      const { rule, text } = causeOf(brokenBy(view, job) as Rule, view, job, machine);
      return { id: ids.at(job), machine: machine.name, rule, text };
    });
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
    const { write, rules } = this.state.ledger;
    const resources = [...(rules?.resources.keys() ?? [])].sort();
    return this.#machines.map((machine) => {
      const { name, tier, weight, load, exactLevel, count } = machine;
      const used = resources.map((resource) => [resource, formatAmount(machine.used(resource))]);
      return {
        name,
        tier,
        weight: this.#nearest(weight),
        ...(this.state.hasCapacities && { capacity: this.#nearest(weight) }),
        load: this.#nearest(load),
        level: toNumber(exactLevel),
        jobs: count,
        ...(rules && machine.rules.logged),
        ...(used.length > 0 && { used: Object.fromEntries(used) }),
        exact: { weight: write(weight), load: write(load), level: formatAmount(exactLevel) },
      };
    });
  }

  get loads(): number[] {
    return this.#machines.map(({ load }) => this.#nearest(load));
  }

  /** Each machine's load over its weight. */
  get levels(): number[] {
    return this.#machines.map(({ exactLevel }) => toNumber(exactLevel));
  }

  /** The machines that a fact, such as growth or adoption, has left over their capacity or a limit in `has`. */
  get overCapacity(): string[] {
    const { hasCapacities, usesRules } = this.state;
    return this.#machines
      .filter((machine) => (hasCapacities && !machine.isWithin(FULL)) || (usesRules && machine.exceeded))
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
    const violations = this.state.ledger.rules?.violations.count;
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
      ...(violations && { violations }),
    };
  }

  /** The whole state, as records of the plan log. */
  *checkpoint(): Generator<CheckpointRecord | HeldRecord> {
    const { ledger, account, number } = this.state;
    const scale = `${this.usesRules ? RULED_SCALE : ""}${ledger.scale}`;
    const totals = { jobs: ledger.count, ...account.totals(ledger.scale), scale };
    const machineRules = namedRules(this.#machines);
    // Without the field, a reader takes the machines' rules from the start record.
    const isStated = machineRules.length > 0 || this.start.machineRules || this.usesRules;
    yield {
      type: "checkpoint",
      number,
      machines: this.loggedMachines(),
      ...totals,
      ...(isStated && { machineRules }),
    };
    for (const job of ledger.jobs()) yield { type: "held", ...loggedJob(this.#placement(job)) };
  }

  /** A plan log of the state alone, for `restoreFleet`. Past about five million jobs, write `checkpoint()` out. */
  save(): string {
    return `${[this.start, ...this.checkpoint()].map((record) => JSON.stringify(record)).join("\n")}\n`;
  }

  /** @internal */
  loggedMachines(): LoggedMachine[] {
    return this.#machines.map((machine) => this.#logged(machine));
  }

  /** @internal With their zones, labels and limits. */
  describedMachines(): DescribedMachine[] {
    return this.#machines.map(({ name }) => this.describedMachine(name));
  }

  /** @internal */
  describedMachine(name: string): DescribedMachine {
    const machine = this.state.machineNamed(name);
    return { ...this.#logged(machine), ...machine.rules.logged };
  }

  /** @internal The same as `placements`, all at once. */
  allPlacements(): FleetPlacement[] {
    return Array.from(this.state.ledger.jobs(), (job) => this.#placement(job));
  }

  #logged({ name, tier, weight }: Machine): LoggedMachine {
    return {
      name,
      tier,
      [this.state.hasCapacities ? "capacity" : "weight"]: this.state.ledger.write(weight),
    };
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
    const rules = ledger.rules?.rulesOf(job);
    const placement = {
      id: ledger.ids.at(job),
      size: ledger.write(ledger.sizes.at(job)),
      grade: ledger.gradeOf(job),
      machine: (ledger.machineOf(job) as Machine).name,
      pinned: ledger.isPinned(job),
    };
    return rules ? Object.assign(placement, writeRules(rules)) : placement;
  }
}

export function loggedJob(placement: FleetPlacement): LoggedJob {
  const { id, size, grade, machine, pinned, apart, spread, needs, uses } = placement;
  if (pinned) return placement;
  if (!(apart || spread || needs || uses)) return { id, size, grade, machine };
  const { pinned: _, ...rest } = placement;
  return rest;
}
