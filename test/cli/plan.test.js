import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { converse, MAIN, recordsOf, scratch, tierfit } from "../support/cli.js";

const TWO_JOBS = "id,size,grade\nlogs,30,2\nvideo,100,2\n";
const plan = (content, ...flags) => tierfit(["plan", scratch({ "jobs.csv": content })("jobs.csv"), ...flags]);
const manyJobs = (count) =>
  `id,size\n${Array.from({ length: count }, (_, at) => `j${at},${at + 1}\n`).join("")}`;

test("the plan log is the documented text", () => {
  const flags = ["--capacity", "100", "--migration", "0.75", "--policy", "paper", "--format", "jsonl"];
  expect(plan(TWO_JOBS, ...flags)).toMatchObject({
    status: 0,
    stderr: "",
    stdout: `{"type":"start","version":1,"machines":["capable","ordinary"],"policy":"paper","migration":"0.75","capacity":"100","guarantee":"1.25"}
{"type":"job","id":"logs","size":"30","grade":2,"machine":2,"moves":[],"reason":"B3"}
{"type":"job","id":"video","size":"100","grade":2,"machine":2,"moves":[{"id":"logs","from":2,"to":1}],"reason":"B4"}
{"type":"summary","jobs":2,"loads":["30","100"],"makespan":"100","moved":"30"}
`,
  });
});

test("the table has bars, the guarantee in the user's units, the moves and the placements", () => {
  const { stdout } = plan("name,duration\nlogs,2h\nvideo,8h\n", "--capacity", "8h", "--machines", "gpu,cpu");
  expect(stdout).toMatch(/^1 gpu +█{10}░{30} +2h +25% of the capacity\n2 cpu +█{40} +8h/);
  expect(stdout).toMatch(/Guarantee +at most 10h/);
  expect(stdout).toMatch(/all ordinary/);
  expect(stdout).toMatch(/id from "name", size from "duration"/);
  expect(stdout).toMatch(/Moved +2h .*\n +this run made 1 move /);
  expect(stdout).toMatch(/video +8h +ordinary +2 cpu/);
});

test("a long table is shortened, and CSV has every job", () => {
  expect(plan(manyJobs(500)).stdout).toMatch(/… and 470 more/);
  expect(plan(manyJobs(500), "--format", "csv").stdout.trim().split("\n")).toHaveLength(501);
});

test("hostile ids stay text", () => {
  const ids = ["__proto__", "007", "=1+1", "</script>", "two\nlines", "\u001b[31mred"];
  const input = ids.map((id) => `${JSON.stringify({ id, size: 1, grade: 1 })}\n`).join("");
  const run = (format) => tierfit(["plan", "--format", format], { input }).stdout;
  expect(recordsOf(run("jsonl")).flatMap(({ id }) => id ?? [])).toEqual(ids);
  expect(run("csv")).toContain(
    `__proto__,1,1,1\n007,1,1,1\n'=1+1,1,1,1\n</script>,1,1,1\n"two\nlines",1,1,1\n`,
  );
  expect(run("table")).not.toContain("\u001b");
  expect(run("table")).toContain("two\\nlines");
});

test("named machines get a column in CSV", () => {
  expect(plan(TWO_JOBS, "--capacity", "100", "--machines", "gpu, cpu", "--format", "csv").stdout).toBe(
    "id,size,grade,machine,machine_name\nlogs,30,2,1,gpu\nvideo,100,2,2,cpu\n",
  );
});

test.each([
  ["--capacity", { capacity: "56" }],
  ["--total", { total: "104" }],
])("%s auto takes the true value", (flag, start) => {
  const { stdout } = plan("31\n31\n25\n17\n", flag, "auto", "--format", "jsonl");
  expect(recordsOf(stdout)[0]).toMatchObject(start);
  expect(audit(stdout)).toMatchObject({ ok: true, jobs: 4, guarantee: "held" });
});

