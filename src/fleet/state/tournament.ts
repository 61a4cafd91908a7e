/**
 * The first of some items in an order that keeps changing. Node 1 holds the winner of all; node n holds the
 * winner of nodes 2n and 2n + 1. Unlike in a heap, each item keeps its leaf, so a node stands for a fixed range.
 */
export class Tournament<Item> {
  readonly winners: (Item | undefined)[];
  /** The node of the first item. */
  readonly leaves: number;
  readonly #precedes: (a: Item, b: Item) => boolean;

  /** Of two items where neither precedes the other, the earlier one wins. */
  constructor(items: readonly Item[], precedes: (a: Item, b: Item) => boolean) {
    this.#precedes = precedes;
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, items.length)));
    this.winners = Array.from({ length: 2 * this.leaves }, (_, node) => items[node - this.leaves]);
    for (let node = this.leaves - 1; node >= 1; node--) this.winners[node] = this.#play(node);
  }

  /** The item at this position has changed. */
  update(position: number): void {
    const { winners } = this;
    const changed = winners[this.leaves + position];
    for (let node = (this.leaves + position) >> 1; node >= 1; node >>= 1) {
      const winner = this.#play(node);
      if (winner === winners[node] && winner !== changed) return;
      winners[node] = winner;
    }
  }

  /** The first item that is accepted. It takes a logarithm for each one before it. */
  first(accepts: (item: Item) => boolean, node = 1): Item | undefined {
    const winner = this.winners[node];
    if (winner === undefined || accepts(winner)) return winner;
    return this.#better(this.first(accepts, 2 * node), this.first(accepts, 2 * node + 1));
  }

  #play(node: number): Item | undefined {
    return this.#better(this.winners[2 * node], this.winners[2 * node + 1]);
  }

  #better(a: Item | undefined, b: Item | undefined): Item | undefined {
    return a === undefined || (b !== undefined && this.#precedes(b, a)) ? b : a;
  }
}
