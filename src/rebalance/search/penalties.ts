// What the search pays for being over a limit or the allowance. A price that is not enough rises, and the others decay.
import { IndexSet } from "./index-set.js";
import type { Plan } from "./plan.js";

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

/** In one round: a price that is not enough rises by this share, and another at first falls by this. */
const [RISE, DECAY] = [0.08, 0.1];
/** The least price grows to this many times the first. Begun low, it lets jobs pass through machines that are full. */
const LAST_FLOOR = 2.5;
/** In this last share of a search no price falls, and they rise so many times as fast, so that the plan settles. */
const [SETTLING, HASTE] = [0.15, 5];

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
  readonly paid: Float64Array;
  /** Whether there is an allowance to keep to. */
  readonly hasAllowance: boolean;
  #total = 0;
  #sizePrice: number;
  #countPrice = 1;

  constructor(plan: Plan, terms: Terms) {
    const { width, means, capacities } = plan.grid;
    const { limits, price, lenient } = terms;
    this.#plan = plan;
    this.hasAllowance = plan.hasAllowance;
    this.#terms = terms;
    this.#limits = limits;
    this.#ceilings = lenient?.ceilings ?? limits.map(() => Infinity);
    plan.mayOverfill.fill(Number(!lenient));
    for (const [cell, limit] of limits.entries())
      if (limit > capacities[cell]) plan.mayOverfill[Math.floor(cell / width)] = 0;
    // A machine may be overfilled for a while only if its limits will make it fit again.
    this.#hard = capacities.map((capacity, cell) =>
      plan.mayOverfill[Math.floor(cell / width)] ? Infinity : Math.min(capacity, this.#ceilings[cell]),
    );
    this.#prices = limits.map((_, cell) => price / means[cell % width]);
    this.#perMachine = lenient?.perMachine ?? 0;
    this.paid = new Float64Array(plan.members.length);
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
    const limits = this.#limits;
    const prices = this.#prices;
    const hard = gained === grid.none || homes[gained] === machine ? this.#ceilings : this.#hard;
    let penalty = 0;
    for (let at = 0, cell = machine * width; at < width; at++, cell++) {
      const load = loads[cell] + demands[gained * width + at] - demands[lost * width + at];
      if (load > hard[cell]) return Infinity;
      if (load > limits[cell]) penalty += prices[cell] * (load - limits[cell]);
    }
    return (penalty > 0 ? penalty + this.#perMachine : 0) - this.paid[machine];
  }

  /** The same for optional moves of this size and number, which may be negative. */
  ofSpending(size: number, moves: number): number {
    const { moved, count, allowance } = this.#plan;
    const overSize = moved - allowance.size;
    const overCount = count - allowance.moves;
    return (
      this.#sizePrice * (Math.max(0, overSize + size) - Math.max(0, overSize)) +
      this.#countPrice * (Math.max(0, overCount + moves) - Math.max(0, overCount))
    );
  }

  update(machine: number): void {
    const { none } = this.#plan.grid;
    this.#total -= this.paid[machine];
    this.paid[machine] = 0;
    this.paid[machine] = this.change(machine, none, none);
    this.#total += this.paid[machine];
    this.over.set(machine, this.paid[machine] > 0);
  }

  /** `left` is the share of the search that is to come, and `pace` is how many rounds this one stands for. */
  revise(pace: number, left: number): void {
    const { loads, moved, count, allowance, grid } = this.#plan;
    const rise = 1 + pace * RISE * (left < SETTLING ? HASTE : 1);
    const decay = left < SETTLING ? 1 : 1 / (1 + pace * DECAY * left);
    const floor = this.#terms.price * (1 + (LAST_FLOOR - 1) * (1 - left) * (1 - left));
    this.#sizePrice *= moved > allowance.size ? rise : decay;
    this.#countPrice *= count > allowance.moves ? rise : decay;
    const prices = this.#prices;
    for (let cell = 0; cell < loads.length && !this.#terms.lenient; cell++) {
      if (loads[cell] > this.#limits[cell]) prices[cell] *= rise;
      else prices[cell] = Math.max(prices[cell] * decay, floor / grid.means[cell % grid.width]);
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
        if (grid.capacities[cell] > 0)
          room = Math.min(room, (Math.min(this.#limits[cell], this.#hard[cell]) - loads[cell]) / means[at]);
      }
      if (!isDraining)
        for (let left = 4 * room; left > 0; left--)
          if (left >= 1 || this.#plan.random() < left) this.roomy.push(index);
    }
  }
}
