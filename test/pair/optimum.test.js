import { expect, test } from "vitest";
import { InputError, optimum } from "../../src/index.js";
import { between, bruteForce, jobsOf, restricted, shuffled, sumOf } from "../support/instances.js";
import { seeded } from "../support/random.js";

/** The result's loads and makespan must be those of its own placement, with the grades kept. */
function checkPlacement(jobs, { placement, exact }) {
  const loads = [0n, 0n];
  for (const [at, { size }] of jobs.entries()) loads[placement[at] - 1] += BigInt(size);
  expect(jobs.filter(({ grade }, at) => placement[at] > grade)).toEqual([]);
  expect(exact.loads).toEqual(loads.map(String));
  expect(exact.makespan).toBe(String(loads[0] > loads[1] ? loads[0] : loads[1]));
}

const digits = (random, count) => Array.from({ length: count }, () => between(random, 1, 9)).join("");

test.each([
  [[], 0],
  [[0], 0],
  [[0, restricted(0), 0], 0],
  [[31, 31, 25, 17], 56],
  [[17, 31, 25, 31], 56],
  [[8, 7, 6, 5, 4], 15],
  [[restricted(5), restricted(4), 1], 9],
  [[restricted(2), restricted(2), 3, 3], 6],
  [[0.1, 0.2, 0.3], 0.3],
  [["1/3", "1/3", "1/3"], 2 / 3],
  [Array(1001).fill(7), 3507],
])("worked case %#", (sizes, makespan) => {
  expect(optimum(jobsOf(sizes))).toMatchObject({ makespan, lowerBound: makespan, proven: true });
});

test.each([
  ["small", (random) => between(random, 0, 12)],
  ["12-digit", (random) => between(random, 1e11, 1e12)],
  ["nearly equal", (random) => between(random, 1000, 1010)],
  ["widely spread", (random) => Math.floor(2 ** (30 * random()))],
  ["few distinct", (random) => [0, 1009, 701, 701, 64][between(random, 0, 4)]],
  ["mostly round", (random) => 10 * between(random, 1, 30) + (random() < 0.1 ? 1 : 0)],
])("it agrees with brute force on %s sizes, in any order", (_, draw) => {
  const random = seeded(2);
  for (let run = 0; run < 250; run++) {
    const entry = () => (random() < 0.15 ? restricted(draw(random)) : draw(random));
    const jobs = jobsOf(Array.from({ length: between(random, 1, 14) }, entry));
    const best = optimum(jobs);
    const expected = { makespan: bruteForce(jobs), proven: true };
    expect(best, JSON.stringify(jobs)).toMatchObject(expected);
    expect(optimum(shuffled(random, jobs))).toMatchObject(expected);
    checkPlacement(jobs, best);
  }
});

test.each([
  [44, 12],
  [30, 40],
])("it finds a perfect split hidden among %d jobs of %d digits", (count, length) => {
  const random = seeded(count);
  const sizes = Array.from({ length: count - 1 }, () => BigInt(digits(random, length)));
  const lead = sizes.reduce((sum, size, at) => (at % 2 ? sum + size : sum - size), 0n);
  const jobs = jobsOf(shuffled(random, [...sizes, lead < 0n ? -lead : lead]));
  const best = optimum(jobs, { timeLimit: Number.POSITIVE_INFINITY });
  expect(best.exact.loads[0]).toBe(best.exact.loads[1]);
  expect(best.proven).toBe(true);
  checkPlacement(jobs, best);
});

test.each([0, 0.05])("out of time after %d s, it gives a placement and a bound, unproven", (timeLimit) => {
  const random = seeded(4);
  const jobs = jobsOf(Array.from({ length: 90 }, () => digits(random, 40)));
  const best = optimum(jobs, { timeLimit });
  expect(best.proven).toBe(false);
  expect(BigInt(best.exact.lowerBound)).toBeLessThan(BigInt(best.exact.makespan));
  expect(best.makespan / best.lowerBound).toBeLessThan(1.000001);
  checkPlacement(jobs, best);
});

test("it agrees with brute force on scores of round or repeated sizes", () => {
  const random = seeded(3);
  for (let run = 0; run < 150; run++) {
    const kinds = Array.from({ length: between(random, 1, 5) }, () => 12 * between(random, 1, 9));
    const draw = () =>
      random() < 0.04 ? between(random, 1, 99) : kinds[between(random, 0, kinds.length - 1)];
    const jobs = jobsOf(Array.from({ length: between(random, 15, 70) }, draw));
    const best = optimum(jobs);
    expect(best, JSON.stringify(jobs)).toMatchObject({ makespan: bruteForce(jobs), proven: true });
    checkPlacement(jobs, best);
  }
});

test("it proves thousands of whole minutes with one exception", () => {
  const random = seeded(5);
  const minutes = Array.from({ length: 2000 }, () => 60 * between(random, 1, 1000));
  expect(optimum(jobsOf([...minutes, 7, ...minutes]))).toMatchObject({
    makespan: sumOf(jobsOf(minutes)) + 7,
    proven: true,
  });
});

test("it proves thousands of jobs of two sizes", () => {
  const [large, small] = [1_000_003, 700_001];
  const jobs = jobsOf([...Array(1334).fill(large), ...Array(667).fill(small)]);
  const total = sumOf(jobs);
  let makespan = total;
  for (let some = 0; some <= 1334 * large; some += large) {
    for (let load = some; load <= some + 667 * small; load += small) {
      makespan = Math.min(makespan, Math.max(load, total - load));
    }
  }
  expect(optimum(jobs)).toMatchObject({ makespan, proven: true });
});

test("it proves many small jobs", () => {
  const random = seeded(6);
  const jobs = jobsOf(Array.from({ length: 20_000 }, () => between(random, 1, 1e6)));
  expect(optimum(jobs)).toMatchObject({ makespan: Math.ceil(sumOf(jobs) / 2), proven: true });
});

test.each([
  [["abc"], "jobs are a list"],
  [[[{ id: "a", size: -1 }]], 'job "a": size -1 is negative'],
  [[[{ id: "a", size: 1, grade: 0 }]], 'job "a": grade is 0'],
  [[[...jobsOf([1]), ...jobsOf([2])]], "repeated"],
  [[[], { timeLimit: Number.NaN }], "timeLimit"],
  [[[], { timeout: 1 }], "no option"],
])("the arguments %j are refused", (args, message) => {
  expect(() => optimum(...args)).toThrow(InputError);
  expect(() => optimum(...args)).toThrow(message);
});
