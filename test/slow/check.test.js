import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/lab/index.js";
import { parseSum } from "../../src/model/amount.js";
import { compare } from "../../src/model/fraction.js";
import { BUILT_IN } from "../../src/pair/policies/built-in.js";
import { DATA } from "../support/cli.js";

const side = (a, b) => compare(parseSum(a, "ratio"), parseSum(b, "ratio"));

const RUNS = [
  ["paper", "capacity", 16, ["0", "11/20", "2/3", "3/4"]],
  ["paper", "capacity", 18, ["7/10"]],
  ["paper", "capacity", 12, ["5/2", "9/2"]],
  ["paper", "total", 14, ["0", "3/5", "7/10", "3/4"]],
  ["fit", "capacity", 12, ["0", "3/5", "7/10", "3/4", "9/2"]],
  ["fit", "total", 10, ["0", "3/5", "7/10", "3/4", "9/2"]],
  ["fit", "nothing", 10, ["0", "3/5", "1"]],
].flatMap(([policy, knows, grid, factors]) =>
  factors.map((migration) => ({ policy, knows, grid, migration })),
);

test.each(RUNS)(
  "$policy keeps its guarantee on grid $grid, with $knows known and migration $migration",
  (run) => {
    const result = check(run);
    expect(result, JSON.stringify(result.input)).toMatchObject({
      status: "passed",
      limit: expect.any(String),
    });
    expect(side(result.migrationUsed, run.migration)).toBeLessThanOrEqual(0);
  },
);

test.each(["capacity", "total", "nothing"])("merging changes no result of fit, with %s known", (knows) => {
  const [merged, unmerged] = ["fit", BUILT_IN.fit.decide].map((policy) => {
    const { ratio, migrationUsed, input } = check({ policy, knows, migration: "3/2", grid: 5 });
    return { ratio, migrationUsed, length: input.length };
  });
  expect(merged).toEqual(unmerged);
});

test("no policy is found to do better than the value of the game", () => {
  const rows = readFileSync(join(DATA, "game-values.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const small = rows.map((row) => row.split(",")).filter(([, grid]) => grid === "6");
  expect(small.length).toBeGreaterThan(10);
  for (const [knows, grid, migration, value] of small) {
    for (const policy of ["fit", "paper"]) {
      const { ratio } = check({ policy, knows, migration, grid: Number(grid) });
      expect(side(ratio, value), `${policy}, ${knows}, ${migration}`).toBeGreaterThanOrEqual(0);
    }
  }
});
