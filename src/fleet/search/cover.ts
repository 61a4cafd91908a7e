import type { JobsBySize } from "./jobs-by-size.js";

/** A plan of more moves than this is made of jobs so small that no other start or chain would improve on it. */
export const LONG_PATH = 32;

/** What the search minimises, in units of size moved. */
export interface Prices {
  /** Of each move, beside its size. */
  readonly move: number;
  /** Of each unit that is left above the limit. */
  readonly excess: number;
}

/**
 * A cheap set of at most `most` jobs that covers the excess, or as much of it as is worth covering. It takes the
 * largest job that falls short, again and again, and at each stop tries to finish with a single one. Each of
 * the `starts` begins with a smaller job than the last.
 */
export function cover(
  bySize: JobsBySize,
  excess: bigint,
  prices: Prices,
  most: number,
  starts: number,
): number[] {
  const { sizes } = bySize.ledger;
  const { round } = bySize.ledger.roster;
  let best = { price: prices.excess * round(excess), taken: [] as number[], count: 0, last: -1 };
  for (let start = 0, below = excess; start < starts; start++) {
    const taken: number[] = [];
    let left = excess;
    let price = 0;
    for (let job = -1; taken.length < most && price + prices.move + round(left) < best.price; ) {
      const last = start > 0 && job < 0 ? -1 : bySize.smallest(left);
      if (last >= 0 && (job < 0 || bySize.precedes(job, last))) {
        const finished = price + prices.move + round(sizes.at(last));
        if (finished < best.price) best = { price: finished, taken, count: taken.length, last };
      }
      job = bySize.largest((job < 0 ? below : left) - 1n, job);
      if (job < 0) break;
      taken.push(job);
      left -= sizes.at(job);
      price += prices.move + round(sizes.at(job));
      const stopped = price + prices.excess * round(left);
      if (stopped < best.price) best = { price: stopped, taken, count: taken.length, last: -1 };
    }
    if (taken.length === 0 || taken.length > LONG_PATH) break;
    below = sizes.at(taken[0]);
  }
  best.taken.length = best.count;
  if (best.last >= 0) best.taken.push(best.last);
  return best.taken;
}
