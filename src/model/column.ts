// Growing lists in typed arrays, which the collector neither copies nor scans. A short typed array is cheap to
// make and a longer one is not, so they start small: the lab makes millions of tiny schedules.

/** Whole numbers below 2^32. */
export class Column {
  #values = new Uint32Array(16);
  length = 0;

  at(index: number): number {
    return this.#values[index];
  }

  set(index: number, value: number): void {
    this.#values[index] = value;
  }

  push(value: number): void {
    if (this.length === this.#values.length) {
      const full = this.#values;
      this.#values = new Uint32Array(2 * full.length);
      this.#values.set(full);
    }
    this.#values[this.length++] = value;
  }
}

const LARGEST_PACKED = 2n ** 63n - 1n;

/** Amounts of any size: packed until one needs more than a word, and in a plain list from then on. */
export class AmountColumn {
  #packed: BigInt64Array | undefined = new BigInt64Array(8);
  #plain: bigint[] = [];
  length = 0;

  at(index: number): bigint {
    return this.#packed ? this.#packed[index] : this.#plain[index];
  }

  set(index: number, value: bigint): void {
    if (this.#packed && value > LARGEST_PACKED) {
      this.#plain = [...this.#packed.subarray(0, this.length)];
      this.#packed = undefined;
    }
    if (this.#packed) this.#packed[index] = value;
    else this.#plain[index] = value;
  }

  push(value: bigint): void {
    if (this.length === this.#packed?.length) {
      const full = this.#packed;
      this.#packed = new BigInt64Array(2 * full.length);
      this.#packed.set(full);
    }
    this.set(this.length, value);
    this.length++;
  }
}
