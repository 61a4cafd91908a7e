// The solver's CPU time and reach, and its lead over a plain minimax: node bench/solve.js
import assert from "node:assert";
import { solve, verifyCertificate } from "tierfit/lab";
import { naiveGame, toFloat } from "../test/support/naive-game.js";

const GAMES = [
  ["capacity", 32, "3/4"],
  ["total", 27, "6"],
  ["capacity", 40, "3/4"],
  ["capacity", 40, "6"],
  ["total", 40, "6"],
  ["capacity", 40, "15"],
  ["capacity", 40, "40"],
  ["capacity", 100, "6"],
  ["total", 100, "6"],
  ["capacity", 200, "3/4"],
  ["capacity", 200, "3"],
  ["capacity", 200, "6"],
  ["total", 200, "6"],
];

async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}

console.log("| Knows | Grid | M | Value | Positions | CPU seconds | Certificate lines |");
console.log("| --- | --- | --- | --- | --- | --- | --- |");
for (const [knows, grid, migration] of GAMES) {
  const [{ value, positions, certificate }, seconds] = await timed(() => solve({ knows, grid, migration }));
  assert.equal(verifyCertificate(certificate).value, value);
  const lines = certificate.trim().split("\n").length;
  const cells = [knows, grid, migration, value, positions.toLocaleString("en-US"), seconds.toFixed(2), lines];
  console.log(`| ${cells.join(" | ")} |`);
}

const [naive, naiveSeconds] = await timed(() => naiveGame("capacity", 8, "3/4"));
const [solution, seconds] = await timed(() => solve({ grid: 8, migration: "3/4" }));
assert.equal(toFloat(solution.value), naive.value);
const times = (ratio) => `${Math.round(ratio).toLocaleString("en-US")} times`;
console.log(
  `\nOn capacity 8 at M = 3/4, a plain memoised minimax visits ${times(naive.positions.length / solution.positions)}`,
  `the positions and takes ${times(naiveSeconds / seconds)} as long.`,
);
