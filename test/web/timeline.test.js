import { expect, test } from "vitest";
import { createScheduler } from "../../src/index.js";
import { blocksAt } from "../../src/web/worker/pair/blocks.js";
import { Timeline } from "../../src/web/worker/pair/timeline.js";
import { seeded } from "../support/random.js";

test("any step, visited in any order, is the schedule as it then was", () => {
  const random = seeded(6);
  const scheduler = createScheduler({ migration: 2 });
  const seen = [{ loads: ["0", "0"], machines: [] }];
  for (let at = 0; at < 200; at++) {
    scheduler.add({ id: `j${at}`, size: `${Math.floor(1 / random() ** 2)}/3`, grade: at % 5 ? 2 : 1 });
    seen.push({
      loads: scheduler.exact.loads,
      machines: [...scheduler.placements()].map((job) => job.machine),
    });
  }
  expect(scheduler.moved).toBeGreaterThan(0);
  const timeline = new Timeline([...scheduler.records()]);
  for (let visit = 0; visit < 300; visit++) {
    const step = Math.floor(random() * seen.length);
    const { loads, machines } = seen[step];
    expect({ loads: timeline.loadsAt(step), machines: [...timeline.machinesAt(step)] }).toEqual(seen[step]);
    const blocks = blocksAt(timeline, step, 2);
    for (const machine of [1, 2]) {
      const stack = blocks.filter((block) => block.machine === machine);
      const [whole, parts = 1] = loads[machine - 1].split("/");
      expect(stack.reduce((sum, { size }) => sum + size, 0)).toBeCloseTo(whole / parts);
      expect(stack.reduce((sum, { count }) => sum + count, 0)).toBe(
        machines.filter((m) => m === machine).length,
      );
    }
  }
});

test("a long series is thinned without losing a spike of one step", () => {
  const job = (id, size, moves = []) => ({ id, size, grade: 2, machine: 2, moves });
  const records = Array.from({ length: 20_000 }, (_, at) => job(`j${at}`, "1"));
  records[7003] = job("spike", "1000000");
  records[7004] = job("after", "1", [{ id: "spike", from: 2, to: 1 }]);
  const series = new Timeline(records).series(2);
  expect(series.length).toBeLessThanOrEqual(2000);
  expect(series).toContainEqual({ step: 7004, value: 1_007_003 });
  expect(series.at(-1)).toEqual({ step: 20_000, value: 19_999 });
});
