// What a run on a pair's state file leaves to carry out.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { restoreScheduler } from "../../src/index.js";
import { MAIN, recordsOf, scratch, tierfit } from "../support/cli.js";

const read = (path) => readFileSync(path, "utf8");
const rowsOf = (csv) => csv.trim().split("\n").slice(1);
const jobs = (prefix, count, sizeAt) =>
  `id,size\n${Array.from({ length: count }, (_, at) => `${prefix}${at},${sizeAt(at)}\n`).join("")}`;
const planInto = (state, input, ...flags) => tierfit(["plan", "--state", state, ...flags], { input });

/** The rows of `--format moves`, worked out from the state file before and after. */
function changes(before, after) {
  const now = restoreScheduler(after);
  return [...restoreScheduler(before).placements()]
    .filter(({ id, machine }) => now.machineOf(id) !== machine)
    .map(({ id, size, machine }) => `${id},${size},${machine},${3 - machine}`)
    .sort();
}

test("the net moves are the earlier jobs that end elsewhere, and a dry run tells them without storing", () => {
  const state = scratch()("state");
  planInto(
    state,
    jobs("old", 12, (at) => 3 + ((at * at) % 17)),
    "--tolerance",
    "0",
  );
  const before = read(state);
  const input = jobs("new", 12, (at) => 20 + ((at * at * at) % 53));
  const dry = planInto(state, input, "--format", "moves", "--dry-run");
  expect(read(state)).toBe(before);

  const { stdout } = planInto(state, input, "--format", "moves");
  expect(stdout).toBe(dry.stdout);
  expect(rowsOf(stdout).sort()).toEqual(changes(before, read(state)));
  const made = recordsOf(read(state).slice(before.length)).flatMap(({ moves }) => moves);
  const thereAndBack = made.filter(({ id }) => id.startsWith("old") && !stdout.includes(`${id},`));
  expect([rowsOf(stdout).length, thereAndBack.length]).not.toContain(0);
});

test("a dry run makes no file", () => {
  const state = scratch()("state");
  expect(planInto(state, "id,size\na,1\n", "--dry-run").stdout).toMatch(/Dry run +nothing was stored/);
  expect(existsSync(state)).toBe(false);
});

test.each([
  ["csv", "small,2,2,1,gpu\nlarge,8,2,2,cpu\n"],
  ["moves", "small,2,cpu,gpu\n"],
  ["json", '"moves":[{"id":"small","size":"2","from":2,"to":1}]'],
])("what was stored before a bad row is printed as %s", (format, text) => {
  const state = scratch()("state");
  planInto(state, "id,size\nsmall,2\n", "--capacity", "8", "--machines", "gpu,cpu");
  const { status, stdout } = planInto(state, "id,size\nlarge,8\nc,oops\n", "--format", format);
  expect([status, stdout]).toEqual([2, expect.stringContaining(text)]);
});

test("when the disk fills, the CSV is what was stored", () => {
  const path = scratch({ "jobs.csv": jobs("j", 30_000, (at) => 1 + ((at * at) % 97)) });
  const script = 'ulimit -f 3000; exec "$0" "$1" plan jobs.csv --state state --format csv';
  const { status, stdout } = spawnSync("sh", ["-c", script, process.execPath, MAIN], {
    cwd: path(),
    encoding: "utf8",
  });
  const stored = [...restoreScheduler(read(path("state"))).placements()];
  expect([status, stored.length > 0]).toEqual([2, true]);
  expect(rowsOf(stdout)).toEqual(stored.map((placement) => Object.values(placement).join()));
});
