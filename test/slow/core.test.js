import { expect, test } from "vitest";
import { audit, createScheduler } from "../../src/index.js";
import { between, place } from "../support/instances.js";
import { seeded } from "../support/random.js";

test.each([
  ["paper", 0.6],
  ["paper", 1],
  ["paper", 4],
  ["fit", 1],
])(
  "%s at %d makes room among half a million tiny jobs for one as large as the capacity",
  (policy, migration) => {
    // The tiny jobs leave machine 2 below every window, so the large one has to displace them.
    const capacity = 900_000;
    const scheduler = createScheduler({ capacity, migration, policy });
    for (let at = 0; at < 5e5; at++) scheduler.add({ id: String(at), size: 1 });
    expect(scheduler.add({ id: "large", size: capacity }).moves.length).toBeGreaterThanOrEqual(140_000);
    expect(audit(scheduler.save())).toMatchObject({ ok: true, jobs: 5e5 + 1, guarantee: "held" });
  },
);

test.each(["paper", "fit"])("%s at 100 places 100,000 jobs, 150 of them with 12 digits", (policy) => {
  const random = seeded(100);
  const draw = (count, low, high) => Array.from({ length: count }, () => between(random, low, high));
  // Eighty middling jobs leave machine 2 just below the window, where the largest job does not fit.
  const [tiny, middling] = [draw(99_850, 1, 1000), draw(149, 1.2e11, 1.21e11)];
  const sizes = [...tiny, ...middling.slice(0, 80), 9e11, ...middling.slice(80)];
  const { scheduler, decisions } = place(sizes, { capacity: 1e13, migration: 100, policy });
  expect(decisions[99_930].moves).not.toEqual([]);
  expect(audit(scheduler.save())).toMatchObject({ ok: true, jobs: 100_000, guarantee: "held" });
});
