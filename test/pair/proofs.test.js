// Random inputs seldom reach the tight spots in docs/guarantees.md. These are aimed at them.
import { expect, test } from "vitest";
import { createScheduler } from "../../src/index.js";
import {
  between,
  bruteForce,
  cut,
  jobsOf,
  place,
  restricted,
  subsetSums,
  sumOf,
} from "../support/instances.js";
import { seeded } from "../support/random.js";

const UNIT = 300;

/** Residents below the window, and a job that does not fit beside them. */
function hardArrival(random, floor) {
  const ceiling = 2 * UNIT - floor;
  const load = between(random, ceiling - UNIT + 1, floor - 1);
  const size = between(random, ceiling - load + 1, UNIT);
  const twin = Math.floor(load / 2);
  const residents = random() < 0.2 ? [load - twin, twin] : cut(random, load, 5);
  return { residents: residents.sort((a, b) => b - a), load, size };
}

test.each([
  [165, ["lands", "one"]],
  [199, ["lands", "one"]],
  [200, ["lands", "one"]],
  [215, ["lands", "one", "pair", "tall"]],
  [225, ["lands", "one", "pair", "tall"]],
])("with the window from %d/300, a hard arrival lands or is blocked in a known way", (floor, ways) => {
  const random = seeded(floor);
  const ceiling = 2 * UNIT - floor;
  const options = { total: 2 * UNIT, migration: `${floor}/${UNIT}`, policy: "paper" };
  const seen = new Set();
  for (let run = 0; run < 3000; run++) {
    const { residents, load, size } = hardArrival(random, floor);
    const { scheduler, last } = place([...residents, size], options);
    if (last.machine === 2) {
      expect(Math.abs(scheduler.loads[1] - UNIT), scheduler.save()).toBeLessThanOrEqual(UNIT - floor);
      seen.add("lands");
      continue;
    }
    const [first, second] = residents;
    const budget = (floor * size) / UNIT;
    if (size < floor) seen.add(first + size > ceiling ? "tall" : scheduler.save());
    else if (first > budget) seen.add("one");
    else seen.add(first + second > budget && first < load + size - ceiling ? "pair" : scheduler.save());
  }
  expect([...seen].sort()).toEqual(ways);
});

test.each(["paper", "fit"].flatMap((policy) => [165, 200, 215, 225].map((floor) => [policy, floor])))(
  "%s, with a total and the window from %d/300, survives whatever follows a hard arrival",
  (policy, floor) => {
    const random = seeded(floor);
    for (let run = 0; run < 1500; run++) {
      const { residents, load, size } = hardArrival(random, floor);
      const left = 2 * UNIT - load - size;
      const next = [0, left, between(random, 0, left)][run % 3];
      const sand = cut(random, left - next, 12).map(restricted);
      const jobs = jobsOf([...residents, size, next, ...sand]);
      const scheduler = createScheduler({ total: 2 * UNIT, migration: `${floor}/${UNIT}`, policy });
      const breach = jobs.find((job, at) => {
        scheduler.add(job);
        const ratio = scheduler.makespan / (2 * UNIT - floor);
        return (
          ratio > 1 && scheduler.makespan * UNIT > (2 * UNIT - floor) * bruteForce(jobs.slice(0, at + 1))
        );
      });
      expect(breach, scheduler.save()).toBeUndefined();
    }
  },
);

test.each([0, 0.6, 0.7, 1, 4])(
  "fit at %d leaves the paper's rule only for the window or a settled load",
  (migration) => {
    const random = seeded(13);
    let settled = 0;
    for (let run = 0; run < 2500; run++) {
      const jobs = jobsOf(cut(random, between(random, UNIT, 2 * UNIT), 5));
      if (bruteForce(jobs) > UNIT) continue;
      const scheduler = createScheduler({ capacity: UNIT, migration });
      const slack = (scheduler.guarantee - 1) * UNIT + 1e-9;
      jobs.forEach((job, at) => {
        if (!/place|improve/.test(scheduler.add(job).reason)) return;
        const load = scheduler.loads[1];
        if (Math.abs(load - UNIT) <= slack) return;
        const arrived = jobs.slice(0, at + 1);
        const best = Math.max(...subsetSums(arrived.map(({ size }) => size)).filter((sum) => sum <= UNIT));
        expect(Math.abs(load - best), scheduler.save()).toBeLessThanOrEqual(slack);
        expect(UNIT - (sumOf(arrived) - best), scheduler.save()).toBeLessThanOrEqual(2 * slack);
        settled++;
      });
    }
    expect(settled).toBeGreaterThan(0);
  },
);
