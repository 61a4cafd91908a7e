// Largest differencing (Karmarkar and Karp, 1982): put the two largest items on opposite sides, and go on with
// their difference in place of both.
import type { Deadline } from "./deadline.js";

/** Splits items in two: true for one side, false for the other. */
export type Split = (items: readonly bigint[]) => boolean[];

/** Differences the items, given largest first, until `keep` remain, and leaves those to `split`. */
export function splitByDifferencing(
  items: readonly bigint[],
  keep: number,
  split: Split,
  deadline: Deadline,
): boolean[] {
  const sizes = [...items];
  // A list in falling order is already a heap.
  const heap = items.map((_, at) => at);
  const opposites: number[] = [];

  function sink(item: number): void {
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && sizes[heap[child + 1]] > sizes[heap[child]]) child++;
      if (sizes[heap[child]] <= sizes[item]) break;
      heap[at] = heap[child];
    }
    heap[at] = item;
  }

  while (heap.length > keep) {
    const largest = heap[0];
    sink(heap.pop() as number);
    opposites.push(largest, heap[0]);
    sizes[largest] -= sizes[heap[0]];
    sink(largest);
    deadline.spend(16);
  }

  const sides = items.map(() => false);
  heap.sort((a, b) => (sizes[a] > sizes[b] ? -1 : 1));
  split(heap.map((item) => sizes[item])).forEach((side, at) => {
    sides[heap[at]] = side;
  });
  for (let at = opposites.length - 2; at >= 0; at -= 2) sides[opposites[at + 1]] = !sides[opposites[at]];
  return sides;
}
