import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { converse, MAIN, recordsOf, scratch, tierfit } from "../support/cli.js";

const read = (path) => readFileSync(path, "utf8");
const jobs = (prefix, count) =>
  `id,size\n${Array.from({ length: count }, (_, at) => `${prefix}${at},${1 + ((at * at) % 97)}\n`).join("")}`;
const planInto = (state, input, ...flags) =>
  tierfit(["plan", "--state", state, "--format", "jsonl", ...flags], { input });
const jobLines = (log) =>
  log
    .split("\n")
    .slice(0, -1)
    .filter((line) => line.startsWith('{"type":"job"'));

test("a resumed run prints its own jobs and the whole summary", () => {
  const state = scratch()("state.jsonl");
  planInto(state, "id,size\na,2\n", "--capacity", "8");
  const { status, stdout } = planInto(state, "id,size\nb,8\na,2\n");
  expect(status).toBe(0);
  expect(recordsOf(stdout)).toMatchObject([
    { type: "start", capacity: "8", resumed: 1 },
    { id: "b", machine: 2, moves: [{ id: "a", to: 1 }] },
    { id: "a", machine: 1, moves: [], reason: "known" },
    { type: "summary", jobs: 2, loads: ["2", "8"] },
  ]);
  expect(recordsOf(read(state)).map(({ type }) => type)).toEqual(["start", "job", "job"]);
});

test("the jobs before a bad row are kept, and the mended file completes the schedule", () => {
  const state = scratch()("state.jsonl");
  const broken = planInto(state, "id,size\na,2\nb,oops\nc,3\n");
  expect([broken.status, jobLines(broken.stdout)]).toEqual([2, jobLines(read(state))]);
  expect(planInto(state, "id,size\na,2\nb,5\nc,3\n").status).toBe(0);
  expect(audit(read(state))).toMatchObject({ ok: true, jobs: 3 });
});

test.each([
  ["id,size\na,2h\n", [], /line 2: job "a" is in the schedule with size 3600, not 7200/],
  ["id,size\nb,1h\n", ["--migration", "2"], /migration "1"/],
  ["id,size\nb,1GB\n", [], /unit "seconds"/],
  ["id,size\nb,5\n", [], /add --unit seconds/],
  ["1h\n2h\n", [], /id/],
])("%j %j is refused and changes nothing", (input, flags, message) => {
  const state = scratch()("state.jsonl");
  planInto(state, "id,size\na,1h\n");
  const before = read(state);
  const { status, stderr } = planInto(state, input, ...flags);
  expect([status, read(state)]).toEqual([2, before]);
  expect(stderr).toMatch(message);
});

test("after kill -9, every printed decision is there, the lock is free, and a rerun ends the same", async () => {
  const input = jobs("j", 30_000);
  const path = scratch({ "jobs.csv": input });
  const talk = converse(["plan", path("jobs.csv"), "--state", path("state"), "--format", "jsonl"]);
  const printed = [];
  while (printed.length < 5000) printed.push(await talk.next());
  talk.child.kill("SIGKILL");
  await talk.exit;
  expect(read(path("state")).split("\n").slice(0, 5000)).toEqual(printed);

  expect(planInto(path("state"), input, "--wait", "0").status).toBe(0);
  expect(jobLines(read(path("state")))).toEqual(
    jobLines(tierfit(["plan", "--format", "jsonl"], { input }).stdout),
  );
});

test("when the disk fills, exactly the printed decisions are kept", () => {
  const path = scratch({ "jobs.csv": jobs("j", 60_000) });
  const script = 'ulimit -f 4000; exec "$0" "$1" plan jobs.csv --state state --format jsonl';
  const options = { cwd: path(), encoding: "utf8", maxBuffer: 2 ** 30 };
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script, process.execPath, MAIN], options);
  expect([status, stderr]).toEqual([2, "tierfit: cannot write state: file too large.\n"]);
  expect(jobLines(stdout).length).toBeGreaterThan(0);
  expect(read(path("state"))).toBe(stdout);
});

