// Decides exactly whether a placement can stay below a level, by bin completion (Korf, 2002): choose a bin for the
// largest item left, fill that bin in each way that no other way dominates, and go on with the rest.
import { ceilTimes, type Fraction } from "../../model/fraction.js";
import type { Deadline } from "../deadline.js";
import type { Problem } from "./problem.js";

/** The search recurses once for each item, and has no hope on many more. */
export const MOST_EXACT_ITEMS = 1000;

/** A bigint step costs about this many floating-point ones. */
const STEP = 4;

/** The bin of each item, or null if there is no such placement. `order` is largest first. No base reaches `level`. */
export function placeBelow(
  { items, bins, step }: Problem,
  order: readonly number[],
  level: Fraction,
  deadline: Deadline,
): Int32Array | null {
  const rooms = bins.map(({ weight, base }) => ((ceilTimes(level, weight) - 1n - base) / step) * step);
  const binOf = new Int32Array(items.length);
  const grades = [...new Set(order.map((item) => items[item].grade))];

  /** The room that may go unused, or a negative amount if some grade and the stricter ones cannot fit. */
  function slackOf(left: readonly number[], empty: readonly number[]): bigint {
    let slack = 0n;
    const smallest = items[left[left.length - 1]].size;
    for (const grade of grades) {
      let spare = 0n;
      for (const bin of empty) if (bins[bin].tier <= grade && rooms[bin] >= smallest) spare += rooms[bin];
      for (const item of left) if (items[item].grade <= grade) spare -= items[item].size;
      if (spare < 0n) return spare;
      slack = spare;
    }
    return slack;
  }

  function place(left: readonly number[], empty: readonly number[]): boolean {
    if (left.length === 0) return true;
    deadline.spend(STEP * (grades.length + 2) * (left.length + empty.length));
    const slack = slackOf(left, empty);
    const { size, grade } = items[left[0]];
    return (
      slack >= 0n &&
      empty.some((bin, at) => {
        const twin = empty[at - 1];
        if (at > 0 && rooms[twin] === rooms[bin] && bins[twin].tier === bins[bin].tier) return false;
        const others = (): number[] => empty.filter((other) => other !== bin);
        return bins[bin].tier <= grade && rooms[bin] >= size && complete(bin, left, others(), slack);
      })
    );
  }

  function complete(bin: number, left: readonly number[], empty: readonly number[], slack: bigint): boolean {
    const choices = left.filter((item, at) => at > 0 && items[item].grade >= bins[bin].tier);
    const rest = [...choices.map(() => 0n), 0n];
    for (let at = choices.length - 1; at >= 0; at--) rest[at] = rest[at + 1] + items[choices[at]].size;
    const taken = [left[0]];
    deadline.spend(STEP * (left.length + empty.length));

    // The bin must end with at most `waste` unused. If an item that was passed over would fit in what is unused,
    // or in place of a smaller one that is no stricter, then that filling is at least as good as this.
    function fill(start: number, room: bigint, waste: bigint): boolean {
      let passed: (typeof items)[number] | undefined;
      for (let at = start; at < choices.length; at++) {
        deadline.spend(2 * STEP);
        if (room - rest[at] > waste) return false;
        const item = items[choices[at]];
        if (item.size > room) continue;
        const gain = passed && passed.grade <= item.grade ? passed.size - item.size : undefined;
        if (gain !== 0n) {
          taken.push(choices[at]);
          if (fill(at + 1, room - item.size, gain !== undefined && gain <= waste ? gain - 1n : waste))
            return true;
          taken.pop();
        }
        passed = item;
        if (item.size <= waste) waste = item.size - 1n;
      }
      if (room > waste) return false;
      for (const item of taken) binOf[item] = bin;
      return place(
        left.filter((item) => !taken.includes(item)),
        empty,
      );
    }
    return fill(0, rooms[bin] - items[left[0]].size, slack);
  }

  grades.sort((a, b) => a - b);
  const tightestFirst = [...bins.keys()].sort(
    (a, b) => bins[b].tier - bins[a].tier || Number(rooms[a] - rooms[b]),
  );
  return place(order, tightestFirst) ? binOf : null;
}
