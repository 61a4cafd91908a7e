// promises.test.js compares it with brute force.
import { expect, test } from "vitest";
import { InputError, NoRoomError, optimum } from "../../src/index.js";
import { between, cut, jobsOf, shuffled } from "../support/instances.js";
import { seeded } from "../support/random.js";

test("it names machines, keeps pins, and is exact beyond floating point", () => {
  const machines = [
    { name: "gpu", tier: "fast", weight: "0.5" },
    { name: "cpu", tier: "slow" },
  ];
  const jobs = [
    { id: "a", size: "9007199254740993", machine: "gpu" },
    { id: "b", size: "4503599627370496", grade: "fast" },
    { id: "c", size: "1/3", machine: "cpu", pinned: true },
  ];
  expect(optimum(jobs, { machines, tiers: ["fast", "slow"] })).toMatchObject({
    machines: ["gpu", "cpu"],
    placement: ["cpu", "gpu", "cpu"],
    proven: true,
    exact: { makespan: "27021597764222980/3", loads: ["4503599627370496", "27021597764222980/3"] },
  });
});

test("it finds a hidden perfect packing, and claims no proof when it has no time to", () => {
  const random = seeded(3);
  const jobs = jobsOf(shuffled(random, Array.from({ length: 6 }, () => cut(random, 1000, 8)).flat()));
  expect(optimum(jobs, { machines: 6 })).toMatchObject({ makespan: 1000, proven: true });

  const hard = jobsOf(Array.from({ length: 60 }, () => between(random, 1e11, 1e12)));
  const { makespan, lowerBound, proven } = optimum(hard, { machines: 7, timeLimit: 0 });
  expect([lowerBound < makespan, proven]).toEqual([true, false]);
});

test("work that cannot fit is an answer, with the machines that it overfills", () => {
  const machines = ["a", "b"].map((name) => ({ name, capacity: 10 }));
  const { lowerBound, overCapacity } = optimum(jobsOf([6, 6, 6]), { machines });
  expect([lowerBound, overCapacity.length]).toEqual([1.2, 1]);
});

test("jobs of size 0 spread by count", () => {
  expect(optimum(jobsOf([0, 0, 0]), { machines: 3 }).placement.toSorted()).toEqual(["1", "2", "3"]);
});

const TIERED = [{ name: "a" }, { name: "b", tier: 2 }];
const JOB = { id: "x", size: 1, grade: 1 };

test.each([
  [[JOB, JOB], {}, InputError, /job "x": its id is repeated/],
  [[{ ...JOB, pinned: true, machine: "c" }], {}, InputError, /pinned to "c", which is not in the fleet/],
  [[{ ...JOB, pinned: true, machine: "b" }], {}, InputError, /its grade of 1 forbids/],
  [[JOB], { machines: TIERED.slice(1) }, NoRoomError, /needs tier 1/],
  [[JOB], { timeLimit: -1 }, InputError, /timeLimit/],
  [[JOB], { budget: 1 }, InputError, /no option "budget"/],
])("it refuses bad input %#", (jobs, options, kind, message) => {
  const call = () => optimum(jobs, { machines: TIERED, ...options });
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
});
