import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { atMost, median, milliseconds } from "./measure.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const RUNNERS = 8;

/** Most files are quick and a few take a minute, as in real suites. */
const TIMES = Array.from({ length: 10_000 }, (_, at) => [
  `packages/part-${at % 40}/test/case-${at}.test.js`,
  Number((0.02 * 3000 ** (((at * 0.618034) % 1) ** 2)).toFixed(3)),
]);

const REPORTS = {
  "a JSON map": JSON.stringify(Object.fromEntries(TIMES), null, 2),
  JUnit: `<testsuites><testsuite name="all">\n${TIMES.map(
    ([file, time]) => `<testcase classname="${file}" name="works" time="${time}"/>\n`,
  ).join("")}</testsuite></testsuites>`,
};

export function* split() {
  const folder = mkdtempSync(join(tmpdir(), "tierfit-bench-"));
  // One file in a hundred was renamed since it was timed.
  const files = TIMES.map(([file], at) => (at % 100 === 0 ? file.replace("case", "new") : file));
  const input = files.join("\n");
  const run = (...args) => spawnSync(process.execPath, args, { input, cwd: folder, encoding: "utf8" });
  const shard = (index) => run(MAIN, "split", "--shard", `${index}/${RUNNERS}`, "--timings", "report");
  try {
    for (const [kind, text] of Object.entries(REPORTS)) {
      writeFileSync(join(folder, "report"), text);
      const shards = Array.from({ length: RUNNERS }, (_, at) => shard(at + 1));
      assert.match(shards[0].stderr, /9,900 matched/);
      assert.deepEqual(shards.flatMap(({ stdout }) => stdout.trim().split("\n")).sort(), files.toSorted());
      const sides = [() => shard(2), () => spawnSync(process.execPath, ["-e", ""])];
      const runs = Array.from({ length: 21 }, () => sides.map(milliseconds));
      const [ours, bare] = [0, 1].map((side) => median(runs.map((pair) => pair[side])));
      const detail = `${ours.toFixed(0)} ms against ${bare.toFixed(0)} ms`;
      yield atMost(
        `\`split\`, 10,000 files timed in ${kind}, against a bare \`node\``,
        ours / bare,
        8,
        detail,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
