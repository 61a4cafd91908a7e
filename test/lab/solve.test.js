import { describe, expect, test } from "vitest";
import { guarantee } from "../../src/index.js";
import { verifyCertificate } from "../../src/lab/certificate/verify.js";
import { jobsAfter } from "../../src/lab/solve/jobs.js";
import { Search } from "../../src/lab/solve/search.js";
import { solve } from "../../src/lab/solve/solve.js";
import { Table } from "../../src/lab/solve/table.js";
import { parseAmount } from "../../src/model/amount.js";
import { InputError } from "../../src/model/errors.js";
import { naiveGame, toFloat } from "../support/naive-game.js";
import { seeded } from "../support/random.js";

const KINDS = ["capacity", "total"];
const FACTORS = ["0", "1/3", "1/2", "2/3", "1", "3/2", "2", "3", "5"];
const HARD = { grid: 100, migration: 30 };

const searchFor = (knows, grid, migration, target) =>
  new Search(
    { knows, grid, migration: parseAmount(migration, "migration") },
    parseAmount(target, "target"),
    1e9,
  );

describe.each(KINDS)("with a known %s", (knows) => {
  test.each(FACTORS)("the value at migration %s is that of a naive minimax", async (migration) => {
    for (const grid of [1, 2, 3, 4]) {
      const { value } = await solve({ knows, grid, migration });
      expect(toFloat(value), `grid ${grid}`).toBe(naiveGame(knows, grid, migration).value);
    }
  });

  test.each(FACTORS)("the coarser games change no verdict at migration %s", (migration) => {
    for (const grid of [11, 16]) {
      for (let makespan = grid; makespan <= 1.5 * grid; makespan++) {
        const [pruned, plain] = [0, 1].map(() => searchFor(knows, grid, migration, `${makespan}/${grid}`));
        plain.levels.length = 1;
        expect(pruned.advance(Infinity), `${makespan}/${grid}`).toBe(plain.advance(Infinity));
      }
    }
  });

  test.each(FACTORS)("at migration %s the value is certified and within the guarantee", async (migration) => {
    const { value, certificate } = await solve({ knows, grid: 36, migration });
    expect(verifyCertificate(certificate)).toMatchObject({ ok: true, knows, grid: 36, value });
    expect(toFloat(value)).toBeLessThanOrEqual(toFloat(guarantee({ knows, migration }).exact.ratio));
  });
});

test.each([
  ["capacity", 5, "1/2"],
  // Here the adversary must sometimes send grade-1 work early.
  ["capacity", 6, "2"],
  ["total", 5, "1/2"],
  ["total", 5, "3"],
])(
  "with a known %s, grid %i and migration %s, every position has the naive verdict",
  (knows, grid, migration) => {
    const { positions } = naiveGame(knows, grid, migration);
    expect(positions.length).toBeGreaterThan(500);
    for (const target of ["1", "8/7", "6/5", "4/3", "7/5", "8/5"]) {
      const search = searchFor(knows, grid, migration, target);
      const wrong = positions.filter(
        ({ position, value }) => search.holds(position) === value > toFloat(target),
      );
      expect(wrong, `target ${target}`).toEqual([]);
    }
  },
);

test("a coarser game's optimum is that of the same jobs with the small ones cut into units", () => {
  const random = seeded(1);
  const upTo = (most) => 1 + Math.floor(most * random());
  for (let trial = 0; trial < 300; trial++) {
    const [grid, grain, size] = [upTo(12), upTo(5), upTo(12)];
    const second = Array.from({ length: upTo(4) }, () => upTo(12)).sort((a, b) => b - a);
    let sums = [0];
    for (const piece of [...second, size].flatMap((job) => (job > grain ? job : Array(job).fill(1)))) {
      sums = [...new Set(sums.flatMap((sum) => [sum, sum + piece]))];
    }
    const { within, beyond } = jobsAfter({ restricted: 0, first: [], second }, grid, grain)(size, 2);
    expect(within).toBe(Math.max(...sums.filter((sum) => sum <= grid)));
    expect(Math.min(beyond, 100)).toBe(Math.min(...sums.filter((sum) => sum > grid), 100));
  }
});

test("a search that pauses after every position reaches the same verdict on the same positions", () => {
  for (const target of ["11/10", "23/20"]) {
    const [whole, paused] = [0, 1].map(() => searchFor("capacity", 20, "7/2", target));
    let held;
    while (held === undefined) held = paused.advance(1);
    expect([held, paused.positions]).toEqual([whole.advance(Infinity), whole.positions]);
  }
});

test("the table tells apart positions that differ in one part, as it grows", () => {
  const table = new Table(200, Infinity);
  const entries = [];
  for (let size = 1; size < 200; size++) {
    for (const restricted of [0, 1, 200]) {
      for (const level of [0, 9]) {
        entries.push(
          [level, { restricted, first: [200, size], second: [] }],
          [level, { restricted, first: [size], second: [200] }],
          [level, { restricted, first: [], second: [200, size] }],
        );
      }
    }
  }
  for (const [at, entry] of entries.entries()) {
    expect(table.get(...entry)).toBeUndefined();
    table.add(...entry, at % 5 < 2);
  }
  expect(entries.map((entry) => table.get(...entry))).toEqual(entries.map((_, at) => at % 5 < 2));
});

test("migration is exact: a hair less can be a harder game", () => {
  const search = (migration) => searchFor("capacity", 20, migration, "5/4").advance(Infinity);
  expect(search("7/10")).toBe(true);
  expect(search("0.69999999999999999999")).toBe(false);
});

describe("a run that stops", () => {
  function expectBounds(solution, status) {
    expect(solution.status).toBe(status);
    expect(solution).not.toHaveProperty("value");
    expect(toFloat(solution.lowerBound)).toBeLessThan(toFloat(solution.upperBound));
    expect(verifyCertificate(solution.certificate)).toMatchObject({ ok: true, value: solution.lowerBound });
  }

  test("at the time limit", async () => {
    expectBounds(await solve({ ...HARD, timeLimit: 0 }), "time-limit");
  });

  test("at the memory limit has bounds around the value", async () => {
    const game = { grid: 50, migration: 15 };
    const stopped = await solve({ ...game, memoryLimit: 0.5 });
    expectBounds(stopped, "memory-limit");
    const value = toFloat((await solve(game)).value);
    expect(toFloat(stopped.lowerBound)).toBeGreaterThan(1);
    expect(toFloat(stopped.lowerBound)).toBeLessThanOrEqual(value);
    expect(toFloat(stopped.upperBound)).toBeGreaterThanOrEqual(value);
  });

  test("on a signal has reported progress", async () => {
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => {
      reports.push(progress);
      setTimeout(() => controller.abort());
    };
    const stopped = await solve({ ...HARD, signal: controller.signal, onProgress });
    expectBounds(stopped, "interrupted");
    expect(stopped).toMatchObject(reports.at(-1));
  });
});

test.each([
  [{}, /grid is undefined/],
  [{ grid: 0 }, /whole number/],
  [{ grid: 2.5 }, /whole number/],
  [{ grid: 201 }, /out of the solver's reach/],
  [{ grid: 6, knows: "nothing" }, /"capacity" or "total"/],
  [{ grid: 6, migration: -1 }, /negative/],
  [{ grid: 6, timeLimit: "1" }, /seconds/],
  [{ grid: 6, memoryLimit: Number.NaN }, /megabytes/],
  [{ grid: 6, migraton: 1 }, /no option/],
])("%j is refused", async (options, message) => {
  const error = await solve(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