test.each([
  ["does not load", 'throw new Error("no addon\\nfor musl")', [], /does not load here \(no addon\)/],
  [
    "fails",
    'return { tryLock() { throw new Error("ENOLCK"); } }',
    ["--fleet", "2"],
    /ENOLCK\. Keep the state/,
  ],
])("a lock addon that %s gives one line", (_, addon, flags, why) => {
  const path = scratch({
    "addon.cjs": `const Module = require("node:module"), load = Module._load;
      Module._load = (name, ...rest) => { if (name !== "fs-native-extensions") return load(name, ...rest); ${addon} };`,
  });
  const { status, stderr } = tierfit(["plan", "--state", path("state"), ...flags], {
    input: "id,size\na,1\n",
    env: { NODE_OPTIONS: `--require ${path("addon.cjs")}` },
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tierfit: cannot lock .*\n$/)]);
  expect(stderr).toMatch(why);
});

test("a stopped run keeps its lock", async () => {
  const state = scratch()("state.jsonl");
  const talk = converse(["plan", "--state", state, "--format", "jsonl"]);
  talk.say('{"id":"a","size":1}');
  await talk.next();
  talk.child.kill("SIGSTOP");
  const { status, stderr } = planInto(state, "id,size\nb,1\n", "--wait", "0.1");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/in use by another run/)]);
});

test("runs started together take turns", async () => {
  const names = ["a", "b", "c"];
  const path = scratch(Object.fromEntries(names.map((name) => [name, jobs(name, 5000)])));
  const runs = names.map((name) => converse(["plan", path(name), "--state", path("state")]).exit);
  expect(await Promise.all(runs)).toEqual([0, 0, 0]);
  const log = read(path("state"));
  expect(audit(log)).toMatchObject({ ok: true, jobs: 15_000 });
  const order = recordsOf(log).map(({ id = "" }) => id.slice(0, 1));
  expect(order.join("").replace(/(.)\1*/g, "$1")).toHaveLength(3);
});

test("the table shows the moves that were stored before a bad row", () => {
  const state = scratch()("state.jsonl");
  planInto(state, "id,size\nsmall,2\n", "--capacity", "8");
  const file = scratch({ "new.csv": "id,size\nlarge,8\nc,oops\n" })("new.csv");
  const { status, stdout } = tierfit(["plan", file, "--state", state]);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/small +2 +2 ordinary +1 capable/)]);
});

test("a schedule that was started without jobs takes the unit of its first", () => {
  const state = scratch()("state.jsonl");
  planInto(state, "id,size\n", "--migration", "2");
  expect(planInto(state, "id,size\na,5m\n").status).toBe(0);
  expect(recordsOf(read(state))).toMatchObject([{ migration: "2", unit: "seconds" }, { size: "300" }]);
});

test("a schedule of plain numbers says how to add sizes that have a unit", () => {
  const state = scratch()("state.jsonl");
  planInto(state, "id,size\na,5\n");
  const { status, stderr } = planInto(state, "id,size\nb,5m\n");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/has no unit.*as plain numbers/)]);
});

test("a closed pipe does not leave the state file unfinished", () => {
  const path = scratch({ "jobs.csv": jobs("j", 30_000) });
  const script = '"$0" "$1" plan jobs.csv --state state --format jsonl | head -n 1';
  const { stderr } = spawnSync("sh", ["-c", script, process.execPath, MAIN], {
    cwd: path(),
    encoding: "utf8",
  });
  expect([stderr, jobLines(read(path("state"))).length]).toEqual(["", 30_000]);
});

test.each([
  ["a changed job", '{"id":"a","size":2}', []],
  ["a changed option", '{"id":"b","size":2}', ["--migration", "3"]],
])(
  "%s ends a conversation that is still open",
  async (_, line, flags) => {
    const state = scratch()("state.jsonl");
    planInto(state, "id,size\na,1\n");
    const talk = converse(["plan", "--state", state, ...flags]);
    talk.say(line);
    expect(await talk.exit).toBe(2);
  },
  10_000,
);

test("a new file gets a notice, unless a flag asks for two machines", () => {
  const path = scratch();
  const notices = (name, ...flags) =>
    tierfit(["plan", "--state", path(name), ...flags], { input: jobs("a", 1) }).stderr;
  expect(notices("typo")).toMatch(/typo is new.*two machines.*--fleet/);
  expect(notices("typo")).toBe("");
  expect(notices("night", "--capacity", "8")).toBe("");
});
