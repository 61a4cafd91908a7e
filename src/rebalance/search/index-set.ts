/** A set of small whole numbers, from which one can be drawn at random. */
export class IndexSet {
  readonly items: number[] = [];
  /** Each item's position plus one. Sets that never hold the same item may share this. */
  readonly #slots: Int32Array;

  constructor(slots: Int32Array) {
    this.#slots = slots;
  }

  set(item: number, isIn: boolean): void {
    const { items } = this;
    const slot = this.#slots[item];
    if (isIn === slot > 0) return;
    if (isIn) {
      this.#slots[item] = items.push(item);
      return;
    }
    const last = items[items.length - 1];
    items[slot - 1] = last;
    this.#slots[last] = slot;
    this.#slots[item] = 0;
    items.pop();
  }
}
