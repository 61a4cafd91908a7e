// Step 4 begins here. The search's times are one safe order; this finds the few waits that make any order safe.
import { NOWHERE } from "../problem/problem.js";
import { mostOnMachine } from "../rules/spread.js";
import type { Plan } from "../search/plan.js";

export interface Move {
  readonly job: number;
  readonly from: number;
  readonly to: number;
  readonly wave?: number | undefined;
}

/** A move, or a gate that opens once all that it waits for has ended. Each waits only for earlier ones. */
export interface Step {
  readonly index: number;
  readonly move?: Move;
  readonly after: readonly Step[];
}

/** The room on one machine, in each of some amounts. An arrival waits for as few of the first departures as will do. */
class Account {
  /** Opens after the arrivals so far that kept within the limits. */
  within: Step | undefined;
  readonly #departures: { readonly gate: Step; readonly amounts: ArrayLike<number> }[] = [];
  #freed = 0;

  constructor(readonly held: number[]) {}

  get lastGate(): Step | undefined {
    return this.#departures.at(-1)?.gate;
  }

  depart(gate: Step, amounts: ArrayLike<number>): void {
    this.#departures.push({ gate, amounts });
  }

  isOver(limits: ArrayLike<number>): boolean {
    return this.held.some((held, at) => held > limits[at]);
  }

  arrive(amounts: ArrayLike<number>, limits: ArrayLike<number>): Step | undefined {
    this.#add(amounts, 1);
    while (this.isOver(limits) && this.#freed < this.#departures.length)
      this.#add(this.#departures[this.#freed++].amounts, -1);
    return this.#departures[this.#freed - 1]?.gate;
  }

  #add(amounts: ArrayLike<number>, sign: number): void {
    for (let at = 0; at < this.held.length; at++) this.held[at] += sign * amounts[at];
  }
}

/**
 * Whatever has arrived on a machine is part of what the latest arrival among them allowed for, so its limits hold.
 * The copies of a set keep their order, so the rules about copies see what the search saw.
 */
export function dependencies(plan: Plan): Step[] {
  const { homes, ends, grid, problem } = plan;
  const { width, demands, capacities } = grid;
  const steps: Step[] = [];
  const step = (after: (Step | undefined)[], move?: Move): Step =>
    steps[steps.push({ index: steps.length, move, after: after.filter((other) => other !== undefined) }) - 1];
  const part = (cells: Float64Array, row: number): Float64Array =>
    cells.subarray(row * width, (row + 1) * width);

  const jobs = plan.inOrder();
  const starts = plan.loads.map((load, cell) => load + plan.departed[cell]);
  for (const job of jobs)
    for (let at = 0; at < width; at++) starts[ends[job] * width + at] -= demands[job * width + at];
  const rooms = grid.isLimited
    ? problem.machines.map(({ index }) => new Account([...part(starts, index)]))
    : [];
  const spreads = new Map<number, Account>();
  function spreadOn(job: number, machine: number): Account {
    const key = plan.spreadKey(job, machine);
    const account = spreads.get(key) ?? new Account([plan.spreadAtHome(job, machine)]);
    spreads.set(key, account);
    return account;
  }
  const lastCopy = new Map<unknown, Step>();

  for (const job of jobs) {
    const [from, to] = [homes[job], ends[job]];
    if (from === NOWHERE) continue;
    const set = plan.setOf(job);
    const after = [lastCopy.get(set)];
    if (grid.isLimited) after.push(rooms[to].arrive(part(demands, job), part(capacities, to)));
    const spread = plan.spreadOf(job) && spreadOn(job, to);
    const share = spread ? [mostOnMachine(plan, job, problem.machines[to], false)] : [];
    if (spread) after.push(spread.arrive([1], share));
    // A required move may pass the share, but not before the moves that had to keep within it.
    if (spread?.isOver(share)) after.push(spread.within);

    const own = step(after, { job, from, to });
    if (set) lastCopy.set(set, own);
    if (spread && !spread.isOver(share)) spread.within = step([spread.within, own]);
    if (grid.isLimited) rooms[from].depart(step([rooms[from].lastGate, own]), part(demands, job));
    if (spread) spreadOn(job, from).depart(step([spreadOn(job, from).lastGate, own]), [1]);
  }
  return steps;
}
