import { describe, expect, test } from "vitest";
import { createScheduler } from "../../src/index.js";
import { filling, place, restricted, subsetSums } from "../support/instances.js";
import { seeded } from "../support/random.js";

// Each row is worked from the paper's text at capacity 100: the sizes in order of arrival, then the step that
// takes the last one, its machine, and the sizes that move.
const WORKED = {
  "the rule below 1/2, at 0.49": [
    0.49,
    ["a restricted job", [restricted(10)], "H2", 1],
    ["machine 2 half full", [50, 1], "H2", 1],
    ["machine 2 just under half full", [49, 100], "H3", 2],
  ],
  "Algorithm C, at 0.6": [
    0.6,
    ["a restricted job", [restricted(10)], "C2", 1],
    ["machine 2 at M", [60, 1], "C2", 1],
    ["a job that just fits", [59, 81], "C3", 2],
    ["a resident over the budget", [55, 90], "C4", 1],
    ["a resident that just meets the budget", [54, 90], "C5", 2, [54]],
    ["a prefix that passes the excess", [10, 12, 11, 9, 8, 9, 100], "C5", 2, [12, 11]],
    ["a prefix that just meets the excess", [8, 8, 9, 8, 10, 8, 8, 100], "C5", 2, [10, 9]],
  ],
  "Algorithm D, at 0.7": [
    0.7,
    ["a restricted job", [restricted(10)], "D2", 1],
    ["machine 2 at M", [70, 1], "D2", 1],
    ["a job that just fits", [69, 61], "D3", 2],
    ["no affordable prefix", [60, 80], "D4", 1],
    ["an affordable prefix that is too small", [34, 34, 1, 96], "D4", 1],
    ["a prefix that just makes room", [34, 34, 96], "D4", 2, [34]],
    ["the longest affordable prefix", [19, 30, 20, 80], "D4", 2, [30, 20]],
    ["a job of exactly M", [25, 24, 20, 70], "D4", 2, [25, 24]],
    ["the shortest prefix that reaches M/3", [20, 16, 15, 14, 68], "D5", 2, [20, 16]],
    ["a prefix just under M/3", [23, 22, 21, 68], "D5", 2, [23, 22]],
    ["a prefix over 2M/3", [47, 20, 69], "D5", 2, [20]],
    ["a prefix over the budget", [45, 24, 62], "D5", 2, [24]],
    ["a complement that is too small", [65, 3, 68], "D5", 1],
  ],
  "Algorithm B, at 1": [
    1,
    ["a restricted job", [restricted(10)], "B2", 1],
    ["machine 2 at 3/4", [75, 1], "B2", 1],
    ["a job that just fits", [74, 51], "B3", 2],
    ["no prefix within 3/4 of the job, though M allows one", [61, 80], "B4", 1],
    ["an affordable prefix that is too small", [37, 36, 96], "B4", 1],
    ["the longest affordable prefix", [10, 35, 25, 80], "B4", 2, [35, 25]],
    ["a job of exactly 3/4", [55, 75], "B4", 2, [55]],
    ["a resident that cannot share", [56, 70], "B5", 1],
    ["a resident that can just share", [55, 10, 70], "B5", 2, [10]],
    ["a resident that is half the load", [35, 20, 15, 70], "B5", 2, [20, 15]],
    ["a resident from 1/4 up", [25, 24, 21, 70], "B5", 2, [25]],
    ["small residents", [20, 19, 16, 15, 70], "B5", 2, [20, 19]],
    ["small residents whose prefix is over the budget", [24, 23, 14, 13, 55], "B5", 2, [14, 13]],
  ],
  "Algorithm A, at 8.5": [
    8.5,
    ["a restricted job", [restricted(10)], "A2", 1],
    ["machine 2 at 1 − μ", [90, 1], "A2", 1],
    ["a job that just fits", [89, 21], "A3", 2],
    ["a best subset without the job", [70, 60], "A4", 1],
    ["a best subset of the job alone", [60, 70], "A4", 2, [60]],
    ["a best subset that keeps a resident", [50, 38, 60], "A4", 2, [50]],
    ["a best subset that draws on machine 1", [55, 70, 45], "A4", 2, [70, 55]],
  ],
};

describe.each(Object.entries(WORKED))("%s", (_, [migration, ...rows]) => {
  test.each(rows)("%s", (_, sizes, reason, machine, moved = []) => {
    const { last } = place(sizes, { capacity: 100, migration, policy: "paper" });
    const moves = last.moves.map(({ id }) => sizes[id]);
    expect({ ...last, moves }).toEqual({ machine, moves: moved, reason });
  });
});

test.each([
  [0, "H"],
  ["0.49999999999999999999", "H"],
  ["1/2", "C"],
  [2 / 3, "C"],
  ["2/3", "D"],
  ["0.74999999999999999999", "D"],
  ["3/4", "B"],
  ["2.49999999999999999999", "B"],
  ["5/2", "A"],
])("migration %j uses rule %s", (migration, rule) => {
  expect(place([1], { capacity: 10, migration, policy: "paper" }).last.reason).toBe(`${rule}3`);
});

test("with a total, B serves from 3/4 up, and a job over half the total is its own capacity", () => {
  const options = { total: 200, migration: 4, policy: "paper" };
  expect(place([30, 120], options).last).toEqual({ machine: 2, moves: [], reason: "B3" });
  expect(place([31, 120], options).last).toMatchObject({ machine: 2, moves: [{ id: "0" }], reason: "B4" });
});

test.each([2.5, 4, 8.5, 23.5, 100])(
  "A's step 4 at %d loses nothing against exact subset sum",
  (migration) => {
    const random = seeded(migration * 2);
    const capacity = 10_000;
    const floor = capacity - (2 * capacity) / (2 * migration + 3);
    const seen = { window: 0, best: 0 };
    for (let run = 0; run < 3000; run++) {
      const scheduler = createScheduler({ capacity, migration, policy: "paper" });
      const ordinary = [];
      for (const job of filling(random, capacity)) {
        if (job.grade === 2) ordinary.push(job.size);
        if (scheduler.add(job).reason !== "A4") continue;
        const best = Math.max(...subsetSums(ordinary).filter((sum) => sum <= capacity));
        expect(scheduler.loads[1]).toBeLessThanOrEqual(best);
        expect(scheduler.loads[1]).toBeGreaterThanOrEqual(Math.min(best, floor));
        seen[best < floor ? "best" : "window"]++;
      }
    }
    expect(Math.min(seen.window, seen.best)).toBeGreaterThan(10);
  },
);
