// A live fleet as the placement rules see it. The rules themselves are in src/rebalance/rules.
import type { AmountColumn } from "../../model/column.js";
import { COUNT, type Needs, NO_NEEDS } from "../../rebalance/rules/fields.js";
import { limit } from "../../rebalance/rules/limit.js";
import type { View } from "../../rebalance/rules/rule.js";
import { forbiddenBy, mayUse } from "../../rebalance/rules/rules.js";
import { shareOf } from "../../rebalance/rules/spread.js";
import type { ParsedRules, Uses } from "../job-rules.js";
import type { Machine } from "./machine.js";
import type { Roster } from "./roster.js";
import { Violations } from "./violations.js";

/** What the view reads of a ledger. */
interface Placement {
  readonly roster: Roster;
  readonly sizes: AmountColumn;
  readonly hasCapacities: boolean;
  machineOf(job: number): Machine | undefined;
  gradeOf(job: number): number;
  isPinned(job: number): boolean;
}

/** Machines in service that some jobs may use, whatever else is on them. */
interface Usable {
  readonly machines: readonly Machine[];
  readonly zones: number;
  readonly weight: bigint;
}

/** Jobs with one grade and the same needs, of which `job` is one. */
interface Kind {
  readonly job: number;
  usable?: Usable | undefined;
}

interface Copies {
  readonly jobs: number[];
  usable?: Usable | undefined;
}

interface Spread {
  count: number;
  readonly kinds: Map<Kind, number>;
  readonly on: Map<Machine, number>;
  usable?: Usable | undefined;
}

interface Entry {
  readonly rules: ParsedRules;
  readonly kind: Kind;
  copies: Copies | undefined;
  spread: Spread | undefined;
}

const NONE: readonly never[] = [];

export class RuleView implements View<Machine> {
  readonly violations = new Violations(this);
  /** How many jobs have a rule, how many have needs, and how many use each resource. */
  count = 0;
  needing = 0;
  readonly resources = new Map<string, number>();
  readonly copies = new Map<string, Copies>();
  readonly #spreads = new Map<string, Spread>();
  readonly #kinds = new Map<string | number, Kind>();
  /** By job. That of a job which has left stays, since a kind may name it. */
  readonly #entries: (Entry | undefined)[] = [];
  /** Every machine that is over a limit is among these. */
  readonly #loaded = new Set<Machine>();
  #layout = "";
  /** Whether a machine has a limit on its count of jobs. */
  limitsCount = false;

  constructor(readonly placement: Placement) {
    this.reconsider();
  }

  /** Whether any job is held to more than its grade, its pin and the capacities. If not, events ask no rule at all. */
  get binds(): boolean {
    return this.count > 0 || this.limitsCount;
  }

