import { amountWriter, commonScale, parseAmount } from "../../model/amount.js";
import { floorTimes, fraction, toNumber } from "../../model/fraction.js";
import type { Machine } from "../../pair/job.js";
import type { JobRecord } from "../../pair/log.js";

export interface LoadPoint {
  readonly step: number;
  readonly load: number;
}

/** More points than a chart has pixels would only slow it. */
const SPANS = 500;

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

  /** The nearest step in this direction whose arrival moved a job. */
  nextMove(step: number, direction: 1 | -1): number | undefined {
    for (let at = step + direction; at >= 1 && at <= this.records.length; at += direction) {
      if (this.records[at - 1].moves.length > 0) return at;
    }
    return undefined;
  }

  /** One machine's load over time. Each span keeps its ends and extremes, so that no spike is lost. */
  series(machine: Machine): LoadPoint[] {
    const loads = this.#loads[machine - 1];
    const span = Math.ceil(loads.length / SPANS);
    const steps = new Set<number>();
    for (let first = 0; first < loads.length; first += span) {
      const last = Math.min(first + span, loads.length) - 1;
      let [lowest, highest] = [first, first];
      for (let step = first; step <= last; step++) {
        if (loads[step] < loads[lowest]) lowest = step;
        if (loads[step] > loads[highest]) highest = step;
      }
      steps.add(first).add(Math.min(lowest, highest)).add(Math.max(lowest, highest)).add(last);
    }
    return [...steps].map((step) => ({ step, load: toNumber(fraction(loads[step], this.#scale)) }));
  }
}
