// What the search pays for being over a limit or the allowance. A price that is not enough rises, and the others decay.
import { IndexSet } from "./index-set.js";
import type { Plan } from "./plan.js";

const P = (globalThis as { P?: Record<string, number> }).P ?? {};

export interface Terms {
  /** By cell. */
  readonly limits: Float64Array;
  /** The first price of a mean job's worth of excess, in mean jobs moved. */
  readonly price: number;
  /**
   * With these, excess is allowed at a fixed price, and each machine that has any costs `perMachine` more.
   * No load may then rise above its ceiling.
   */
  readonly lenient?: { readonly ceilings: Float64Array; readonly perMachine: number };
}

const RISE = P.rise ?? 0.08;
const DECAY = P.decay ?? 0.02;

export class Penalties {
  /** The machines in excess. */
  readonly over: IndexSet;
  /** Machines, each about as often as it has room. */
  readonly roomy: number[] = [];
  readonly #plan: Plan;
  readonly #terms: Terms;
  readonly #limits: Float64Array;
  /** By cell: what no arrival may pass, and what no job that comes back home may. */
  readonly #hard: Float64Array;
  readonly #ceilings: Float64Array;
  readonly #prices: Float64Array;
  readonly #perMachine: number;
  /** By machine, and in all. */
  readonly #paid: Float64Array;
  #total = 0;
  #sizePrice: number;
  #countPrice = 1;

  constructor(plan: Plan, terms: Terms) {
    const { width, means, capacities } = plan.grid;
    const { limits, price, lenient } = terms;
    this.#plan = plan;
    this.#terms = terms;
    this.#limits = limits;
    this.#ceilings = lenient?.ceilings ?? limits.map(() => Infinity);
    this.#hard = capacities.map((capacity, cell) => Math.min(capacity, this.#ceilings[cell]));
    this.#prices = limits.map((_, cell) => price / means[cell % width]);
    this.#perMachine = lenient?.perMachine ?? 0;
    this.#paid = new Float64Array(plan.members.length);
    this.over = new IndexSet(new Int32Array(plan.members.length));
    this.#sizePrice = ((lenient ? 1 : 0.5) * price) / means[0];
    this.#countPrice = (lenient ? 1 : 0.5) * price;
    this.#refresh();
  }

  /** What the excess adds to a plan's price, when it comes to choosing the best. */
  get verdict(): number {
    return this.over.items.length === 0 ? 0 : this.#terms.lenient ? this.#total : Infinity;
  }

  /** How much more the machine would pay if it gained one job and lost another. */
  change(machine: number, gained: number, lost: number): number {
    const { loads, grid, homes } = this.#plan;
    const { width, demands } = grid;
    const [limits, prices] = [this.#limits, this.#prices];
    const hard = gained === grid.none || homes[gained] === machine ? this.#ceilings : this.#hard;
    let penalty = 0;
    for (let at = 0, cell = machine * width; at < width; at++, cell++) {
      const load = loads[cell] + demands[gained * width + at] - demands[lost * width + at];
      if (load > hard[cell]) return Infinity;
      if (load > limits[cell]) penalty += prices[cell] * (load - limits[cell]);
    }
    return (penalty > 0 ? penalty + this.#perMachine : 0) - this.#paid[machine];
  }

  /** The same for optional moves of this size and number, which may be negative. */
  ofSpending(size: number, moves: number): number {
    const { moved, count, allowance } = this.#plan;
    const [overSize, overCount] = [moved - allowance.size, count - allowance.moves];
    return (
      this.#sizePrice * (Math.max(0, overSize + size) - Math.max(0, overSize)) +
      this.#countPrice * (Math.max(0, overCount + moves) - Math.max(0, overCount))
    );
  }

  update(machine: number): void {
    const { none } = this.#plan.grid;
    this.#total -= this.#paid[machine];
    this.#paid[machine] = 0;
    this.#paid[machine] = this.change(machine, none, none);
    this.#total += this.#paid[machine];
    this.over.set(machine, this.#paid[machine] > 0);
  }

  /** `left` is the share of the search that is to come. Near the end no price falls, so that the plan settles. */
  revise(pace: number, left: number): void {
    const { loads, moved, count, allowance } = this.#plan;
    const rise = 1 + pace * RISE * (left < (P.settle ?? 0.15) ? 2 : 1);
    const decay = left < (P.settle ?? 0.15) ? 1 : 1 / (1 + pace * DECAY);
    this.#sizePrice *= moved > allowance.size ? rise : decay;
    this.#countPrice *= count > allowance.moves ? rise : decay;
    if (!this.#terms.lenient) {
      for (let cell = 0; cell < loads.length; cell++)
        this.#prices[cell] *= loads[cell] > this.#limits[cell] ? rise : decay;
    }
    this.#refresh();
  }

  inExcess(): boolean[] {
    const { loads, grid } = this.#plan;
    const blocked = grid.means.map(() => false);
    for (let cell = 0; cell < loads.length; cell++)
      blocked[cell % grid.width] ||= loads[cell] > this.#limits[cell];
    return blocked;
  }

  #refresh(): void {
    const { loads, grid, problem } = this.#plan;
    const { width, means } = grid;
    this.roomy.length = 0;
    for (const { index, isDraining } of problem.machines) {
      this.update(index);
      let room = 8;
      for (let at = 0, cell = index * width; at < width; at++, cell++) {
        if (this.#hard[cell] > 0)
          room = Math.min(room, (Math.min(this.#limits[cell], this.#hard[cell]) - loads[cell]) / means[at]);
      }
      if (!isDraining)
        for (let left = 4 * room; left > 0; left--)
          if (left >= 1 || this.#plan.random() < left) this.roomy.push(index);
    }
  }
}
