// How far above the optimum the slowest runner ends, on real test suites with 2 to 32 runners.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { optimum } from "tierfit";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const RUNNERS = Array.from({ length: 31 }, (_, at) => at + 2);
const TARGET = 1.001;

const attribute = (tag, name) => tag.match(new RegExp(` ${name}="([^"]*)"`))[1];
const rowsOf = (element, fileOf) => (text) =>
  text
    .match(new RegExp(`<${element} [^>]*>`, "g"))
    .map((tag) => [fileOf(tag), Number(attribute(tag, "time"))]);
const durations = (text) => Object.entries(JSON.parse(text)).map(([id, time]) => [id.split("::")[0], time]);

/** Each report as rows of file and seconds. They are read here, so that a misreading by `split` would show. */
const SUITES = {
  "identity-idp.knapsack_rspec_report.json": durations,
  "hypha.test_durations.json": durations,
  "pulsar-test-report.xml": rowsOf(
    "testsuite",
    (tag) => `src/test/java/${attribute(tag, "name").replaceAll(".", "/")}.java`,
  ),
  "horovod-junit.xml": rowsOf("testcase", (tag) => attribute(tag, "file")),
};

const sum = (values) => values.reduce((total, value) => total + value, 0);

function bySplit(report, times, runners) {
  const files = [...times.keys()];
  const args = [MAIN, "split", "--fleet", runners, "--timings", report, "--format", "json"];
  const result = JSON.parse(execFileSync(process.execPath, args, { input: files.join("\n"), stdio: "pipe" }));
  assert.deepEqual(result.runners.flatMap((runner) => runner.files).sort(), files.sort());
  assert.equal(result.matched, files.length);
  return result.runners.map((runner) => sum(runner.files.map((file) => times.get(file))));
}

/** Equal counts in the order of each path's hash, as Vitest and Jest shard. */
function byCount(times, runners) {
  const hash = (file) => createHash("sha1").update(file).digest("hex");
  const queue = [...times].map(([file, time]) => [hash(file), time]).sort(([a], [b]) => (a < b ? -1 : 1));
  return Array.from({ length: runners }, (_, at) =>
    sum(queue.splice(0, Math.ceil(queue.length / (runners - at))).map(([, time]) => time)),
  );
}

function largestFirst(times, runners) {
  const loads = Array(runners).fill(0);
  for (const time of [...times.values()].sort((a, b) => b - a))
    loads[loads.indexOf(Math.min(...loads))] += time;
  return loads;
}

/** The optimum, the best that `optimum` finds, or a lower bound where that is too near to matter. */
function yardstick(times, runners, reached) {
  const bound = Math.max(sum([...times.values()]) / runners, ...times.values());
  if (reached <= bound * 1.00001) return bound;
  const jobs = [...times].map(([id, time]) => ({ id, size: time.toFixed(6) }));
  return Math.min(reached, optimum(jobs, { machines: runners, timeLimit: 1 }).makespan);
}

export function* split(dataFolder) {
  yield "| Suite | Files | By count: mean, worst | Largest first: mean, worst | `split`: mean, worst | Target |";
  yield "| --- | --- | --- | --- | --- | --- |";
  const above = (ratio) => `${Math.max(0, 100 * (ratio - 1)).toFixed(ratio < 1.01 ? 3 : 1)}%`;
  for (const [name, read] of Object.entries(SUITES)) {
    const report = join(dataFolder, "files", name);
    const times = new Map();
    for (const [file, time] of read(readFileSync(report, "utf8")))
      times.set(file, (times.get(file) ?? 0) + time);
    const rows = RUNNERS.map((runners) => {
      const methods = [
        byCount(times, runners),
        largestFirst(times, runners),
        bySplit(report, times, runners),
      ];
      const slowest = methods.map((loads) => Math.max(...loads));
      const best = yardstick(times, runners, slowest[2]);
      return slowest.map((time) => time / best);
    });
    const columns = [0, 1, 2].map((at) => rows.map((row) => row[at]));
    const cells = columns.map(
      (ratios) => `${above(sum(ratios) / ratios.length)}, ${above(Math.max(...ratios))}`,
    );
    const missed = Math.max(...columns[2]) > TARGET;
    if (missed) process.exitCode = 1;
    yield `| ${[name.split(/\.|-(?:test|junit)/)[0], times.size, ...cells, missed ? "0.1%: missed" : "0.1%"].join(" | ")} |`;
  }
}
