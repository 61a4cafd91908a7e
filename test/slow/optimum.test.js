import { expect, test } from "vitest";
import { readBatches, readPartitions } from "../../bench/data.js";
import { optimum } from "../../src/index.js";
import { DATA } from "../support/cli.js";
import { between, jobsOf, sumOf } from "../support/instances.js";
import { seeded } from "../support/random.js";

const NO_LIMIT = { timeLimit: Number.POSITIVE_INFINITY };

test.each([
  ["partitions.jsonl", readPartitions, 325],
  ["batches.csv", readBatches, 384],
])("it proves every value in %s", (_, read, count) => {
  const instances = read(DATA);
  expect(instances).toHaveLength(count);
  expect(instances.map(({ jobs }) => optimum(jobs, NO_LIMIT))).toMatchObject(
    instances.map((instance) => ({ exact: { makespan: String(instance.optimum) }, proven: true })),
  );
});

function sortedSums(sizes) {
  const sums = new Float64Array(2 ** sizes.length);
  sizes.forEach((size, bit) => {
    for (let at = 0; at < 2 ** bit; at++) sums[2 ** bit + at] = sums[at] + size;
  });
  return sums.sort();
}

test("it proves 44 jobs of 12 digits that have no even split", () => {
  const random = seeded(2);
  const sizes = Array.from({ length: 44 }, () => between(random, 1e11, 1e12 - 1));
  const total = sumOf(jobsOf(sizes));
  const others = sortedSums(sizes.slice(22));
  let light = 0;
  let high = others.length - 1;
  for (const sum of sortedSums(sizes.slice(0, 22))) {
    while (high >= 0 && sum + others[high] > total / 2) high--;
    if (high >= 0) light = Math.max(light, sum + others[high]);
  }
  expect(total - 2 * light).toBeGreaterThan(1);
  expect(optimum(jobsOf(sizes), NO_LIMIT)).toMatchObject({ makespan: total - light, proven: true });
});

test.each([
  ["whole sizes", (random) => between(random, 1, 1e9)],
  ["sizes with all of a float's decimals", (random) => 0.01 + 100 * random() ** 1.1],
])("it proves a million jobs with %s", (_, draw) => {
  const random = seeded(8);
  const jobs = jobsOf(Array.from({ length: 1e6 }, () => draw(random)));
  const { proven, makespan } = optimum(jobs, NO_LIMIT);
  expect(proven).toBe(true);
  expect((2 * makespan) / sumOf(jobs)).toBeCloseTo(1, 9);
});
