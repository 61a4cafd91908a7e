import type { Grade } from "../../pair/job.js";
import { merge, type Position, type Sizes, sum } from "./position.js";
import { Subsets, subsetSums } from "./subsets.js";

export interface Arrival {
  readonly size: number;
  readonly grade: Grade;
  /** The most that may move. */
  readonly budget: number;
}

/** What a policy can do in one position. Subset sums say which loads it can reach before any job is picked. */
export class Replies {
  private readonly firstSums: readonly number[];
  private readonly second: Subsets;

  constructor(private readonly position: Position) {
    this.firstSums = subsetSums(position.first);
    this.second = new Subsets(position.second);
  }

  /** Whether some reply leaves machine 2 with a load from `low` to `high`. */
  reach({ size, grade, budget }: Arrival, low: number, high: number): boolean {
    for (const joining of this.firstSums) {
      if (joining > budget) break;
      for (let machine: number = grade; machine >= 1; machine--) {
        const gross = this.second.total + joining + (machine === 2 ? size : 0);
        const leaving = this.second.atLeast(gross - high);
        if (joining + leaving <= budget && gross - leaving >= low) return true;
      }
    }
    return false;
  }

  /** Whether a reply with a load from `low` to `high` passes the test. The fullest machine 2 comes first. */
  some(arrival: Arrival, low: number, high: number, test: (reply: Position) => boolean): boolean {
    const { size, grade, budget } = arrival;
    const { firstSums, second } = this;
    const highest = Math.min(high, second.total + size + firstSums[firstSums.length - 1]);
    for (let load = highest; load >= Math.max(low, 0); load--) {
      for (const joining of firstSums) {
        if (joining > budget) break;
        for (let machine: number = grade; machine >= 1; machine--) {
          const leaving = second.total + joining + (machine === 2 ? size : 0) - load;
          if (joining + leaving > budget || second.atLeast(leaving) !== leaving) continue;
          if (this.someExchange(arrival, machine, joining, leaving, test)) return true;
        }
      }
    }
    return false;
  }

  private someExchange(
    { size, grade }: Arrival,
    machine: number,
    joining: number,
    leaving: number,
    test: (reply: Position) => boolean,
  ): boolean {
    const { restricted, first, second } = this.position;
    return someSplit(first, joining, (join, stayFirst) =>
      someSplit(second, leaving, (leave, staySecond) =>
        test({
          restricted: restricted + (grade === 1 ? size : 0),
          first: merge(merge(stayFirst, leave), grade === 2 && machine === 1 ? [size] : []),
          second: merge(merge(staySecond, join), machine === 2 ? [size] : []),
        }),
      ),
    );
  }
}

/** Whether some way to take exactly `amount` from the sizes passes the test. Large jobs are taken first. */
function someSplit(sizes: Sizes, amount: number, test: (taken: Sizes, left: Sizes) => boolean): boolean {
  if (amount === 0) return test([], sizes);
  const picks: number[] = [];
  const pickFrom = (start: number, wanted: number, available: number): boolean => {
    if (wanted === 0) {
      return test(
        picks.map((at) => sizes[at]),
        sizes.filter((_, at) => !picks.includes(at)),
      );
    }
    for (let at = start; available >= wanted; available -= sizes[at++]) {
      if (sizes[at] > wanted || (at > start && sizes[at] === sizes[at - 1])) continue;
      picks.push(at);
      if (pickFrom(at + 1, wanted - sizes[at], available - sizes[at])) return true;
      picks.pop();
    }
    return false;
  };
  return pickFrom(0, amount, sum(sizes));
}
