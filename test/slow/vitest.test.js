// The sequencer, with the real Vitest.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/cli.js";

/** Milliseconds. The first outlasts all the others together, so a split by time leaves it alone. */
const WAITS = { slow: 1500, "a/index": 30, "b/index": 30, "db/rows": 30, "with space": 30, "[id]": 30 };
const NAMES = Object.keys(WAITS).sort();

/** A project in a folder of its own. `run` gives the tests that ran. */
function checkout(sequencer, more = "") {
  const path = scratch({
    "vitest.config.mjs": `import { shardByTimings } from "tierfit/vitest";
      export default { test: { sequence: { sequencer: ${sequencer} }, ${more} } };`,
  });
  for (const folder of ["node_modules", "timings", "a", "b", "db"]) mkdirSync(path(folder));
  symlinkSync(ROOT, path("node_modules/tierfit"));
  symlinkSync(join(ROOT, "node_modules/vitest"), path("node_modules/vitest"));
  for (const [name, wait] of Object.entries(WAITS)) {
    writeFileSync(
      path(`${name}.test.mjs`),
      `import { appendFileSync } from "node:fs";
      import { test } from "vitest";
      test("works", async () => {
        appendFileSync("ran", "${name}\\n");
        await new Promise((done) => setTimeout(done, ${wait}));
      });`,
    );
  }
  function run(...args) {
    rmSync(path("ran"), { force: true });
    const options = { cwd: path(), encoding: "utf8" };
    const { status, stderr } = spawnSync(
      process.execPath,
      ["node_modules/vitest/vitest.mjs", "run", ...args],
      options,
    );
    const ran = existsSync(path("ran")) ? readFileSync(path("ran"), "utf8").trim().split("\n").sort() : [];
    return { status, stderr, ran, summary: stderr.match(/tierfit: .*Fingerprint.*/)?.[0] };
  }
  return { path, run };
}

test.each(["json", "junit"])("timings recorded as %s split the suite, in other checkouts too", (reporter) => {
  const first = checkout('shardByTimings("timings")');
  const report = `timings/all.${reporter === "json" ? "json" : "xml"}`;
  expect(first.run(`--reporter=${reporter}`, `--outputFile=${report}`)).toMatchObject({
    status: 0,
    ran: NAMES,
  });

  const shards = [1, 2, 3].map((index) => {
    const { path, run } = checkout('shardByTimings("timings")');
    writeFileSync(path(report), readFileSync(first.path(report)));
    return run(`--shard=${index}/3`);
  });
  expect(shards.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(shards.flatMap(({ ran }) => ran).sort()).toEqual(NAMES);
  expect(shards.map(({ ran }) => ran)).toContainEqual(["slow"]);
  expect(shards[0].summary).toContain("6 matched");
  expect(new Set(shards.map(({ summary }) => summary)).size).toBe(1);
});

test("without its timings, a shard fails and runs nothing", () => {
  const { status, stderr, ran } = checkout('shardByTimings("timings")').run("--shard=1/2");
  expect([status, ran]).toEqual([1, []]);
  expect(stderr).toContain("there are no timings");
});

test("a first run with tiers and two projects runs each file once in each project", () => {
  const machines = '[{ name: "plain", tier: 2 }, { name: "docker", tier: 1 }]';
  const { run } = checkout(
    `shardByTimings("timings", { allowMissing: true, machines: ${machines}, restrict: ["id~db/", "id~index"] })`,
    'projects: [{ test: { name: "one" } }, { test: { name: "two" } }]',
  );
  const twice = (...names) => [...names, ...names].sort();
  expect(run("--shard=1/2").ran).toEqual(twice("slow", "with space", "[id]"));
  expect(run("--shard=2/2").ran).toEqual(twice("a/index", "b/index", "db/rows"));
});

test("a runner that must be empty runs nothing", () => {
  const { status, stderr, ran } = checkout('shardByTimings("timings", { allowMissing: true })').run(
    "--shard=2/2",
    "--passWithNoTests",
    "db/rows",
  );
  expect([status, ran]).toEqual([0, []]);
  expect(stderr).toContain("must stay empty");
});
