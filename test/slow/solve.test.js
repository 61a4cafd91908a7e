import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { guarantee } from "../../src/index.js";
import { verifyCertificate } from "../../src/lab/certificate/verify.js";
import { solve } from "../../src/lab/solve/solve.js";
import { DATA } from "../support/cli.js";
import { naiveGame, toFloat } from "../support/naive-game.js";

const KINDS = ["capacity", "total"];
const reference = readFileSync(join(DATA, "game-values.csv"), "utf8").trim().split(/\r?\n/).slice(1);

test.each(reference)("the reference value %s is reproduced and certified", async (line) => {
  const [knows, grid, migration, value] = line.split(",");
  const solution = await solve({ knows, grid: Number(grid), migration });
  expect(solution.value).toBe(value);
  expect(verifyCertificate(solution.certificate)).toMatchObject({ ok: true, value });
});

const GAMES = KINDS.flatMap((knows) => [5, 6, 7].map((grid) => [knows, grid]));

test.each(GAMES)("with a known %s, grid %i has the values of a naive minimax", async (knows, grid) => {
  for (const migration of grid < 7 ? ["2/5", "3/5", "1", "3"] : ["3/5"]) {
    const { value } = await solve({ knows, grid, migration });
    expect(toFloat(value), `migration ${migration}`).toBe(naiveGame(knows, grid, migration).value);
  }
});

test.each(KINDS)("with a known %s, the largest grid is certified and within the guarantee", async (knows) => {
  for (const migration of ["0", "3/5", "7/10", "1", "3"]) {
    const { value, certificate } = await solve({ knows, grid: 200, migration });
    expect(verifyCertificate(certificate)).toMatchObject({ ok: true, value });
    expect(toFloat(value)).toBeLessThanOrEqual(toFloat(guarantee({ knows, migration }).exact.ratio));
  }
});
