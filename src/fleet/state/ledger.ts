import { amountWriter, commonScale } from "../../model/amount.js";
import { AmountColumn, Column } from "../../model/column.js";
import { type Fraction, floorTimes, fraction } from "../../model/fraction.js";
import { Ids } from "../../model/ids.js";
import { SizeOrder } from "../../model/size-order.js";
import type { ParsedRules } from "../job-rules.js";
import { Machine } from "./machine.js";
import { Roster } from "./roster.js";
import { RuleView } from "./rule-view.js";

const PINNED = 1 << 8;
const GONE = 1 << 9;
const NOWHERE = 0;

/**
 * A fleet's jobs and machines, in whole multiples of 1/scale. It checks nothing.
 *
 * A job is an index into the columns, which never changes its size or passes to another job: one that leaves is
 * only marked, and its owner makes a fresh ledger once most are. So a departure costs no search.
 */
export class Ledger {
  readonly ids = new Ids();
  readonly sizes = new AmountColumn();
  readonly machines = new Map<string, Machine>();
  roster: Roster;
  /** From the first event that uses a rule. */
  rules: RuleView | undefined;
  /** An amount at this scale as exact text in the user's units. */
  write: (amount: bigint) => string;
  /** How many jobs there are now. */
  count = 0;
  /** The size of the jobs of each grade, where a pinned job has its machine's tier for a grade. */
  readonly sizeOfGrade: bigint[];
  /** The sum over placed jobs of size × (grade − tier). */
  reserve = 0n;
  /** The fair level is at least this, rounded. Arrivals only raise it, so it need not be worked out for each. */
  fairAtLeast = 0;
  /** A grade, with the marks above. */
  readonly #traits = new Column();
  /** The slot of each job's machine, as the draft has it and as it was before. */
  readonly #places = new Column();
  readonly #homes = new Column();
  /** For a job that waits to be put in order of size: the one that came to its machine before it, plus one. */
  readonly #earlier = new Column();
  readonly #slots: (Machine | undefined)[] = [undefined];
  readonly #byGrade: SizeOrder[];
  /** For each grade: its largest job, or -1. It may have gone. */
  readonly #largest: number[];

  constructor(
    readonly tiers: number,
    public scale: bigint,
    readonly hasCapacities: boolean,
  ) {
    this.write = amountWriter(scale);
    this.roster = new Roster([], tiers);
    this.sizeOfGrade = Array(tiers + 1).fill(0n);
    this.#byGrade = this.sizeOfGrade.map(() => new SizeOrder(this.sizes));
    this.#largest = this.sizeOfGrade.map(() => -1);
  }

  useRules(): RuleView {
    this.rules ??= new RuleView(this);
    return this.rules;
  }

  /** Whether the amount is plainly whole at this scale. */
  isWhole({ denominator }: Fraction): boolean {
    return denominator === this.scale || this.scale % denominator === 0n;
  }

  /** The amount at this ledger's scale, which grows if it has to. */
  scaled(amount: Fraction): bigint {
    if (amount.denominator === this.scale) return amount.numerator;
    this.rescale(commonScale(this.scale, amount));
    return floorTimes(amount, this.scale);
  }

  /** Every amount must be whole at the new scale. */
  rescale(scale: bigint): void {
    if (scale === this.scale) return;
    const factor = fraction(scale, this.scale);
    const convert = (amount: bigint): bigint => floorTimes(factor, amount);
    for (let job = 0; job < this.sizes.length; job++) this.sizes.set(job, convert(this.sizes.at(job)));
    for (const [grade, size] of this.sizeOfGrade.entries()) this.sizeOfGrade[grade] = convert(size);
    for (const machine of this.machines.values()) {
      machine.setWeight(convert(machine.weight));
      machine.setLoad(convert(machine.load));
    }
    this.reserve = convert(this.reserve);
    this.scale = scale;
    this.write = amountWriter(scale);
    this.serve(this.roster.machines);
  }

