// The first placement: strictest grade first, then largest first, each job where it leaves the lowest level.
import type { Sketch } from "./problem.js";

/** The jobs that have a size. */
export function placeGreedily(sketch: Sketch, machineOf: Int32Array): void {
  const { sizes, grades } = sketch;
  const levels = new Levels(sketch, sketch.bases);
  for (const job of inOrder(sketch, (size) => size > 0)) machineOf[job] = levels.add(sizes[job], grades[job]);
}

/** The jobs of size 0 go where there are fewest jobs for the weight. `counts` leaves them out. */
export function spreadByCount(sketch: Sketch, counts: readonly number[], machineOf: Int32Array): void {
  const levels = new Levels(sketch, counts);
  for (const job of inOrder(sketch, (size) => size === 0)) machineOf[job] = levels.add(1, sketch.grades[job]);
}

/** Sorting plain words is several times as fast as sorting with a comparison, so each word holds its index. */
function inOrder({ sizes, grades }: Sketch, isWanted: (size: number) => boolean): Uint32Array {
  const bits = new DataView(new ArrayBuffer(8));
  const words = new BigUint64Array(sizes.length);
  const halves = new Uint32Array(words.buffer);
  const low = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;
  let count = 0;
  for (let job = 0; job < sizes.length; job++) {
    if (!isWanted(sizes[job])) continue;
    // 7 bits of grade, the leading 32 bits of the size after its sign, and 25 bits of index.
    bits.setFloat64(0, sizes[job]);
    const falling = ~((bits.getUint32(0) << 1) | (bits.getUint32(4) >>> 31));
    halves[2 * count + 1 - low] = (grades[job] << 25) | (falling >>> 7);
    halves[2 * count++ + low] = (falling << 25) | job;
  }
  words.subarray(0, count).sort();
  return new Uint32Array(count).map((_, at) => halves[2 * at + low] & (2 ** 25 - 1));
}

/** Machines of one tier and of about one weight share a heap, so a job looks only at the top of each heap. */
class Levels {
  readonly #sketch: Sketch;
  readonly #loads: Float64Array;
  readonly #levels: Float64Array;
  readonly #heaps: Int32Array[];

  constructor(sketch: Sketch, loads: readonly number[]) {
    const { tiers, weights } = sketch;
    this.#sketch = sketch;
    this.#loads = Float64Array.from(loads);
    this.#levels = this.#loads.map((load, machine) => load / weights[machine]);
    const groups: number[][] = [];
    for (const machine of [...tiers.keys()].sort((a, b) => tiers[a] - tiers[b] || weights[b] - weights[a])) {
      const group = groups.at(-1);
      if (group && tiers[group[0]] === tiers[machine] && weights[group[0]] < 1.3 * weights[machine])
        group.push(machine);
      else groups.push([machine]);
    }
    this.#heaps = groups.map((group) =>
      Int32Array.from(group.sort((a, b) => this.#levels[a] - this.#levels[b])),
    );
  }

  /** Returns the machine. A tie goes to the less capable tier. */
  add(size: number, grade: number): number {
    const { tiers, weights } = this.#sketch;
    const levels = this.#levels;
    let heap = this.#heaps[0];
    let lowest = Infinity;
    for (const other of this.#heaps) {
      const top = other[0];
      if (tiers[top] > grade) break;
      const level = (this.#loads[top] + size) / weights[top];
      if (level > lowest) continue;
      heap = other;
      lowest = level;
    }
    const machine = heap[0];
    this.#loads[machine] += size;
    levels[machine] = lowest;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && levels[heap[child + 1]] < levels[heap[child]]) child++;
      if (levels[heap[child]] > lowest) break;
      heap[at] = heap[child];
    }
    heap[at] = machine;
    return machine;
  }
}
