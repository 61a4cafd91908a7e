// The first placement: strictest grade first, then largest first, each item where it leaves the lowest level.
import type { Sketch } from "./problem.js";

/** The items that have a size. */
export function placeGreedily(sketch: Sketch, binOf: Int32Array): void {
  const { sizes, grades } = sketch;
  const levels = new Levels(sketch, sketch.bases);
  for (const item of inOrder(sketch, (size) => size > 0)) binOf[item] = levels.add(sizes[item], grades[item]);
}

/** The items of size 0 go where there are fewest jobs for the weight. `counts` leaves them out. */
export function spreadByCount(sketch: Sketch, counts: readonly number[], binOf: Int32Array): void {
  const levels = new Levels(sketch, counts);
  for (const item of inOrder(sketch, (size) => size === 0)) binOf[item] = levels.add(1, sketch.grades[item]);
}

/** Sorting plain words is several times as fast as sorting with a comparison, so each word holds its index. */
function inOrder({ sizes, grades }: Sketch, isWanted: (size: number) => boolean): Uint32Array {
  const bits = new DataView(new ArrayBuffer(8));
  const words = new BigUint64Array(sizes.length);
  const halves = new Uint32Array(words.buffer);
  const low = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;
  let count = 0;
  for (let item = 0; item < sizes.length; item++) {
    if (!isWanted(sizes[item])) continue;
    // 7 bits of grade, the leading 32 bits of the size after its sign, and 25 bits of index.
    bits.setFloat64(0, sizes[item]);
    const falling = ~((bits.getUint32(0) << 1) | (bits.getUint32(4) >>> 31));
    halves[2 * count + 1 - low] = (grades[item] << 25) | (falling >>> 7);
    halves[2 * count++ + low] = (falling << 25) | item;
  }
  words.subarray(0, count).sort();
  return new Uint32Array(count).map((_, at) => halves[2 * at + low] & (2 ** 25 - 1));
}

/** Bins of one tier and of about one weight share a heap, so an item looks only at the top of each heap. */
class Levels {
  readonly #sketch: Sketch;
  readonly #loads: Float64Array;
  readonly #levels: Float64Array;
  readonly #heaps: Int32Array[];

  constructor(sketch: Sketch, loads: readonly number[]) {
    const { tiers, weights } = sketch;
    this.#sketch = sketch;
    this.#loads = Float64Array.from(loads);
    this.#levels = this.#loads.map((load, bin) => load / weights[bin]);
    const groups: number[][] = [];
    for (const bin of [...tiers.keys()].sort((a, b) => tiers[a] - tiers[b] || weights[b] - weights[a])) {
      const group = groups.at(-1);
      if (group && tiers[group[0]] === tiers[bin] && weights[group[0]] < 1.3 * weights[bin]) group.push(bin);
      else groups.push([bin]);
    }
    this.#heaps = groups.map((group) =>
      Int32Array.from(group.sort((a, b) => this.#levels[a] - this.#levels[b])),
    );
  }

  /** Returns the bin. A tie goes to the less capable tier. */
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
    const bin = heap[0];
    this.#loads[bin] += size;
    levels[bin] = lowest;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && levels[heap[child + 1]] < levels[heap[child]]) child++;
      if (levels[heap[child]] > lowest) break;
      heap[at] = heap[child];
    }
    heap[at] = bin;
    return bin;
  }
}
