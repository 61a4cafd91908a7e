import { expect, test } from "vitest";
import { audit, createScheduler, InputError, optimum, restoreScheduler } from "../../src/index.js";
import { between, jobsOf, place, restricted } from "../support/instances.js";
import { seeded } from "../support/random.js";

test.each([
  [0.1, "0.1"],
  [0.1 + 0.2, "0.30000000000000004"],
  [1e21, "1000000000000000000000"],
  [1e-9, "0.000000001"],
  [-0, "0"],
  [12345678901234567890n, "12345678901234567890"],
  ["1e3", "1000"],
  ["2.5E-2", "0.025"],
  [" +.50 ", "0.5"],
  ["007.", "7"],
  ["4/6", "2/3"],
  ["3 / 8", "0.375"],
])("the size %s is exactly %s", (size, text) => {
  expect(place([size]).scheduler.exact.makespan).toBe(text);
});

test.each([
  [-1, "negative"],
  ["-0.5", "negative"],
  ["", "missing"],
  ...[Number.NaN, Number.POSITIVE_INFINITY, ".", "1,5", "0x10", "1.5/2", "1e", true].map((size) => [
    size,
    "not an amount",
  ]),
  ["1/0", "divides by zero"],
  ["1e300", "out of range"],
  ["1e-601", "out of range"],
  ["1e999999999999", "out of range"],
  ["1".repeat(2501), "over 2500 characters"],
])("bad size %# is refused", (size, message) => {
  expect(() => place([size])).toThrow(InputError);
  expect(() => place([size])).toThrow(message);
});

test("0.1 and 0.2 fit a capacity of 0.3", () => {
  const { scheduler } = place([restricted(0.1), restricted(0.2)], { capacity: 0.3 });
  expect(scheduler).toMatchObject({ makespan: 0.3, exact: { makespan: "0.3" }, disproof: undefined });
});

test("sums past 2^53 are exact", () => {
  const { scheduler } = place([restricted("9007199254740993"), restricted(1)]);
  expect(scheduler.exact.makespan).toBe("9007199254740994");
});

test("thirds stay thirds", () => {
  const { scheduler, decisions } = place(["1/3", "1/3", "1/3"], {
    capacity: "2/3",
    migration: "2/3",
    policy: "paper",
  });
  expect(decisions.map(({ reason }) => reason)).toEqual(["D3", "D3", "D2"]);
  expect(scheduler.exact).toMatchObject({ loads: ["1/3", "2/3"], guarantee: "4/3" });
});

test("getters give the nearest number", () => {
  const random = seeded(1);
  for (let run = 0; run < 500; run++) {
    const [numerator, denominator] = [between(random, 0, 1e9), between(random, 1, 1e9)];
    const decimal = `${numerator}${denominator}.${denominator}e${between(random, -290, 270)}`;
    expect(place([`${numerator}/${denominator}`]).scheduler.makespan).toBe(numerator / denominator);
    expect(place([decimal]).scheduler.makespan).toBe(Number(decimal));
  }
});

test.each([
  [["9.9e299", "9.9e299", "9.9e299", "1e-600"]],
  [[`1/${2n ** 1993n}`, "9e299", Number.MAX_SAFE_INTEGER]],
])("amounts at the limits survive the log and the audit, case %#", (sizes) => {
  const { scheduler } = place(sizes);
  expect(restoreScheduler(scheduler.save()).exact).toEqual(scheduler.exact);
  const log = scheduler.save() + JSON.stringify(scheduler.summary());
  expect(audit(log)).toMatchObject({ ok: true, makespan: scheduler.exact.makespan });
  expect(scheduler.makespan).toBeLessThan(Number.POSITIVE_INFINITY);
});

test("a common denominator past the limit is refused, and the schedule goes on", () => {
  const { scheduler } = place(["1e-600"]);
  expect(() => scheduler.add({ id: "third", size: "1/3" })).toThrow("common denominator");
  scheduler.add({ id: "third", size: 0.333 });
  expect(scheduler.count).toBe(2);
});

test("an optimum goes back in as a capacity", () => {
  const jobs = jobsOf(["1/3", "2/7", restricted(0.1), "5/11", "0.123456789012345678901"]);
  const scheduler = createScheduler({ capacity: optimum(jobs).exact.makespan });
  for (const job of jobs) scheduler.add(job);
  expect(audit(scheduler.save())).toMatchObject({ ok: true, guarantee: "held" });
});
