import { seededRandom } from "../../model/random.js";
import { NOWHERE, type NumberedMachine, type Problem } from "../problem/problem.js";
import { ProblemView } from "../problem/view.js";
import type { Grid } from "./grid.js";
import { IndexSet } from "./index-set.js";

/** For each job that has changed since some moment, how it was then. */
export type Mark = Map<number, JobState>;
type JobState = readonly [to: number, time: number, isRequired: boolean];

/** What optional moves may add up to, in the grid's units. */
export interface Allowance {
  readonly size: number;
  readonly moves: number;
}

/**
 * A plan under search: where each job ends, and at what time it moves. The times keep a safe order as the search
 * goes, so it never finds a placement that cannot be reached. `put` checks nothing; timeline.ts does.
 */
export class Plan extends ProblemView {
  readonly homes: Int32Array;
  readonly ends: Int32Array;
  readonly times: Float64Array;
  readonly required: Uint8Array;
  /** By cell: the load at the end, and how much has left. */
  readonly loads: Float64Array;
  readonly departed: Float64Array;
  /** The jobs that do not end at home. */
  readonly away: IndexSet;
  /** By machine: the jobs that arrive or leave, in order of time. They are kept only where order matters. */
  readonly events: number[][];
  readonly isOrdered: boolean;
  /** By machine: the jobs that end there and that the search may move. */
  members: IndexSet[] = [];
  readonly movable: Uint8Array;
  movableCount = 0;
  /** The jobs that still break a rule, or have no machine, once the repairs are made. */
  stranded: ReadonlySet<number> = new Set();
  /** The optional moves: their size against the budget, their number, and the sums of their `costs` and `prices`. */
  moved = 0;
  count = 0;
  cost = 0;
  price = 0;
  allowance: Allowance = { size: 0, moves: 0 };
  /** By machine: whether a job may arrive although it does not fit yet. Only a search that must end that sets it. */
  readonly mayOverfill: Uint8Array;
  /** No move is later. */
  clock = 0;
  /** The rules see the moment just before this job moves, or the end if it is NOWHERE. */
  focus = NOWHERE;
  /** Steps taken so far. It stands in for a clock. */
  work = 0;
  readonly random = seededRandom();
  readonly #marks: Mark[] = [];

  constructor(
    problem: Problem,
    readonly grid: Grid,
  ) {
    super(problem);
    const { homes, machines, setOf, spreadOf } = problem;
    const { width, demands, isLimited } = this.grid;
    this.homes = homes;
    this.ends = homes.slice();
    this.times = new Float64Array(homes.length);
    this.required = new Uint8Array(homes.length);
    this.movable = new Uint8Array(homes.length);
    this.loads = new Float64Array(machines.length * width);
    this.departed = new Float64Array(machines.length * width);
    this.away = new IndexSet(new Int32Array(homes.length));
    this.mayOverfill = new Uint8Array(machines.length);
    this.events = machines.map(() => []);
    this.isOrdered = isLimited || setOf.length + spreadOf.length > 0;
    for (let job = 0; job < homes.length; job++) {
      if (homes[job] === NOWHERE) continue;
      for (let at = 0; at < width; at++) this.loads[homes[job] * width + at] += demands[job * width + at];
    }
  }

  machineOf(job: number): NumberedMachine | undefined {
    const machine = this.#hasMoved(job) ? this.ends[job] : this.homes[job];
    return machine === NOWHERE ? undefined : this.problem.machines[machine];
  }

