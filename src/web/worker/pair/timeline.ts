import { amountWriter, commonScale, parseAmount } from "../../../model/amount.js";
import { floorTimes, fraction, toNumber } from "../../../model/fraction.js";
import type { Machine } from "../../../pair/job.js";
import type { JobRecord } from "../../../pair/log.js";

import { type Point, thinned } from "../series.js";

/** A plan's recorded decisions, laid out so that any step can be visited. Step n follows n arrivals. */
export class Timeline {
  /** For drawing only. */
  readonly sizes: Float64Array;
  readonly #indexes = new Map<string, number>();
  readonly #loads: readonly [bigint[], bigint[]] = [[0n], [0n]];
  readonly #moved = [0n];
  readonly #scale: bigint;
  readonly #machines: Uint8Array;
  #step: number;

  constructor(readonly records: readonly JobRecord[]) {
    const amounts = records.map(({ size }) => parseAmount(size, "size"));
    this.#scale = amounts.reduce(commonScale, 1n);
    this.sizes = Float64Array.from(amounts, toNumber);
    this.#machines = Uint8Array.from(records, ({ machine }) => machine);
    this.#step = records.length;

    const sizes = amounts.map((amount) => floorTimes(amount, this.#scale));
    const loads = [0n, 0n];
    records.forEach(({ id, machine, moves }, index) => {
      let moved = 0n;
      for (const move of moves) {
        const earlier = this.indexOf(move.id);
        this.#machines[earlier] = move.to;
        loads[move.from - 1] -= sizes[earlier];
        loads[move.to - 1] += sizes[earlier];
        moved += sizes[earlier];
      }
      loads[machine - 1] += sizes[index];
      this.#indexes.set(id, index);
      this.#loads[0].push(loads[0]);
      this.#loads[1].push(loads[1]);
      this.#moved.push(moved);
    });
  }

  indexOf(id: string): number {
    return this.#indexes.get(id) ?? -1;
  }

  /** The machine of each job that has arrived by this step. Valid until the next call. */
  machinesAt(step: number): ArrayLike<Machine> {
    while (this.#step < step) {
      for (const { id, to } of this.records[this.#step++].moves) this.#machines[this.indexOf(id)] = to;
    }
    while (this.#step > step) {
      for (const { id, from } of this.records[--this.#step].moves) this.#machines[this.indexOf(id)] = from;
    }
    return this.#machines.subarray(0, step) as ArrayLike<number> as ArrayLike<Machine>;
  }

  loadsAt(step: number): string[] {
    return this.#loads.map((loads) => amountWriter(this.#scale)(loads[step]));
  }

  /** The size that this step's arrival moved. */
  movedAt(step: number): string {
    return amountWriter(this.#scale)(this.#moved[step]);
  }

  /** One machine's load over time. */
  series(machine: Machine): Point[] {
    return thinned(this.#loads[machine - 1], (load) => toNumber(fraction(load, this.#scale)));
  }
}
