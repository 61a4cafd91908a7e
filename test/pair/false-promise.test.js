import { describe, expect, test } from "vitest";
import { audit, restoreScheduler } from "../../src/index.js";
import { addingUpTo, between, bruteForce, place, restricted, sumOf } from "../support/instances.js";
import { seeded } from "../support/random.js";

describe.each(["fit", "paper"])("%s", (policy) => {
  test.each([
    ["job", { capacity: 10 }, [25], "25", "10"],
    ["restricted", { capacity: 10 }, [restricted(10), restricted(0.5)], "10.5", "10"],
    ["sum", { capacity: 10 }, [10, 10, "1/3"], "61/3", "20"],
    ["makespan", { capacity: 10 }, [6.5, 6.5, 6.5], "13", "12.5"],
    ["sum", { total: 10 }, [9, 1, 1], "11", "10"],
  ])("reports a %s that disproves %j, once", (kind, promise, sizes, amount, limit) => {
    const { scheduler, decisions } = place([...sizes, 100], { ...promise, policy });
    const disproof = { kind, id: String(sizes.length - 1), amount, limit };
    expect(decisions.flatMap((decision) => decision.disproof ?? [])).toEqual([disproof]);
    expect(decisions.at(-2).disproof).toEqual(disproof);
    expect(scheduler).toMatchObject({ count: sizes.length + 1, disproof });
    expect(restoreScheduler(scheduler.save()).summary().disproof).toEqual(disproof);
    expect(audit(scheduler.save())).toMatchObject({ ok: true, guarantee: "disproved" });
  });

  test.each([{ capacity: 10 }, { total: 20 }])("goes on balancing once %j is disproved", (promise) => {
    expect(place(Array(200).fill(1), { ...promise, policy }).scheduler.loads).toEqual([100, 100]);
  });

  test.each([0, 0.5, 0.6, 0.7, 0.75, 2.5, 9])("loses no job and breaks no budget at %d", (migration) => {
    const random = seeded(9);
    let disproved = 0;
    for (let run = 0; run < 800; run++) {
      const jobs = addingUpTo(random, 200);
      // Half of the guesses are near enough that only the makespan can give them away.
      const guess = run % 2 ? between(random, 0, 110) : 100;
      const promise = run % 4 === 1 ? { total: 2 * guess } : { capacity: guess };
      const { scheduler } = place(jobs, { ...promise, migration, policy });
      const log = scheduler.save();
      expect(audit(log), log).toMatchObject({ ok: true, jobs: jobs.length });
      if (!scheduler.disproof) continue;
      expect(promise.total === undefined ? bruteForce(jobs) : sumOf(jobs) / 2, log).toBeGreaterThan(guess);
      disproved++;
    }
    expect(disproved).toBeGreaterThan(200);
  });
});

test("a long makespan disproves nothing under a policy with no guarantee", () => {
  const { scheduler } = place([5, 5, 10], { capacity: 10, policy: "greedy" });
  expect(scheduler).toMatchObject({ makespan: 15, disproof: undefined });
});

test("the summary says how much of a total has not arrived", () => {
  expect(place([3, 4], { total: 9.5 }).scheduler.summary().shortfall).toBe("2.5");
  expect(place([3, 4], { total: 7 }).scheduler.summary()).not.toHaveProperty("shortfall");
});
