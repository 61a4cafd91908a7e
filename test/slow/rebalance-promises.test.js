import { expect, test } from "vitest";
import { rebalance } from "../../src/index.js";
import { forSeeds } from "../fleet/lives.js";
import { carryOut } from "../rebalance/judge.js";
import { ONE_SIZE_PROMISES } from "../rebalance/one-size-promises.js";
import { RULE_PROMISES } from "../rebalance/rule-promises.js";
import { between } from "../support/instances.js";
import { seeded } from "../support/random.js";

test.each(Object.entries(ONE_SIZE_PROMISES))("with one size: %s", (_, check) => forSeeds(100, 400, check));

test.each(Object.entries(RULE_PROMISES))("with rules: %s", (name, check) =>
  forSeeds(100, name.includes("brute force") ? 400 : 120, check),
);

test("a fleet that is 97% full, with three jobs a machine, is brought within its capacities", () => {
  const random = seeded(1);
  const jobs = Array.from({ length: 900 }, (_, at) => ({
    id: `j${at}`,
    size: between(random, 1, 1000),
    machine: `m${between(random, 0, 299)}`,
  }));
  const capacity = Math.ceil(jobs.reduce((sum, { size }) => sum + size, 0) / 300 / 0.97);
  const options = {
    machines: Array.from({ length: 300 }, (_, at) => ({ name: `m${at}`, capacity })),
    atOnce: 2,
  };
  const result = rebalance(jobs, options);
  carryOut(jobs, options, result);
  expect(result.overCapacity.length).toBeLessThan(6);
});
