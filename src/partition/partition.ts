// Two-way number partitioning: ever costlier placements and lower bounds, until the two meet.
import { abs, gcd, max } from "../model/fraction.js";
import { type Deadline, OutOfTime } from "./deadline.js";
import { splitByDifferencing } from "./differencing.js";
import { boundByResidues } from "./residues.js";
import { bestSubset } from "./subset-sum.js";

export interface Partition {
  /** For the restricted jobs together, and then for each ordinary job: which of the two sides it is on. */
  sides: boolean[];
  /** The larger side's sum. */
  makespan: bigint;
  lowerBound: bigint;
}

function sumOf(items: readonly bigint[], sides?: readonly boolean[]): bigint {
  let sum = 0n;
  for (let at = 0; at < items.length; at++) if (!sides || sides[at]) sum += items[at];
  return sum;
}

/**
 * The restricted jobs act as one item, the first, and whichever side gets it is machine 1. The search also
 * stops at a lower bound that `isEnough` for the caller.
 */
export function partition(
  jobs: readonly { readonly size: bigint; readonly grade: 1 | 2 }[],
  deadline: Deadline,
  isEnough: (lowerBound: bigint) => boolean = () => false,
): Partition {
  const items = [0n];
  for (const { size, grade } of jobs) {
    if (grade === 1) items[0] += size;
    else items.push(size);
  }
  const sum = sumOf(items);
  const step = items.reduce((common, item) => (common === 1n ? common : gcd(common, item)), 0n) || 1n;
  const half = ((sum / step + 1n) / 2n) * step;
  const lowerBound = items.reduce(max, half);
  const makespanOf = (sides: readonly boolean[]): bigint => (sum + abs(2n * sumOf(items, sides) - sum)) / 2n;

  // With many small items, filling one side in the order given is usually perfect, and needs no sort.
  const sides = fill(items, lowerBound);
  const best = { sides, makespan: makespanOf(sides), lowerBound };
  const isSettled = (): boolean => best.makespan === best.lowerBound || isEnough(best.lowerBound);
  if (isSettled()) return best;

  const order = items
    .map((_, at) => at)
    .sort((a, b) => (items[a] > items[b] ? -1 : items[a] < items[b] ? 1 : 0));
  const falling = order.map((at) => items[at] / step);
  try {
    for (const attempt of attempts(falling, deadline)) {
      const sides = items.map(() => false);
      order.forEach((item, at) => {
        sides[item] = attempt.sides[at];
      });
      const makespan = makespanOf(sides);
      if (makespan < best.makespan) Object.assign(best, { sides, makespan });
      best.lowerBound = max(best.lowerBound, attempt.lowerBound * step);
      if (isSettled()) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return best;
}

function fill(items: readonly bigint[], room: bigint): boolean[] {
  return items.map((item) => {
    if (item > room) return false;
    room -= item;
    return true;
  });
}

type Attempt = Omit<Partition, "makespan">;

/** The items come largest first. The last attempt is exact. */
function* attempts(items: readonly bigint[], deadline: Deadline): Generator<Attempt> {
  const exactly = (some: readonly bigint[]): boolean[] => bestSubset(some, sumOf(some) / 2n, deadline);
  yield { sides: fill(items, sumOf(items) / 2n), lowerBound: 0n };
  yield byCounting(items);

  const total = sumOf(items);
  const residueBound = boundByResidues(items, total, deadline);
  for (let count = 1; count < items.length; count += count < 48 ? 6 : count >> 1) {
    yield { sides: splitByDifferencing(items, count, exactly, deadline), lowerBound: residueBound };

    // No split of all the items beats the best split of the largest few. Often the rest fit on its light side.
    // It says nothing new if even a rough split of them stays within half the total.
    const largest = items.slice(0, count);
    const rough = sumOf(largest, splitByDifferencing(largest, 1, exactly, deadline));
    if (2n * max(rough, sumOf(largest) - rough) <= total) continue;
    const light = exactly(largest);
    const sides = items.map((_, at) => light[at] ?? true);
    yield { sides, lowerBound: sumOf(largest) - sumOf(largest, light) };
  }
  const light = exactly(items);
  yield { sides: light, lowerBound: total - sumOf(items, light) };
}

/** Of the largest 2k + 1 items, some k + 1 share a side. This settles an odd number of nearly equal items. */
function byCounting(items: readonly bigint[]): Attempt {
  let best = { apart: 0, lowerBound: items[0] };
  for (let apart = 1, sum = items[0]; 2 * apart < items.length; apart++) {
    sum += items[2 * apart - 1] + items[2 * apart] - items[apart - 1];
    if (sum > best.lowerBound) best = { apart, lowerBound: sum };
  }
  const sides = items.map((_, at) => at >= best.apart && at <= 2 * best.apart);
  return { sides, lowerBound: best.lowerBound };
}
