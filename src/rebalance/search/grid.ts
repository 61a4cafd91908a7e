// The amounts as the search sees them: whole numbers in flat arrays, small enough that floating point adds them
// exactly. Where the true amounts are finer than that, limits are rounded down, and jobs as the caller asks.
import type { AmountColumn } from "../../model/column.js";
import type { Problem } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";

/** Each move costs an operator something: as much as a mean job. Several resources need more small moves, at half that. */
const MOVE_PRICE = 1;

/** With jobs rounded down, all that fits fits here. With jobs rounded up, all that fits here fits. */
export type Rounding = "down" | "up";

/** A cell is one resource of one machine: machine × width + resource. */
export class Grid {
  /** How many resources there are. */
  readonly width: number;
  /** By job × width + resource. One more job, `none`, takes nothing. */
  readonly demands: Float64Array;
  readonly none: number;
  /** By cell. The capacity is infinite where there is no limit. */
  readonly capacities: Float64Array;
  /** By resource: the bits that are rounded off, and the mean job. */
  readonly shifts: readonly bigint[];
  readonly means: readonly number[];
  /** By job: the size that its move copies, in mean jobs. */
  readonly costs: Float64Array;
  /** By job: its cost, and the price of a move. A job that only `minSize` makes large pays less, so that it goes first. */
  readonly prices: Float64Array;
  readonly isLimited: boolean;

  constructor(
    { resources, machines, rows, costs }: Problem,
    readonly rounding: Rounding,
  ) {
    const width = resources.length;
    this.width = width;
    this.none = rows.length;
    this.shifts = resources.map(shiftFor);
    this.means = resources.map(({ total }, at) => this.down(at, total) / rows.length || 1);
    this.demands = new Float64Array((rows.length + 1) * width);
    this.capacities = new Float64Array(machines.length * width).fill(Infinity);
    for (const [at, { amounts, weights, isLimited }] of resources.entries()) {
      this.#round(amounts, at, this.demands, width);
      if (isLimited)
        for (const [machine, weight] of weights.entries())
          this.capacities[machine * width + at] = this.down(at, weight);
    }
    this.isLimited = resources.some(({ isLimited }) => isLimited);
    this.costs = new Float64Array(rows.length + 1);
    this.#round(costs, 0, this.costs, 1);
    this.prices = new Float64Array(rows.length + 1);
    for (let job = 0; job < rows.length; job++) {
      const size = this.demands[job * width];
      const share = this.costs[job] < size ? Math.min(1, size / this.means[0]) : 1;
      this.costs[job] /= this.means[0];
      this.prices[job] = this.costs[job] + share * (width > 1 ? MOVE_PRICE / 2 : MOVE_PRICE);
    }
  }

  /** All that a job takes, in mean jobs. */
  bulkOf(job: number): number {
    return this.means.reduce((sum, mean, at) => sum + this.demands[job * this.width + at] / mean, 0);
  }

  /** A limit in the grid's units. Beyond 2^53 it is above any load, so its rounding cannot matter. */
  down(resource: number, amount: bigint): number {
    return Math.min(Number(amount >> this.shifts[resource]), 1e100);
  }

  #round(amounts: AmountColumn, resource: number, into: Float64Array, stride: number): void {
    const shift = this.shifts[resource];
    for (let job = 0; job < amounts.length; job++) {
      const amount = amounts.at(job);
      into[job * stride + resource] = Number(
        shift === 0n ? amount : this.rounding === "up" ? -(-amount >> shift) : amount >> shift,
      );
    }
  }
}

/** How many bits a resource's amounts lose on the grid. */
export function shiftFor({ total }: Resource): bigint {
  return BigInt(Math.max(0, total.toString(2).length - 52));
}
