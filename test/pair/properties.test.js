import { describe, expect, test } from "vitest";
import { audit, createScheduler, restoreScheduler } from "../../src/index.js";
import { addingUpTo, between, bruteForce, cut, filling, jobsOf, sumOf } from "../support/instances.js";
import { seeded } from "../support/random.js";

// A factor, then its ratio with a capacity, a total and nothing: each boundary, and a point inside each range.
const CURVE = [
  ["0", "3/2", "3/2", "5/3"],
  ["0.49", "3/2", "3/2", "5/3"],
  ["1/2", "3/2", "3/2", "5/3"],
  ["0.6", "7/5", "7/5", "13/8"],
  ["2/3", "4/3", "4/3", "8/5"],
  ["0.72", "32/25", "32/25", "68/43"],
  ["3/4", "5/4", "5/4", "11/7"],
  ["1", "5/4", "5/4", "3/2"],
  ["2.4", "5/4", "5/4", "3/2"],
  ["5/2", "5/4", "5/4", "3/2"],
  ["4", "13/11", "5/4", "3/2"],
  ["30", "65/63", "5/4", "3/2"],
];
const RUNS = 600;

/** For each kind of knowledge: jobs that keep the promise, and what the ratio is against after `count`. */
const INSTANCES = {
  capacity(random, capacity) {
    return { options: { capacity }, jobs: filling(random, capacity), reference: () => capacity };
  },
  total(random, half) {
    const jobs = addingUpTo(random, 2 * half);
    const reference = (count) => Math.max(half, bruteForce(jobs.slice(0, count)));
    return { options: { total: 2 * half }, jobs, reference };
  },
  nothing(random, half) {
    const jobs = addingUpTo(random, 2 * half);
    return { options: {}, jobs, reference: (count) => bruteForce(jobs.slice(0, count)) };
  },
};

const SETTINGS = [
  ["paper", "capacity"],
  ["paper", "total"],
  ["fit", "capacity"],
  ["fit", "total"],
  ["fit", "nothing"],
];

describe.each(SETTINGS)("%s, knowing %s", (policy, knows) => {
  const column = 1 + Object.keys(INSTANCES).indexOf(knows);

  test.each(CURVE.map((row) => [row[column], row[0]]))("holds %s at migration %s", (ratio, migration) => {
    const [numerator, denominator] = ratio.split("/").map(Number);
    const random = seeded(numerator);
    for (let run = 0; run < RUNS; run++) {
      // Coarse sizes meet the thresholds exactly; fine ones fall between them.
      const { options, jobs, reference } = INSTANCES[knows](random, run % 2 ? between(random, 1, 60) : 6300);
      const scheduler = createScheduler({ ...options, migration, policy });
      const breach = jobs.find((job, at) => {
        scheduler.add(job);
        return scheduler.makespan * denominator > numerator * reference(at + 1);
      });
      const log = scheduler.save();
      expect(breach, log).toBeUndefined();
      expect(scheduler.guarantee).toBe(numerator / denominator);
      expect(audit(log), log).toMatchObject({ ok: true, jobs: jobs.length, guarantee: "held" });
    }
  });

  test.each([0, 0.7, 1, 4])("decides the same after save and restore, at migration %d", (migration) => {
    const random = seeded(7);
    for (let run = 0; run < 40; run++) {
      const instance = INSTANCES[knows](random, 600);
      // The last jobs break any promise, and make the scale finer.
      const jobs = [...instance.jobs, { id: "third", size: "100/3" }, { id: "late", size: 250.5 }];
      const whole = createScheduler({ ...instance.options, migration, policy });
      let resumed = restoreScheduler(whole.save());
      for (const job of jobs) {
        expect(resumed.add(job)).toEqual(whole.add(job));
        resumed = restoreScheduler(resumed.save());
      }
      expect(resumed.save()).toBe(whole.save());
      expect(resumed.summary()).toEqual(whole.summary());
    }
  });

  test.each([0.6, 1, 4])("passes audit on hundreds of jobs, at migration %d", (migration) => {
    const random = seeded(11);
    for (let run = 0; run < 8; run++) {
      const { options, jobs } = INSTANCES[knows](random, 1e6);
      const pieces = jobs.flatMap(({ size, grade }) =>
        cut(random, size, random() < 0.3 ? 1 : 200).map((piece) => ({ size: piece, grade })),
      );
      const { capacity, total } = options;
      const scheduler = createScheduler({ capacity, total, migration, policy });
      for (const job of jobsOf(pieces)) scheduler.add(job);
      expect(scheduler.loads[0] + scheduler.loads[1]).toBe(sumOf(jobs));
      expect(audit(scheduler.save())).toMatchObject({ ok: true, guarantee: "held" });
    }
  });
});

test.each(Object.keys(INSTANCES))("fit, knowing %s, moves only for safety or a better schedule", (knows) => {
  const random = seeded(3);
  let compared = 0;
  for (let run = 0; run < 1000; run++) {
    const { options, jobs } = INSTANCES[knows](random, 600);
    const scheduler = createScheduler({ ...options, migration: 1 });
    jobs.forEach((job, at) => {
      const before = scheduler.loads[1];
      if (scheduler.add(job).moves.length === 0) return;
      const arrived = jobs.slice(0, at + 1);
      const sum = sumOf(arrived);
      const ordinary = sumOf(arrived.filter(({ grade }) => grade === 2));
      const [aim, low, high] = knows === "nothing" ? [sum / 2, ordinary / 2, 0.75 * sum] : [600, 450, 750];
      const allowance = knows === "nothing" ? 0 : Math.max(aim, ...arrived.map(({ size }) => size));
      const cost = (load) => Math.max(load, sum - load, allowance) * 1e6 + Math.abs(load - aim);
      for (const still of job.grade === 2 ? [before, before + job.size] : [before]) {
        if (still < low || still > high) continue;
        expect(cost(scheduler.loads[1]), scheduler.save()).toBeLessThan(cost(still));
        compared++;
      }
    });
  }
  expect(compared).toBeGreaterThan(100);
});
