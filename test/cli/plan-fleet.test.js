import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { converse, recordsOf, scratch, tierfit } from "../support/cli.js";

const plan = (input, ...args) => tierfit(["plan", ...args], { input });

test("with three tiers, a job without a grade may use any, and grade 2 keeps off the third", () => {
  const path = scratch({ "fleet.csv": "name,tier,weight\nslow,hdd,2\nfast,nvme,1\nmid,ssd,1\n" });
  const input = "id,size,grade\na,20,\nb,10,2\nc,10,nvme\n";
  const { stdout } = plan(input, "--fleet", path("fleet.csv"), "--tiers", "nvme,ssd,hdd", "--format", "csv");
  expect(stdout).toBe("id,size,grade,machine,pinned\na,20,,slow,\nb,10,2,mid,\nc,10,1,fast,\n");
});

test("a pipe is answered line by line, for every kind of event", async () => {
  const talk = converse(["plan", "--fleet", "a,b", "--format", "jsonl"]);
  const ask = async (event) => {
    talk.say(JSON.stringify(event));
    return JSON.parse(await talk.next());
  };
  expect(await ask({ event: "add", id: "x", size: 5 })).toMatchObject({ type: "start", version: 2 });
  expect(JSON.parse(await talk.next())).toMatchObject({ type: "job", id: "x", number: 1 });
  const events = [
    { event: "adopt", id: "y", size: 5, machine: "b" },
    { event: "resize", id: "y", size: "6" },
    { event: "pin", id: "y" },
    { event: "unpin", id: "y" },
    { event: "remove", id: "x" },
    { event: "addMachine", name: "c" },
    { event: "drain", name: "b" },
  ];
  for (const { event, ...rest } of events) {
    expect(await ask({ event, ...rest })).toMatchObject({
      type: event,
      [rest.id ? "id" : "name"]: rest.id ?? rest.name,
    });
  }
  talk.child.stdin.end();
  expect(JSON.parse(await talk.next())).toMatchObject({ machines: ["a", "c"], makespan: "6", moveCount: 1 });
  expect(await talk.exit).toBe(0);
});

test("a job with no room is reported, later events for it are notices, and the rest go on", () => {
  const input = "event,id,size\nadd,big,11\nresize,big,3\nadd,small,4\nremove,big,\n";
  const { status, stdout, stderr } = plan(input, "--fleet", "2", "--capacity", "10", "--format", "jsonl");
  expect(recordsOf(stdout).map(({ type }) => type)).toEqual(["start", "refused", "job", "summary"]);
  expect(stderr).toMatch(/line 2: no room for job "big".*\n.*line 3: job "big" was refused.*\n.*line 5: /);
  expect(status).toBe(1);
});

test("a bad event ends the run with its line, after the answers before it, unless it is skipped", () => {
  const input = "event,id,size\nadd,a,1\nremove,b,\nadd,c,1\n";
  const stopped = plan(input, "--fleet", "2", "--format", "jsonl");
  expect(stopped.stderr).toBe('tierfit: standard input line 3: there is no job "b" in the fleet.\n');
  expect([stopped.status, recordsOf(stopped.stdout).at(-1).id]).toEqual([2, "a"]);
  expect(plan(input, "--fleet", "2", "--skip-invalid").stdout).toMatch(/Jobs +2 from .* 1 row skipped/);
});

test("JSON has the machines, the placement, and the net moves of adopted jobs", () => {
  const input = "event,id,size,machine\nadopt,x,2GB,a\ndrain,,,a\nadd,y,1GB,\n";
  expect(JSON.parse(plan(input, "--fleet", "a,b", "--format", "json").stdout)).toMatchObject({
    unit: "bytes",
    machines: [{ name: "b", load: "3000000000", jobs: 2 }],
    placements: [
      { id: "x", machine: "b" },
      { id: "y", machine: "b" },
    ],
    moves: [{ id: "x", size: "2000000000", from: "a", to: "b" }],
  });
});

test("a thousand machines fit a screen or two, with a mark for each, and the page gets the log", () => {
  const path = scratch({ "jobs.txt": Array.from({ length: 1500 }, (_, at) => `${1 + (at % 7)}\n`).join("") });
  const { stdout } = plan("", path("jobs.txt"), "--fleet", "gpu=100,cpu=900", "--report", path("plan.html"));
  expect(stdout).toMatch(/Tier 1 \(gpu\): 100 machines.*Tier 2 \(cpu\): 900 machines/s);
  expect(
    stdout
      .match(/^ {2}[▁-█]+$/gm)
      .join("")
      .replaceAll(" ", ""),
  ).toHaveLength(1000);
  expect(stdout.split("\n").length).toBeLessThan(80);
  expect(readFileSync(path("plan.html"), "utf8").match(/^\{"type":"job"/gm)).toHaveLength(1500);
});

test("too little migration for the tiers is said to void the guarantee", () => {
  const { status, stderr } = plan("1\n", "--fleet", "a=1,b=1,c=1", "--migration", "1", "--format", "csv");
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/no guarantee: 3 tiers need a migration of at least 2/),
  ]);
});

test.each([
  ["jobs.csv", /"tierfit plan jobs.csv"/],
  ["plan --machines 4", /use --fleet 4/],
  ["plan --fleet 3 --total 5", /--total is for two machines/],
  ["plan --max-moves 2", /--max-moves is for a fleet/],
  ["plan --fleet missing.csv", /is no file/],
  ["plan --fleet 3 --capacity 4GB", /in seconds, but --capacity is in bytes/],
])("tierfit %s gets one line", (line, message) => {
  const { status, stderr } = tierfit(line.split(" "), { input: "id,size\na,1h\n" });
  expect([status, stderr.split("\n")]).toEqual([2, [expect.stringMatching(message), ""]]);
});

test("compare puts greedy beside each migration and tolerance", () => {
  const args = ["compare", "--fleet", "2", "--migration", "0,2", "--tolerance", "0,60%", "--format", "json"];
  const { trials } = JSON.parse(tierfit(args, { input: "1\n1\n2\n" }).stdout);
  expect(trials).toMatchObject([
    { policy: "greedy", makespan: "3", finalRatio: 1.5, meanRatio: (1 + 1 + 1.5) / 3, moved: "0" },
    { migration: "2", tolerance: "0", makespan: "2", moved: "1", moveCount: 1 },
    { migration: "2", tolerance: "0.6", makespan: "3", moved: "0" },
  ]);
});

test("the fleet that an overloaded pair suggests keeps a restricted job on the capable machine", () => {
  const input = "id,size,grade\na,6,1\nb,6,1\n";
  const [, fleet] = /For a hard limit, use --fleet (\S+)\./.exec(plan(input, "--capacity", "10").stderr);
  const { status, stderr } = plan(input, "--capacity", "10", "--fleet", fleet);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no room for job "b"/)]);
});
