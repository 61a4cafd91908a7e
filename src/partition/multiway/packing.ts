// A placement under search, and its one step: the best exchange of jobs between two machines.

import { seededRandom } from "../../model/random.js";
import type { Deadline } from "../deadline.js";
import type { Sketch } from "./problem.js";

/** The most jobs that one exchange looks at. */
export const MOST_REACH = 24;

/** What it costs to pass a net size from one machine to the other. It is nothing from `least` to `most`. */
export interface Wish {
  readonly least: number;
  readonly most: number;
  /** The cost of each unit below `least`, and above `most`. */
  readonly shortPrice: number;
  readonly overPrice: number;
}

export function costOf({ least, most, shortPrice, overPrice }: Wish, passed: number): number {
  return (
    (passed < least ? shortPrice * (least - passed) : 0) + (passed > most ? overPrice * (passed - most) : 0)
  );
}

export class Packing {
  readonly loads: Float64Array;
  readonly members: number[][];
  readonly #values = new Float64Array(MOST_REACH);
  readonly #halves = [new SubsetSums(), new SubsetSums()];
  readonly random = seededRandom();

  constructor(
    readonly sketch: Sketch,
    readonly machineOf: Int32Array,
  ) {
    this.loads = Float64Array.from(sketch.bases);
    this.members = sketch.bases.map(() => []);
    for (let job = 0; job < machineOf.length; job++) {
      if (sketch.sizes[job] === 0) continue;
      this.members[machineOf[job]].push(job);
      this.loads[machineOf[job]] += sketch.sizes[job];
    }
  }

  level(machine: number): number {
    return this.loads[machine] / this.sketch.weights[machine];
  }

  /**
   * Draws up to `reach` jobs from the two machines, and finds by meeting in the middle which of them should change
   * sides. Makes that exchange if it costs less than `limit`.
   */
  exchange(from: number, to: number, wish: Wish, limit: number, reach: number, deadline: Deadline): boolean {
    const { sizes } = this.sketch;
    const given = this.members[from];
    const taken = this.members[to];
    const giving = this.#draw(given, to, Math.max(reach >> 1, reach - taken.length), deadline);
    const count = giving + this.#draw(taken, from, reach - giving, deadline);
    for (let at = 0; at < count; at++) {
      this.#values[at] = at < giving ? sizes[given[at]] : -sizes[taken[at - giving]];
    }
    const first = this.#halves[0].list(this.#values, 0, count >> 1);
    const second = this.#halves[1].list(this.#values, count >> 1, count);
    deadline.spend(32 + 3 * (first.length + second.length));

    // The cost is lowest between the two ends. Aiming anywhere there varies the choice among equals.
    const aim = wish.least + this.random() * (wish.most - wish.least);
    let chosen = 0;
    let lowest = limit;
    let nearest = 0;
    for (let low = 0, high = second.length - 1; low < first.length && high >= 0; ) {
      const passed = first.sums[low] + second.sums[high];
      const cost = costOf(wish, passed);
      if (passed !== 0 && (cost < lowest || (cost === lowest && Math.abs(passed - aim) < nearest))) {
        chosen = first.sets[low] | second.sets[high];
        lowest = cost;
        nearest = Math.abs(passed - aim);
      }
      if (passed > aim) high--;
      else low++;
    }
    for (let at = count - 1; at >= 0; at--) {
      if ((chosen >> at) & 1) at < giving ? this.#move(from, at, to) : this.#move(to, at - giving, from);
    }
    return chosen !== 0;
  }

  /** Brings to the front up to `most` jobs, at random, that may go on the machine. Returns how many. */
  #draw(jobs: number[], machine: number, most: number, deadline: Deadline): number {
    const { grades, tiers } = this.sketch;
    let count = 0;
    let end = jobs.length;
    while (count < most && count < end) {
      const at = count + Math.floor(this.random() * (end - count));
      const job = jobs[at];
      const place = grades[job] >= tiers[machine] ? count++ : --end;
      jobs[at] = jobs[place];
      jobs[place] = job;
    }
    deadline.spend(2 * (count + jobs.length - end));
    return count;
  }

  #move(from: number, at: number, to: number): void {
    const jobs = this.members[from];
    const job = jobs[at];
    jobs[at] = jobs[jobs.length - 1];
    jobs.pop();
    this.members[to].push(job);
    this.machineOf[job] = to;
    this.loads[from] -= this.sketch.sizes[job];
    this.loads[to] += this.sketch.sizes[job];
  }
}

/** The sums of all subsets of a few values, in rising order, each with its subset as bits. */
class SubsetSums {
  readonly sums = new Float64Array(1 << (MOST_REACH / 2));
  readonly sets = new Int32Array(this.sums.length);
  length = 0;

  list(values: Float64Array, start: number, end: number): this {
    const { sums, sets } = this;
    sums[0] = sets[0] = 0;
    let length = 1;
    for (let at = start; at < end; at++, length *= 2) {
      // Merging from the top overwrites nothing that is still needed.
      for (let plain = length - 1, grown = plain; plain + grown >= -1; ) {
        const place = plain + grown + 1;
        if (plain < 0 || (grown >= 0 && sums[grown] + values[at] >= sums[plain])) {
          sums[place] = sums[grown] + values[at];
          sets[place] = sets[grown--] | (1 << at);
        } else {
          sums[place] = sums[plain];
          sets[place] = sets[plain--];
        }
      }
    }
    this.length = length;
    return this;
  }
}
