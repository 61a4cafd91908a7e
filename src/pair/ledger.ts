import { amountWriter, commonScale } from "../model/amount.js";
import { AmountColumn, Column } from "../model/column.js";
import { type Fraction, floorTimes, fraction } from "../model/fraction.js";
import { Ids } from "../model/ids.js";
import { SizeOrder } from "../model/size-order.js";
import { type Grade, type Machine, otherMachine } from "./job.js";
import type { PlacedJob } from "./schedule.js";

/** The schedule itself, a column for each field, in whole multiples of 1/scale. It checks nothing. */
export class Ledger {
  readonly ids = new Ids();
  readonly sizes = new AmountColumn();
  scale = 1n;
  /** An amount at this scale as exact text in the user's units. */
  write = amountWriter(1n);
  capacity: bigint | undefined;
  total: bigint | undefined;
  disproved = false;
  restrictedLoad = 0n;
  largestSize = 0n;
  moved = 0n;
  /** How many jobs of size 0 each machine holds. */
  readonly emptyJobs = [0, 0];
  #load1 = 0n;
  #load2 = 0n;
  /** 0 for a restricted job, otherwise the machine that holds it. */
  readonly #places = new Column();
  readonly #movable = [new SizeOrder(this.sizes), new SizeOrder(this.sizes)];

  /** What turns a numerator into this scale, for each denominator seen. It saves two divisions an arrival. */
  readonly #factors = new Map<bigint, bigint>();

  constructor(capacity: Fraction | undefined, total: Fraction | undefined) {
    if (capacity) this.capacity = this.scaled(capacity);
    // Half the total stands in for the capacity, so it has to be whole as well.
    if (total) this.total = 2n * this.scaled(fraction(total.numerator, 2n * total.denominator));
  }

  /** The amount at this ledger's scale, which grows if it has to. */
  scaled(amount: Fraction): bigint {
    if (amount.denominator === this.scale) return amount.numerator;
    const factor = this.#factors.get(amount.denominator);
    if (factor) return amount.numerator * factor;
    this.rescale(commonScale(this.scale, amount));
    if (this.scale % amount.denominator === 0n)
      this.#factors.set(amount.denominator, this.scale / amount.denominator);
    return floorTimes(amount, this.scale);
  }

  /** Every amount must be whole at the new scale. */
  rescale(scale: bigint): void {
    if (scale === this.scale) return;
    const factor = fraction(scale, this.scale);
    const convert = (amount: bigint): bigint => floorTimes(factor, amount);
    for (let index = 0; index < this.sizes.length; index++)
      this.sizes.set(index, convert(this.sizes.at(index)));
    this.capacity &&= convert(this.capacity);
    this.total &&= convert(this.total);
    this.restrictedLoad = convert(this.restrictedLoad);
    this.largestSize = convert(this.largestSize);
    this.moved = convert(this.moved);
    this.#load1 = convert(this.#load1);
    this.#load2 = convert(this.#load2);
    this.scale = scale;
    this.#factors.clear();
    this.write = amountWriter(scale);
  }

  load(machine: Machine): bigint {
    return machine === 1 ? this.#load1 : this.#load2;
  }

  movable(machine: Machine): SizeOrder {
    return this.#movable[machine - 1];
  }

  job(index: number): PlacedJob {
    const place = this.#places.at(index);
    return {
      id: this.ids.at(index),
      size: this.sizes.at(index),
      grade: place === 0 ? 1 : 2,
      index,
      machine: place === 2 ? 2 : 1,
    };
  }

  place(id: string, size: bigint, grade: Grade, machine: Machine): void {
    const index = this.ids.add(id);
    this.sizes.push(size);
    this.#places.push(grade === 1 ? 0 : machine);
    this.#addLoad(machine, size);
    if (size > this.largestSize) this.largestSize = size;
    if (size === 0n) this.emptyJobs[machine - 1]++;
    else if (grade === 1) this.restrictedLoad += size;
    else this.movable(machine).add(index);
  }

  /** Moves ordinary jobs, each to the other machine. */
  move(jobs: readonly PlacedJob[]): void {
    const sized = jobs.filter(({ size }) => size > 0n);
    // All removals come first, so that no addition is sorted in before someone asks.
    for (const { index, machine } of sized) this.movable(machine).remove(index);
    for (const { index, machine } of sized) this.movable(otherMachine(machine)).add(index);
    for (const { index, size, machine } of jobs) {
      this.#places.set(index, otherMachine(machine));
      this.#addLoad(machine, -size);
      this.#addLoad(otherMachine(machine), size);
      this.moved += size;
      if (size > 0n) continue;
      this.emptyJobs[machine - 1]--;
      this.emptyJobs[otherMachine(machine) - 1]++;
    }
  }

  #addLoad(machine: Machine, size: bigint): void {
    if (machine === 1) this.#load1 += size;
    else this.#load2 += size;
  }
}
