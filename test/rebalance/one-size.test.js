// `rebalance` by example. promises.test.js has the properties.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rebalance } from "../../src/index.js";

/** `held` has the sizes on each machine. The jobs are named a0, a1, b0 and so on. */
const jobsOn = (held) =>
  Object.entries(held).flatMap(([machine, sizes]) =>
    sizes.map((size, at) => ({ id: machine + at, size, machine })),
  );
const named = (names, more) => [...names].map((name) => ({ name, ...more }));
const loadsOf = ({ machines }) => machines.map(({ after }) => Number(after.load));

test("it stops at the tolerance, having moved the least that gets there", () => {
  const jobs = jobsOn({ a: [50, 40, 16, 9, 5], b: [80] });
  expect(rebalance(jobs)).toMatchObject({ moves: [{ id: "a2" }], makespan: 104, withinTolerance: true });
  expect(rebalance(jobs, { tolerance: "20%" }).moves).toEqual([]);
});

test("a budget, or a count of moves, buys the lowest level that it can", () => {
  const jobs = jobsOn({ a: [60, 15, 10, 5], b: [30] });
  expect(rebalance(jobs, { budget: 21 })).toMatchObject({ makespan: 70, moved: 20, withinTolerance: false });
  expect(rebalance(jobs, { budget: "10%" })).toMatchObject({ makespan: 80, moved: 10 });
  expect(rebalance(jobs, { maxMoves: 1 }).makespan).toBe(75);
});

test("it swaps where no single move helps, but only if one half of the swap has room", () => {
  const jobs = jobsOn({ a: [6, 6], b: [4, 4] });
  expect(rebalance(jobs, { machines: named("ab", { capacity: 14 }) }).moves).toMatchObject([
    { size: "6", to: "b" },
    { size: "4", to: "a" },
  ]);
  expect(rebalance(jobs, { machines: named("ab", { capacity: 13 }) }).moves).toEqual([]);
});

test("a giant job does not stop the other machines from being levelled", () => {
  expect(loadsOf(rebalance(jobsOn({ a: [1000], b: [10, 10, 10, 10] }), { machines: named("abc") }))).toEqual([
    1000, 20, 20,
  ]);
});

test("beside a giant, a machine's second job goes to an empty machine, though it is above their share", () => {
  const plan = rebalance(jobsOn({ a: [6], b: [4], c: [3, 2] }), { machines: named("abcde"), tolerance: 0 });
  expect(plan.moves).toMatchObject([{ id: "c1" }]);
});

test("giants of many sizes are all set aside", () => {
  const giants = Array.from({ length: 40 }, (_, at) => [`g${at}-`, [1000 * 2 ** at]]);
  const jobs = jobsOn({ ...Object.fromEntries(giants), a: [10, 10, 10], b: [10] });
  expect(rebalance(jobs).moves).toMatchObject([{ from: "a", to: "b" }]);
});

test("a job of size 5e-324, whose scale makes the other amounts overflow, does not stop the levelling", () => {
  const jobs = jobsOn({ a: [5e-324, ...Array(42).fill(10)] });
  expect(rebalance(jobs, { machines: named("abc"), budget: 290 }).withinTolerance).toBe(true);
});

test("new jobs are placed for free", () => {
  const jobs = [3, 3, 2, 2, 2].map((size, at) => ({ id: `${at}`, size }));
  expect(rebalance(jobs, { machines: 2, budget: 0 })).toMatchObject({ makespan: 6, moves: [] });
});

test("moves off a drained or forbidden machine are required, and outside the budget", () => {
  const jobs = [...jobsOn({ b: [5] }), { id: "secret", size: 7, grade: 1, machine: "c" }];
  const machines = [...named("ab"), ...named("c", { tier: 2 })];
  const plan = rebalance(jobs, { machines, drain: "b", budget: 0 });
  expect(plan.moves.map(({ required }) => required)).toEqual([true, true]);
  expect([plan.required, loadsOf(plan)]).toEqual([12, [7, 0, 5]]);
});

test("what does not fit is named", () => {
  const jobs = [...jobsOn({ a: [12], b: [8] }), { id: "new", size: 5 }];
  expect(rebalance(jobs, { machines: named("ab", { capacity: 10 }) })).toMatchObject({
    overCapacity: ["a"],
    unplaced: [{ id: "new", reason: "no-room" }],
  });
});

test.each([
  [jobsOn({ typo: [1] }), { machines: named("ab") }, /"typo" is not in the fleet/],
  [jobsOn({ a: [1], b: [1] }), { drain: "typo" }, /no machine "typo" to drain/],
  [[{ id: "x", size: 1, grade: 1, machine: "a" }], {}, /restricted/],
  [[...jobsOn({ a: [1] }), ...jobsOn({ a: [2] })], {}, /two jobs have the id "a0"/],
])("%j with %j is refused", (jobs, options, message) => {
  expect(() => rebalance(jobs, options)).toThrow(message);
});

test("a few jobs get the plan that moves least, even where that takes a cycle of moves", () => {
  const jobs = [...readFileSync("examples/shards.csv", "utf8").matchAll(/(\w+),(\d+)GB,(.*)/g)];
  const plan = rebalance(
    jobs.map(([, id, size, machine]) => ({ id, size, machine })),
    { tolerance: 0 },
  );
  expect(plan).toMatchObject({ makespan: 600, moved: 780 });
});

test("the least that any plan must move counts the room that pins take", () => {
  const jobs = [{ id: "pin", size: 60, machine: "a", pinned: true }, ...jobsOn({ a: [10, 10, 10], b: [10] })];
  expect(rebalance(jobs)).toMatchObject({ makespan: 60, moved: 30, leastMoved: 30 });
});
