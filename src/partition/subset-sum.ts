// Exact subset sum by meeting in the middle (Horowitz and Sahni, 1974). Equal sums are kept once, so on small
// numbers the same code is the usual dynamic programme.
import type { Deadline } from "./deadline.js";

type Sums = BigUint64Array | bigint[];

/** A list stops doubling once it passes this size. Items left over are branched on instead. */
const LIST_BYTES = 1 << 25;
const WORD = 1n << 64n;

/** Which items make the greatest sum that is at most `target`. They come largest first. */
export function bestSubset(items: readonly bigint[], target: bigint, deadline: Deadline): boolean[] {
  // Bundles of 1, 2, 4, ... equal items, and one of the rest, can make any number of them.
  const counts: number[] = [];
  const bundles: bigint[] = [];
  items.forEach((item, at) => {
    const last = counts.length - 1;
    // A bundle may grow to one more than the equal items before it.
    if (at > 0 && items[at - 2 * counts[last]] === item) {
      counts[last]++;
      bundles[last] += item;
    } else {
      counts.push(1);
      bundles.push(item);
    }
  });
  return meetInTheMiddle(bundles, target, deadline).flatMap((isTaken, at) => Array(counts[at]).fill(isTaken));
}

function meetInTheMiddle(items: readonly bigint[], target: bigint, deadline: Deadline): boolean[] {
  if (items.length <= 1) return items.map((item) => item <= target);
  const mostSums = LIST_BYTES / (target < WORD ? 8 : 32 + target.toString(16).length / 2);

  // Items alternate between two lists of sums, from the end, until a list is full.
  const halves: number[][] = [[], []];
  const lists: Sums[] = [[0n], [0n]];
  let branched = items.length;
  for (let side = 0; branched > 0 && lists[side].length <= mostSums; side = 1 - side) {
    halves[side].push(--branched);
    lists[side] = withItem(lists[side], items[branched], target);
    deadline.spend(lists[side].length);
  }

  const taken = items.map(() => false);
  let best = { sum: -1n, parts: [0n, 0n], taken };
  // Counts in binary through every choice of the leftover items.
  for (let room = target, carry = 0; carry >= 0 && best.sum < target; ) {
    if (room >= 0n) {
      const parts = bestPair(lists[0], lists[1], room);
      const sum = target - room + parts[0] + parts[1];
      if (sum > best.sum) best = { sum, parts, taken: [...taken] };
    }
    deadline.spend(room >= 0n ? lists[0].length + lists[1].length : 1);
    for (carry = branched - 1; carry >= 0; carry--) {
      taken[carry] = !taken[carry];
      room += taken[carry] ? -items[carry] : items[carry];
      if (taken[carry]) break;
    }
  }

  // The lists do not say which items made a sum. Finding out is the same problem, on half as many.
  halves.forEach((half, side) => {
    const own = half.map((at) => items[at]);
    meetInTheMiddle(own, best.parts[side], deadline).forEach((isTaken, at) => {
      best.taken[half[at]] = isTaken;
    });
  });
  return best.taken;
}

/** Merges ascending sums with themselves plus the item, dropping repeats and all above the target. */
function withItem(sums: Sums, item: bigint, target: bigint): Sums {
  // Long lists are packed when they can be, which spares the collector millions of bigints.
  const merged: Sums = sums.length > 256 && target < WORD ? new BigUint64Array(2 * sums.length) : [];
  let count = 0;
  let plain = 0;
  for (let at = 0; at < sums.length; at++) {
    const grown = sums[at] + item;
    if (grown > target) break;
    while (plain < sums.length && sums[plain] < grown) merged[count++] = sums[plain++];
    if (plain < sums.length && sums[plain] === grown) plain++;
    merged[count++] = grown;
  }
  while (plain < sums.length) merged[count++] = sums[plain++];
  return Array.isArray(merged) ? merged : merged.subarray(0, count);
}

/** One sum from each list, together as large as possible within `room`. Both lists start with 0. */
function bestPair(first: Sums, second: Sums, room: bigint): bigint[] {
  let best = [0n, 0n];
  let spare = room;
  for (let low = 0, high = second.length - 1; low < first.length && high >= 0 && spare > 0n; ) {
    const left = room - first[low] - second[high];
    if (left < 0n) {
      high--;
      continue;
    }
    if (left < spare) [best, spare] = [[first[low], second[high]], left];
    low++;
  }
  return best;
}
