import { expect, test } from "vitest";
import { guarantee, InputError, leastMigration } from "../../src/index.js";

test("the default is a known capacity and migration 1", () => {
  expect(guarantee()).toEqual({ migration: 1, ratio: 1.25, exact: { migration: "1", ratio: "1.25" } });
});

test.each([
  ["capacity", 0.499, "1.5"],
  ["capacity", 0.501, "1.499"],
  ["capacity", "2/3", "4/3"],
  ["capacity", 2.499, "1.25"],
  ["capacity", 100, "205/203"],
  ["total", 0.6, "1.4"],
  ["total", 100, "1.25"],
  ["nothing", 0, "5/3"],
  ["nothing", 0.6, "1.625"],
  ["nothing", 100, "1.5"],
])("knowing %s, migration %s guarantees %s", (knows, migration, ratio) => {
  expect(guarantee({ knows, migration }).exact.ratio).toBe(ratio);
});

test.each([
  ["capacity", 2, "0"],
  ["capacity", 1.5, "0"],
  ["capacity", "4/3", "2/3"],
  ["capacity", 1.25, "0.75"],
  ["capacity", 1.01, "98.5"],
  ["capacity", 1, undefined],
  ["capacity", 0, undefined],
  ["total", 1.25, "0.75"],
  ["total", 1.249, undefined],
  ["nothing", "5/3", "0"],
  ["nothing", 1.6, "2/3"],
  ["nothing", 1.5, "1"],
  ["nothing", 1.499, undefined],
])("knowing %s, the ratio %s needs migration %s", (knows, ratio, migration) => {
  expect(leastMigration({ knows, ratio })?.exact.migration).toBe(migration);
});

test.each([
  ["capacity", 101],
  ["total", 125],
  ["nothing", 150],
])("knowing %s, the least migration is enough, and a little less is not", (knows, lowest) => {
  for (let percent = lowest; percent <= 180; percent++) {
    const ratio = percent / 100;
    const { migration, exact } = leastMigration({ knows, ratio });
    expect(guarantee({ knows, migration: exact.migration }).ratio).toBeLessThanOrEqual(ratio);
    if (migration > 0) expect(guarantee({ knows, migration: migration - 1e-6 }).ratio).toBeGreaterThan(ratio);
  }
});

test.each([
  () => guarantee({ knows: "everything" }),
  () => guarantee({ migration: -1 }),
  () => guarantee({ ratio: 1.25 }),
  () => guarantee(0.75),
  () => leastMigration({}),
])("bad question %# is refused", (ask) => {
  expect(ask).toThrow(InputError);
});