  spreadOn(job: number, { index }: NumberedMachine): number {
    const { spreadOf } = this.problem;
    let count = this.spreadAtHome(job, index) - Number(this.machineOf(job)?.index === index);
    for (const other of this.events[index]) {
      if (spreadOf[other] === spreadOf[job] && this.#hasMoved(other))
        count += this.homes[other] === index ? -1 : 1;
    }
    this.work += this.events[index].length >> 4;
    return count;
  }

  /** The timeline keeps the limits, at every moment at once. */
  lacking(): undefined {
    return undefined;
  }

  get hasAllowance(): boolean {
    return Math.min(this.allowance.size, this.allowance.moves) < Infinity;
  }

  get isWithinAllowance(): boolean {
    return this.moved <= this.allowance.size && this.count <= this.allowance.moves;
  }

  onProgress(): void {
    const { goal, machines, resources } = this.problem;
    if (!goal.onProgress) return;
    const levelOf = ({ index }: NumberedMachine): number =>
      this.loads[index * this.grid.width] / this.grid.down(0, resources[0].weights[index]) || 0;
    goal.onProgress(machines.reduce((top, machine) => Math.max(top, levelOf(machine)), 0));
  }

  precedes(a: number, b: number): boolean {
    return this.times[a] < this.times[b] || (this.times[a] === this.times[b] && a < b);
  }

  /** The jobs that do not end at home, in order of time. */
  inOrder(): number[] {
    return this.away.items.toSorted((a, b) => this.times[a] - this.times[b] || a - b);
  }

  /** From now on the search moves only these jobs, of those that have a machine and no pin. */
  allowToMove(isMovable: (job: number) => boolean): void {
    const { ends, homes, movable } = this;
    const slots = new Int32Array(ends.length);
    this.members = this.problem.machines.map(() => new IndexSet(slots));
    this.movableCount = 0;
    for (let job = 0; job < ends.length; job++) {
      movable[job] = Number((homes[job] === NOWHERE || !this.isPinned(job)) && isMovable(job));
      if (!movable[job] || ends[job] === NOWHERE) continue;
      this.members[ends[job]].set(job, true);
      this.movableCount++;
    }
  }

  /** The job must have a machine. */
  setMovable(job: number, isMovable: boolean): void {
    this.movableCount += Number(isMovable) - this.movable[job];
    this.movable[job] = Number(isMovable);
    this.members[this.ends[job]].set(job, isMovable);
  }

  stateOf(job: number): JobState {
    return [this.ends[job], this.times[job], this.required[job] === 1];
  }

  put(job: number, to: number, time = 0, isRequired = false): void {
    const { ends, times, required } = this;
    for (const mark of this.#marks) if (!mark.has(job)) mark.set(job, this.stateOf(job));
    this.#tally(job, -1);
    ends[job] = to;
    times[job] = time;
    required[job] = Number(isRequired);
    this.#tally(job, 1);
  }

  /** Keeps what `search` does only if it returns true. It may clear the mark, to keep what it has done so far. */
  attempt(search: (mark: Mark) => boolean): boolean {
    const mark: Mark = new Map();
    this.#marks.push(mark);
    const isKept = search(mark);
    this.#marks.pop();
    // Last first, so that events come off the ends of their lists.
    if (!isKept) for (const [job, was] of [...mark].reverse()) this.put(job, ...was);
    return isKept;
  }

  #hasMoved(job: number): boolean {
    return this.focus === NOWHERE || this.precedes(job, this.focus);
  }

  #tally(job: number, sign: number): void {
    const { width, demands, costs, prices } = this.grid;
    const end = this.ends[job];
    const home = this.homes[job];
    if (end !== NOWHERE) {
      for (let at = 0; at < width; at++) this.loads[end * width + at] += sign * demands[job * width + at];
      if (this.movable[job]) this.members[end].set(job, sign > 0);
    }
    if (end === home) return;
    this.away.set(job, sign > 0);
    if (!this.required[job]) {
      this.moved += sign * demands[job * width];
      this.cost += sign * costs[job];
      this.price += sign * prices[job];
      this.count += sign;
    }
    if (!this.isOrdered) return;
    if (end !== NOWHERE) this.#list(this.events[end], job, sign);
    if (home === NOWHERE) return;
    this.#list(this.events[home], job, sign);
    for (let at = 0; at < width; at++) this.departed[home * width + at] += sign * demands[job * width + at];
  }

  #list(events: number[], job: number, sign: number): void {
    let place = 0;
    for (let end = events.length; place < end; ) {
      const middle = (place + end) >> 1;
      if (this.precedes(events[middle], job)) place = middle + 1;
      else end = middle;
    }
    if (sign > 0) {
      for (let at = events.length; at > place; at--) events[at] = events[at - 1];
      events[place] = job;
    } else {
      for (let at = place + 1; at < events.length; at++) events[at - 1] = events[at];
      events.pop();
    }
    this.work += (events.length - place) >> 5;
  }
}
