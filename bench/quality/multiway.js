// How near `optimum` comes to the published optima on many equal machines. Most instances are proved at once,
// and only the others use their whole second, so this takes under a minute rather than four.
import assert from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { optimum } from "tierfit";
import { Deadline } from "../../dist/partition/deadline.js";
import { pack } from "../../dist/partition/multiway/pack.js";
import { heading, mean, row, target } from "../table.js";

const SECONDS = 1;
/** The target is judged on the same search cut off after this much work, about 0.05 s, so that no clock decides it. */
const WORK = 10_000_000;

/** A range of the instances, and the target for its mean makespan over the published optimum. */
const GROUPS = [
  ["First 98", 0, 98, 1.0001],
  ["Other 150", 98, 248, 1.0015],
];

const COLUMNS = [
  "Instances",
  "Largest first",
  "Mean",
  "Worst",
  "Optimal",
  "Proven",
  "Mean time",
  "Fixed work",
  "Target",
];

export function* multiway(folder) {
  const lines = readFileSync(join(folder, "multiway.jsonl"), "utf8").trim().split("\n");
  yield* heading(
    `\`optimum\` on equal machines, over the published optimum, with ${SECONDS} s for each`,
    COLUMNS,
  );
  for (const [name, start, end, most] of GROUPS) {
    const runs = lines.slice(start, end).map((line) => run(JSON.parse(line)));
    const ratios = runs.map(({ ratio }) => ratio);
    const counted = mean(runs.map(({ counted }) => counted));
    yield row([
      name,
      mean(runs.map(({ greedy }) => greedy)).toFixed(4),
      mean(ratios).toFixed(5),
      Math.max(...ratios).toFixed(4),
      ratios.filter((ratio) => ratio === 1).length,
      runs.filter(({ proven }) => proven).length,
      `${mean(runs.map(({ time }) => time)).toFixed(0)} ms`,
      counted.toFixed(5),
      target(String(most), counted <= most),
    ]);
  }
}

function run({ name, machines, sizes, makespan: published }) {
  const jobs = sizes.map((size, at) => ({ id: String(at), size }));
  const start = performance.now();
  const { placement, makespan, lowerBound, proven } = optimum(jobs, { machines, timeLimit: SECONDS });
  const time = performance.now() - start;

  assert.equal(makespanOf(sizes, placement), makespan, name);
  assert(placement.length === sizes.length && new Set(placement).size <= machines, name);
  // A published value can be too high, as U_3_0050_10_3's is by 1. The placement just checked then stands for it.
  const best = Math.min(published, makespan);
  assert(lowerBound <= best, `${name}: the bound ${lowerBound} is above ${best}`);
  return {
    ratio: makespan / best,
    counted: withFixedWork(sizes, machines) / published,
    greedy: largestFirst(sizes, machines) / published,
    proven,
    time,
  };
}

function makespanOf(sizes, places) {
  const loads = {};
  for (const [at, place] of places.entries()) loads[place] = (loads[place] ?? 0) + sizes[at];
  return Math.max(...Object.values(loads));
}

function withFixedWork(sizes, machines) {
  const jobs = sizes.map((size) => ({ size: BigInt(size), grade: 1 }));
  const equal = Array(machines).fill({ tier: 1, weight: 1n, base: 0n });
  return makespanOf(sizes, pack(jobs, equal, Deadline.ofWork(WORK)).machineOf);
}

function largestFirst(sizes, machines) {
  const loads = Array(machines).fill(0);
  for (const size of sizes.toSorted((a, b) => b - a)) loads[loads.indexOf(Math.min(...loads))] += size;
  return Math.max(...loads);
}
