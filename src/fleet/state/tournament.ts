/** An order in which rounded keys settle what is far from a tie, lowest first, and `precedes` settles the rest. */
export interface Order<Item> {
  key(item: Item): number;
  precedes(a: Item, b: Item): boolean;
}

/**
 * The first of some items in an order that keeps changing. Node 1 holds the winner of all; node n holds the
 * winner of nodes 2n and 2n + 1. Unlike in a heap, each item keeps its leaf, so a node stands for a fixed range.
 */
export class Tournament<Item> {
  /** The node of the first item. */
  readonly leaves: number;
  /** For each node: its winner's key, which is infinite if it has none, and its winner's position. */
  readonly keys: Float64Array;
  readonly #winners: Int32Array;

  /** Of two items where neither precedes the other, the earlier one wins. */
  constructor(
    readonly items: readonly Item[],
    readonly order: Order<Item>,
  ) {
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, items.length)));
    this.keys = new Float64Array(2 * this.leaves).fill(Infinity);
    this.#winners = new Int32Array(2 * this.leaves).map((_, node) => node - this.leaves);
    this.keys.set(items.map(order.key), this.leaves);
    for (let node = this.leaves - 1; node >= 1; node--) {
      const child = this.#beats(2 * node + 1, 2 * node) ? 2 * node + 1 : 2 * node;
      this.keys[node] = this.keys[child];
      this.#winners[node] = this.#winners[child];
    }
  }

  get winner(): Item | undefined {
    return this.items[this.#winners[1]];
  }

  /** The item at this position has changed, and this is its key now. */
  update(position: number, key: number): void {
    const { keys } = this;
    const winners = this.#winners;
    let node = this.leaves + position;
    keys[node] = key;
    for (; node > 1; node >>= 1) {
      const gap = keys[node ^ 1] - key;
      // Who wins is a toss-up, so it is worked out rather than branched on.
      let isBeaten = Number(gap < 0);
      if (!(Math.abs(gap) > 1e-12 * Math.abs(key) + 1e-300)) isBeaten = Number(this.#beats(node ^ 1, node));
      const winner = winners[node ^ isBeaten];
      key = keys[node ^ isBeaten];
      if (winner === winners[node >> 1] && winner !== position) return;
      keys[node >> 1] = key;
      winners[node >> 1] = winner;
    }
  }

  /** The first item that is accepted. It takes a logarithm for each one before it. */
  first(accepts: (item: Item) => boolean, node = 1): Item | undefined {
    const winner = this.items[this.#winners[node]];
    if (winner === undefined || accepts(winner)) return winner;
    if (node >= this.leaves) return undefined;
    const [left, right] = [this.first(accepts, 2 * node), this.first(accepts, 2 * node + 1)];
    return left === undefined || (right !== undefined && this.order.precedes(right, left)) ? right : left;
  }

  #beats(node: number, sibling: number): boolean {
    const [own, other] = [this.items[this.#winners[node]], this.items[this.#winners[sibling]]];
    if (own === undefined || other === undefined) return own !== undefined;
    return node > sibling ? this.order.precedes(own, other) : !this.order.precedes(other, own);
  }
}