  /** The machines have changed, and with them what each job may use. */
  reconsider(): void {
    const { machines } = this.placement.roster;
    this.limitsCount = machines.some(({ rules }) => rules.limits.has(COUNT));
    for (const machine of machines) this.#loaded.add(machine);
    for (const sharing of [this.#kinds, this.copies, this.#spreads])
      for (const jobs of sharing.values()) jobs.usable = undefined;
    // A new weight or limit makes no job break a rule, which spares looking at them all.
    const layout = JSON.stringify(machines.map(({ slot, zone, rules }) => [slot, zone, rules.logged.labels]));
    if (layout === this.#layout) return;
    this.#layout = layout;
    for (const [job, entry] of this.#entries.entries()) if (entry) this.violations.suspect(job);
  }

  rulesOf(job: number): ParsedRules | undefined {
    return this.#entries[job]?.rules;
  }

  /** A job that is on no machine yet. */
  enter(job: number, rules: ParsedRules): void {
    const grade = this.gradeOf(job);
    const key = rules.needs.length === 0 ? grade : JSON.stringify([grade, rules.needs]);
    const kind = found(this.#kinds, key, () => ({ job }));
    while (this.#entries.length < job) this.#entries.push(undefined);
    this.#entries[job] = { rules, kind, copies: undefined, spread: undefined };
    this.setCounted(job, true);
  }

  /** Whether a job that is on no machine counts among its copies and in its spread. */
  setCounted(job: number, isCounted: boolean): void {
    const entry = this.#entries[job];
    if (!entry) return;
    const { apart, spread, needs, uses } = entry.rules;
    const change = isCounted ? 1 : -1;
    this.count += change;
    if (needs.length > 0) this.needing += change;
    for (const [name] of uses) tally(this.resources, name, change);
    if (apart !== undefined) {
      const copies = found(this.copies, apart, (): Copies => ({ jobs: [], usable: undefined }));
      if (isCounted) copies.jobs.push(job);
      else copies.jobs.splice(copies.jobs.indexOf(job), 1);
      if (copies.jobs.length === 0) this.copies.delete(apart);
      copies.usable = undefined;
      entry.copies = copies;
    }
    if (spread !== undefined) {
      const group = found(
        this.#spreads,
        spread,
        (): Spread => ({ count: 0, kinds: new Map(), on: new Map() }),
      );
      const kinds = group.kinds.size;
      group.count += change;
      tally(group.kinds, entry.kind, change);
      if (group.count === 0) this.#spreads.delete(spread);
      if (group.kinds.size !== kinds) group.usable = undefined;
      entry.spread = group;
    }
  }

  /** The job now takes room on the machine, or with -1 no longer does. */
  occupy(job: number, machine: Machine, change: 1 | -1): void {
    if (machine.rules.limits.size > 0) this.#loaded.add(machine);
    const entry = this.#entries[job];
    if (entry?.spread) tally(entry.spread.on, machine, change);
    if (entry && entry.rules.uses.length > 0) machine.use(job, entry.rules.uses, change);
  }

  /** The job has a new home, or has left the fleet. */
  settle(job: number): void {
    if (!this.#entries[job]) return;
    this.violations.suspect(job);
    for (const copy of this.copiesOf(job)) this.violations.suspect(copy);
  }

  /** The machines in service that are over a limit in `has`, in order of joining. */
  get overLimit(): readonly Machine[] {
    if (this.#loaded.size === 0) return NONE;
    for (const machine of this.#loaded)
      if (machine.position < 0 || machine.exceeded === undefined) this.#loaded.delete(machine);
    return [...this.#loaded].sort((a, b) => a.position - b.position);
  }

  /** Whether the rules let the job go there now. */
  allows(job: number, to: Machine): boolean {
    return !forbiddenBy(this, job, to);
  }

  /** The same but for the capacity, which a search sees to by itself. */
  allowsWithRoomMade(job: number, to: Machine): boolean {
    const rule = forbiddenBy(this, job, to);
    return !rule || (rule === limit && this.lacking(job, to) === "size");
  }

  /** The machines that one of the job's copies may use. */
  usableByCopies(job: number): Usable | undefined {
    const copies = this.#entries[job]?.copies;
    if (!copies) return undefined;
    copies.usable ??= this.#usableBy(copies.jobs.map((copy) => (this.#entries[copy] as Entry).kind));
    return copies.usable;
  }

  machineOf(job: number): Machine | undefined {
    return this.placement.machineOf(job);
  }

  isPinned(job: number): boolean {
    return this.placement.isPinned(job);
  }

  gradeOf(job: number): number {
    return this.placement.gradeOf(job);
  }

  needsOf(job: number): Needs {
    return this.#entries[job]?.rules.needs ?? NO_NEEDS;
  }

  usesOf(job: number): Uses {
    return this.#entries[job]?.rules.uses ?? NONE;
  }

  copiesOf(job: number): readonly number[] {
    return this.#entries[job]?.copies?.jobs ?? NONE;
  }

  zonesFor(job: number): number {
    return this.usableByCopies(job)?.zones ?? 0;
  }

  spreadOn(job: number, machine: Machine): number {
    const count = this.#entries[job]?.spread?.on.get(machine) ?? 0;
    return count > 0 && this.machineOf(job) === machine ? count - 1 : count;
  }

  spreadShare(job: number, { weight }: Machine): number {
    const group = this.#entries[job]?.spread;
    if (!group) return Infinity;
    group.usable ??= this.#usableBy([...group.kinds.keys()]);
    return shareOf(group.count, weight, group.usable.weight);
  }

  lacking(job: number, machine: Machine): string | undefined {
    const { sizes, hasCapacities } = this.placement;
    const resource = machine.lacking(this.usesOf(job));
    return resource ?? (hasCapacities && machine.load + sizes.at(job) > machine.weight ? "size" : undefined);
  }

  #usableBy(kinds: readonly Kind[]): Usable {
    const [first] = kinds;
    if (kinds.some((kind) => kind !== first)) return this.#usable([...new Set(kinds)]);
    first.usable ??= this.#usable([first]);
    return first.usable;
  }

  #usable(kinds: readonly Kind[]): Usable {
    const all = this.placement.roster.machines;
    const machines = all.filter((machine) => kinds.some(({ job }) => mayUse(this, job, machine)));
    // A fleet is given its zones one machine at a time. They count once every machine has one.
    const hasZones = all.every(({ zone }) => zone !== undefined);
    return {
      machines,
      zones: hasZones ? new Set(machines.map(({ zone }) => zone)).size : 0,
      weight: machines.reduce((sum, { weight }) => sum + weight, 0n),
    };
  }
}

function found<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = map.get(key);
  if (known) return known;
  const made = make();
  map.set(key, made);
  return made;
}

function tally<Key>(counts: Map<Key, number>, key: Key, change: number): void {
  const count = (counts.get(key) ?? 0) + change;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}