test("a false promise is told once, every job is placed, and the exit is 1", () => {
  const { status, stdout, stderr } = plan(
    "id,size\nbig,25\nhuge,40\n",
    "--capacity",
    "10",
    "--format",
    "jsonl",
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/^tierfit: The capacity is disproved: job "big" has size 25[^\n]*\n[^\n]*\n$/);
  expect(stderr).toMatch(/above the capacity of 10. 2 jobs are each larger than that/);
  expect(audit(stdout)).toMatchObject({ ok: true, jobs: 2, guarantee: "disproved" });
});

test("a load above the capacity is told, even within the guarantee", () => {
  const over = plan("id,size\na,97GB\nb,68GB\nc,66GB\n", "--capacity", "134GB", "--format", "csv");
  expect([over.status, over.stderr]).toEqual([
    0,
    expect.stringMatching(/holds 163 GB, above the capacity of 134 GB/),
  ]);
  expect(plan(TWO_JOBS, "--capacity", "100", "--format", "csv").stderr).toBe("");
});

test("JSON has the results and every placement", () => {
  expect(JSON.parse(plan(TWO_JOBS, "--capacity", "100", "--format", "json").stdout)).toMatchObject({
    jobs: 2,
    loads: ["30", "100"],
    makespan: "100",
    lowerBound: "100",
    guarantee: "1.25",
    moved: "30",
    moves: [],
    placements: [
      { id: "logs", size: "30", grade: 2, machine: 1 },
      { id: "video", size: "100", grade: 2, machine: 2 },
    ],
  });
});

test("a whole file with no promise gets advice, and the guarantee's price is named", () => {
  const { stdout, stderr } = plan("id,size\na,3000\nb,3010\n", "--tolerance", "10%");
  expect(stderr).toMatch(/^tierfit: [^\n]*--total auto[^\n]*rebalance[^\n]*\n$/);
  expect(stdout).toMatch(/3,000 moved as the price of the guarantee.*\n.*--fleet 2/);
  expect(stdout).toMatch(/tolerance 10%/);
  expect(plan("id,size\na,3000\nb,3010\n", "--total", "auto")).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/Moved +nothing/),
  });
});

test("the summary says when less than the total arrived", () => {
  expect(plan(TWO_JOBS, "--total", "200").stdout).toMatch(/70 of the total has not arrived/);
});

test.each([[[]], [["--capacity", "auto"]], [["--total", "0"]]])("no work at all, with flags %o", (flags) => {
  for (const content of ["id,size\n", "id,size\na,0\nb,0\n"]) {
    const { status, stdout } = plan(content, ...flags);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Makespan +0, optimal/);
    expect(stdout).not.toMatch(/NaN|undefined/);
  }
});

test("plain sizes take the unit of a flag, with a notice", () => {
  const { stdout, stderr } = plan(TWO_JOBS, "--capacity", "2min", "--format", "jsonl");
  expect(recordsOf(stdout)[0]).toMatchObject({ capacity: "120", unit: "seconds" });
  expect(stderr).toMatch(/read as seconds/);
});

test("a plain capacity takes the unit of the sizes, with a notice", () => {
  expect(plan("id,size\na,1h\n", "--capacity", "5000").stderr).toMatch(/--capacity 5000 .* read as seconds/);
});

test("a policy is loaded from a file, and held to its budget", () => {
  const path = scratch({
    "first.mjs": "export default () => ({ machine: 1 });",
    "mixed.mjs": "export default (schedule) => ({ machine: schedule.load(1) * 2 });",
    "greedy.mjs": "export default (schedule) => ({ machine: 2, moves: schedule.jobs() });",
  });
  const { stdout } = plan(TWO_JOBS, "--policy", path("first.mjs"), "--format", "jsonl");
  expect(recordsOf(stdout).at(-1).loads).toEqual(["130", "0"]);
  const refused = plan(TWO_JOBS, "--policy", path("greedy.mjs"), "--migration", "0.1");
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/over its budget of 10/)]);
  expect(plan(TWO_JOBS, "--policy", path("mixed.mjs")).stderr.match(/write 2n for 2/g)).toHaveLength(1);
});

