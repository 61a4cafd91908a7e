import { expect, test } from "vitest";
import { createScheduler } from "../../src/index.js";
import { attack } from "../../src/lab/index.js";

test.each(["8h", "1.5 GiB", "2EB", "01:30:00"])("a capacity of %j points to parseQuantity", (capacity) => {
  expect(() => createScheduler({ capacity })).toThrow(/parseQuantity.*"tierfit\/read"/);
});

test("an exponent is no unit", () => {
  expect(createScheduler({ total: "1e3" }).start.total).toBe("1000");
});

test("a policy that mixes a bigint with a number gets one hint, and other errors pass unchanged", () => {
  const add = (policy) => () => createScheduler({ policy }).add({ id: "a", size: 1 });
  const mixed = (schedule) => ({ machine: schedule.load(1) * 2 });
  expect(add(mixed)).toThrow(TypeError);
  expect(add(mixed)).toThrow(/write 2n for 2/);
  expect(attack({ policy: mixed }).fault.match(/2n/g)).toHaveLength(1);
  expect(add((schedule) => schedule.loads())).toThrow(/is not a function$/);
});
