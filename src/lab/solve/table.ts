import type { Position } from "./position.js";

const FIRST_SLOTS = 1024;
const HELD = 1 << 30;

/** The table would have to grow past its limit. */
export class OutOfMemory extends Error {}

/**
 * Verdicts by position, in one typed array with open addressing. Keys are whole, so no collision can mislead.
 * Laid end to end, the ordinary jobs span at most twice the grid, and a key has one bit where each one ends.
 * Its first word holds the rest: the level, the grade-1 load, where machine 2's jobs stop, and the verdict.
 */
export class Table {
  size = 0;
  private readonly key: Int32Array;
  private slots: Int32Array;

  constructor(
    grid: number,
    private readonly byteLimit: number,
  ) {
    this.key = new Int32Array(1 + Math.ceil((2 * grid + 1) / 32));
    this.slots = new Int32Array(FIRST_SLOTS * this.key.length);
  }

  get(level: number, position: Position): boolean | undefined {
    this.encode(level, position);
    const head = this.slots[this.find()];
    return head === 0 ? undefined : head >= HELD;
  }

  /** The position must be new. */
  add(level: number, position: Position, held: boolean): void {
    if (4 * this.size * this.key.length >= 3 * this.slots.length) this.grow();
    this.encode(level, position);
    this.store(held ? HELD : 0);
    this.size++;
  }

  private encode(level: number, { restricted, first, second }: Position): void {
    const { key } = this;
    for (let word = 1; word < key.length; word++) key[word] = 0;
    let end = 0;
    for (const size of second) {
      end += size;
      key[1 + (end >> 5)] |= 1 << end;
    }
    key[0] = ((level + 1) << 20) | (restricted << 10) | end;
    for (const size of first) {
      end += size;
      key[1 + (end >> 5)] |= 1 << end;
    }
  }

  /** Where the key is, or the free slot where it belongs. */
  private find(): number {
    const { key, slots } = this;
    const width = key.length;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ key[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length / width - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = slot * width;
      if (slots[at] === 0) return at;
      if ((slots[at] & ~HELD) !== key[0]) continue;
      let word = 1;
      while (word < width && slots[at + word] === key[word]) word++;
      if (word === width) return at;
    }
  }

  private store(verdict: number): void {
    const at = this.find();
    this.slots.set(this.key, at);
    this.slots[at] |= verdict;
  }

  private grow(): void {
    const { key, slots: old } = this;
    // The old array and the new one, twice its size, exist together.
    if (3 * old.byteLength > this.byteLimit) throw new OutOfMemory();
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += key.length) {
      if (old[at] === 0) continue;
      for (let word = 1; word < key.length; word++) key[word] = old[at + word];
      key[0] = old[at] & ~HELD;
      this.store(old[at] & HELD);
    }
  }
}