  /** A new machine, which is not yet in service. */
  addMachine(name: string, tier: number, weight: bigint): Machine {
    const machine = new Machine(name, tier, weight, this.#slots.length);
    this.#slots.push(machine);
    this.machines.set(name, machine);
    return machine;
  }

  /** From now on, only these machines count and take work. */
  serve(machines: readonly Machine[]): void {
    for (const machine of this.roster.machines) machine.position = -1;
    this.roster = new Roster(machines, this.tiers);
    this.fairAtLeast = 0;
    this.rules?.reconsider();
  }

  /** Whether it holds on to far more jobs and machines than are still there. */
  get isStale(): boolean {
    return this.sizes.length + this.#slots.length > 3 * (this.count + this.machines.size) + 1000;
  }

  /** The size of all the jobs. */
  get total(): bigint {
    return this.sizeOfGrade.reduce((sum, size) => sum + size);
  }

  /** -1 if there is no such job now. */
  find(id: string): number {
    const job = this.ids.indexOf(id);
    return job < 0 || this.isGone(job) ? -1 : job;
  }

  /** The jobs that are there now, oldest first. */
  *jobs(): Generator<number> {
    for (let job = 0; job < this.sizes.length; job++) if (!this.isGone(job)) yield job;
  }

  gradeOf(job: number): number {
    return this.#traits.at(job) % PINNED;
  }

  isPinned(job: number): boolean {
    return (this.#traits.at(job) & PINNED) !== 0;
  }

  isGone(job: number): boolean {
    return this.#traits.at(job) >= GONE;
  }

  machineOf(job: number): Machine | undefined {
    return this.#slots[this.#places.at(job)];
  }

  homeOf(job: number): Machine | undefined {
    return this.#slots[this.#homes.at(job)];
  }

  /** The largest job of this grade, or -1. */
  largest(grade: number): number {
    let job = this.#largest[grade];
    while (job >= 0 && this.isGone(job)) {
      this.#byGrade[grade].remove(job);
      job = this.#byGrade[grade].after(this.sizes.at(job), job);
      this.#largest[grade] = job;
    }
    return job;
  }

  /** Most machines are never searched, so their jobs wait in a chain, which costs no cache miss to extend. */
  bySizeOn(machine: Machine): readonly (SizeOrder | undefined)[] {
    for (let job = machine.newest; job >= 0; job = this.#earlier.at(job) - 1) {
      if (!this.#isMovable(job)) continue;
      const grade = this.gradeOf(job);
      machine.bySize[grade] ??= new SizeOrder(this.sizes);
      machine.bySize[grade].add(job);
    }
    machine.newest = -1;
    return machine.bySize;
  }

  sizeOf(jobs: readonly number[]): bigint {
    return jobs.reduce((sum, job) => sum + this.sizes.at(job), 0n);
  }

  /** Of the machines that are accepted, the one that the job leaves lowest. Jobs of size 0 are spread by count. */
  lowestFor(job: number, accepts: (machine: Machine) => boolean): Machine | undefined {
    const { roster } = this;
    const [size, grade] = [this.sizes.at(job), this.gradeOf(job)];
    const from = this.machineOf(job);
    const isOther = from ? (to: Machine): boolean => to !== from && accepts(to) : accepts;
    return size === 0n
      ? roster.leastCrowded(grade, isOther)
      : roster.lowestWith(roster.round(size), grade, isOther);
  }

  /** Sorts jobs into the order to place them in: the strictest first, and of those the largest. */
  hardestFirst(jobs: number[]): number[] {
    return jobs.sort(
      (a, b) => this.gradeOf(a) - this.gradeOf(b) || Number(this.sizes.at(b) - this.sizes.at(a)),
    );
  }

  /** A job with no machine yet. */
  enter(id: string, size: bigint, grade: number, rules?: ParsedRules): number {
    const job = this.ids.renew(id);
    const largest = this.largest(grade);
    this.sizes.push(size);
    this.#traits.push(grade);
    this.#places.push(NOWHERE);
    this.#homes.push(NOWHERE);
    this.#earlier.push(0);
    this.#byGrade[grade].add(job);
    if (largest < 0 || size > this.sizes.at(largest)) this.#largest[grade] = job;
    this.sizeOfGrade[grade] += size;
    this.count++;
    if (rules) this.useRules().enter(job, rules);
    return job;
  }

  /** A job that is on this machine already. */
  hold(
    id: string,
    size: bigint,
    grade: number,
    machine: Machine,
    pinned: boolean,
    rules?: ParsedRules,
  ): number {
    const job = this.enter(id, size, grade, rules);
    this.put(job, machine);
    this.settle(job);
    if (pinned) this.setPinned(job, true);
    return job;
  }

  /** Moves a job for the time being. The orders by size stay as they are, so this is cheap to undo. */
  put(job: number, to: Machine | undefined): void {
    const from = this.machineOf(job);
    const size = this.sizes.at(job);
    const grade = this.gradeOf(job);
    this.#places.set(job, to ? to.slot : NOWHERE);
    if (from) this.occupy(job, from, -1, size);
    if (to) this.occupy(job, to, 1, size);
    const climb = (from ? from.tier : grade) - (to ? to.tier : grade);
    if (climb !== 0) this.reserve += climb === 1 ? size : size * BigInt(climb);
  }

  /** Makes the job's present machine its home. */
  settle(job: number): void {
    this.#unlist(job);
    this.#homes.set(job, this.#places.at(job));
    this.#list(job);
    this.rules?.settle(job);
  }

  /** The same for these jobs. After a large rebalance, listing every job afresh is quicker than finding each. */
  settleAll(jobs: readonly number[]): void {
    if (jobs.length < 100 + this.count / 200) {
      for (const job of jobs) this.settle(job);
      return;
    }
    for (const job of jobs) {
      this.#homes.set(job, this.#places.at(job));
      this.rules?.settle(job);
    }
    for (const machine of this.machines.values()) [machine.newest, machine.bySize.length] = [-1, 0];
    for (let job = 0; job < this.sizes.length; job++) if (this.#isMovable(job)) this.#list(job);
  }

  setPinned(job: number, pinned: boolean): void {
    if (pinned === this.isPinned(job)) return;
    this.#unlist(job);
    const size = this.sizes.at(job);
    this.#tally(job, -size);
    this.#traits.set(job, this.#traits.at(job) ^ PINNED);
    this.#tally(job, size);
    this.#list(job);
  }

  remove(job: number): void {
    this.#tally(job, -this.sizes.at(job));
    this.#traits.set(job, this.#traits.at(job) | GONE);
    this.count--;
    this.put(job, undefined);
    this.rules?.settle(job);
    this.rules?.setCounted(job, false);
  }

  /** The job takes room on the machine, or with -1 gives it up. */
  occupy(job: number, machine: Machine, change: 1 | -1, size = this.sizes.at(job)): void {
    machine.setLoad(change > 0 ? machine.load + size : machine.load - size);
    machine.count += change;
    this.roster.update(machine);
    this.rules?.occupy(job, machine, change);
  }

  #tally(job: number, size: bigint): void {
    const pinnedTo = this.isPinned(job) ? this.machineOf(job) : undefined;
    this.sizeOfGrade[pinnedTo?.tier ?? this.gradeOf(job)] += size;
    this.fairAtLeast = 0;
  }

  #list(job: number): void {
    const home = this.homeOf(job);
    if (!home) return;
    this.#earlier.set(job, home.newest + 1);
    home.newest = job;
  }

  #unlist(job: number): void {
    const home = this.homeOf(job);
    const order = home && this.bySizeOn(home)[this.gradeOf(job)];
    if (order && this.#isMovable(job)) order.remove(job);
  }

  #isMovable(job: number): boolean {
    return this.#traits.at(job) < PINNED && this.sizes.at(job) > 0n;
  }
}