describe("on a pipe", () => {
  test.each([
    ["JSON Lines", [], (id, size) => JSON.stringify({ id, size })],
    ["CSV", ["id,size"], (id, size) => `${id},${size}`],
  ])("each job in %s is answered before the next is sent", async (_, header, line) => {
    const talk = converse(["plan", "--capacity", "8", "--format", "jsonl"]);
    for (const text of [...header, line("a", 2)]) talk.say(text);
    expect(JSON.parse(await talk.next()).type).toBe("start");
    expect(JSON.parse(await talk.next())).toMatchObject({ id: "a", machine: 2 });
    talk.say(line("b", 8));
    expect(JSON.parse(await talk.next())).toMatchObject({ id: "b", moves: [{ id: "a", from: 2, to: 1 }] });
    talk.child.stdin.end();
    expect(JSON.parse(await talk.next())).toMatchObject({ type: "summary", makespan: "8" });
    expect(await talk.exit).toBe(0);
  });

  test("the table answers too, and a bad row ends the run while the pipe is still open", async () => {
    const talk = converse(["plan"]);
    talk.say('{"id":"a","size":2}');
    expect(await talk.next()).toBe("a → ordinary");
    talk.say('{"id":"b","size":-2}');
    expect(await talk.exit).toBe(2);
    expect(talk.stderr).toMatch(/line 2/);
  });

  test("a bad flag is refused without waiting for input", async () => {
    expect(await converse(["plan", "--migration", "much"]).exit).toBe(2);
  });

  test("a reader that stops early ends the run quietly", () => {
    const file = scratch({ "jobs.csv": manyJobs(20_000) })("jobs.csv");
    const script = '"$0" "$1" plan "$2" --format jsonl | head -n 1';
    const { stdout, stderr } = spawnSync("sh", ["-c", script, process.execPath, MAIN, file], {
      encoding: "utf8",
    });
    expect([recordsOf(stdout).length, stderr]).toEqual([1, ""]);
  });
});

test.each([
  [TWO_JOBS, ["--capacity", "lots"], /--capacity "lots"/],
  [TWO_JOBS, ["--capacity", "1", "--total", "2"], /cannot be used with/],
  [TWO_JOBS, ["--tolerance", "5"], /write "5%"/],
  [TWO_JOBS, ["--dry-run"], /goes with --state/],
  [TWO_JOBS, ["--policy", "paper"], /needs a capacity or a total/],
  [TWO_JOBS, ["--policy", "best"], /neither a file nor one of/],
  [TWO_JOBS, ["--restrict", "id=a", "--restrict", "id=b"], /only one rule/],
  [TWO_JOBS, ["--machines", "solo"], /two different names/],
  [TWO_JOBS, ["--capcity", "1"], /Did you mean --capacity/],
  [TWO_JOBS, ["--capacity", "auto", "--state", "s"], /cannot go with --state/],
  ["id,size\na,1h\n", ["--capacity", "4TB"], /in seconds, but --capacity is in bytes/],
  ["id,size\na,1\na,2\n", [], /line 3.*line 2/],
  ["id,size,grade\na,1,3\n", [], /line 2.*grade/],
  ["id,size\na,1e999999999\n", [], /line 2/],
])("bad input %j %j gets one line and exit 2", (content, flags, message) => {
  const { status, stderr } = plan(content, ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^tierfit: [^\n]+\n$/);
  expect(stderr).toMatch(message);
});

test("a missing file is named, and a report never replaces the jobs", () => {
  const path = scratch({ "jobs.csv": TWO_JOBS });
  expect(tierfit(["plan", path("gone.csv")]).stderr).toMatch(/cannot read .*gone.csv: no such file/);
  expect(tierfit(["plan", path("jobs.csv"), "--report", path("jobs.csv")]).status).toBe(2);
  expect(readFileSync(path("jobs.csv"), "utf8")).toBe(TWO_JOBS);
});
