import assert from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import {
  appendFileSync,
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { against, median, milliseconds } from "./measure.js";
import { jobsOf } from "./workloads.js";

const [MAIN, BASELINE, MEMORY] = ["../../dist/cli/main.js", "baseline.js", "report-memory.cjs"].map((file) =>
  fileURLToPath(new URL(file, import.meta.url)),
);

function writeJobs(file, kind, count) {
  let text = "id,size,grade\n";
  for (const { id, size, grade } of jobsOf(kind, count)) {
    text += `${id},${size},${grade}\n`;
    if (text.length < 1 << 20) continue;
    appendFileSync(file, text);
    text = "";
  }
  appendFileSync(file, text);
}

function runNode(args, outputFile) {
  const output = openSync(outputFile, "w");
  let child;
  const time = milliseconds(() => {
    child = spawnSync(process.execPath, args, { stdio: ["ignore", output, "pipe", "pipe"] });
  });
  closeSync(output);
  assert.equal(child.status, 0, String(child.stderr));
  return { time, memory: Number(child.output[3]) / 1000 };
}

/** Audits one run of `plan`, which also warms the disk cache. Then takes turns with the rival, and gives medians. */
function race(kind, count, rounds, preload, rivalFor) {
  const folder = mkdtempSync(join(tmpdir(), "tierfit-bench-"));
  const [jobs, output] = [join(folder, "jobs.csv"), join(folder, "output")];
  try {
    writeJobs(jobs, kind, count);
    const sides = [[MAIN, "plan", jobs, "--format", "jsonl"], rivalFor(jobs)].map((args) => [
      ...preload,
      ...args,
    ]);
    runNode(sides[0], output);
    const verdict = JSON.parse(execFileSync(process.execPath, [MAIN, "audit", output, "--format", "json"]));
    assert.deepEqual([verdict.jobs, verdict.guarantee], [count, "held"]);
    const runs = Array.from({ length: rounds }, () => sides.map((args) => runNode(args, output)));
    return (field) => [0, 1].map((side) => median(runs.map((pair) => pair[side][field])));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function* plan(kind, count, rounds) {
  const what = `\`plan\`, ${count / 1e6} million rows${kind === "random" ? ", long random ids" : ""}`;
  const medians = race(kind, count, rounds, ["--require", MEMORY], (jobs) => [BASELINE, jobs]);
  yield against(`${what}: time`, medians("time"), "ms", 1.5);
  yield against(`${what}: memory`, medians("memory"), "MB", 1.5);
}

export function* start() {
  const medians = race("whole", 10, 31, [], () => ["-e", ""]);
  yield against("`plan`, ten jobs, against a bare `node`", medians("time"), "ms", 3);
  yield against("`rebalance`, ten jobs, against a bare `node`", smallRebalance(31), "ms", 3);
}

/** Six of the ten jobs start on one of three machines. */
function smallRebalance(rounds) {
  const folder = mkdtempSync(join(tmpdir(), "tierfit-bench-"));
  const [jobs, output] = [join(folder, "jobs.csv"), join(folder, "output")];
  try {
    const rows = [...jobsOf("whole", 10)].map(
      ({ id, size }, at) => `${id},${size},m${at < 6 ? 0 : 1 + (at % 2)}\n`,
    );
    writeFileSync(jobs, `id,size,machine\n${rows.join("")}`);
    runNode([MAIN, "rebalance", jobs, "--format", "json"], output);
    assert(JSON.parse(readFileSync(output, "utf8")).moves.length > 0);
    const sides = [
      [MAIN, "rebalance", jobs],
      ["-e", ""],
    ];
    const runs = Array.from({ length: rounds }, () => sides.map((args) => runNode(args, output).time));
    return [0, 1].map((side) => median(runs.map((pair) => pair[side])));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
