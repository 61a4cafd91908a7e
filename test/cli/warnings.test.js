import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch, tierfit } from "../support/cli.js";

const df = (free) =>
  `Filesystem Size Used Avail Use% Mounted on\n/dev/a 200G 100G 100G 50% /a\n/dev/b 2.0T 1.0T ${free} 50% /b\n`;

const FILES = {
  "films.csv": "path,size,disk\nx,50G,/a\ny,50G,/a\n",
  "roomy.txt": df("900G"),
  "tight.txt": df("105G"),
  "full.txt": df("10G"),
  "lists.csv": 'id,size,node\na,5,"1,2"\n',
  "shards.csv": "index,shard,size,node\ni,0,5,m\n",
  "jobs.csv": "id,size,cpu,node\na,5,3,m\nb,5,3,m\n",
  "machines.csv": "name,capacity,cpu\nm,20,8\nn,20,2\n",
  "late.csv": "id,size,gpu\na,5,yes\nb,5,no\n",
};

function commands() {
  const path = scratch(FILES);
  return { path, run: (line, input) => tierfit(line.split(" "), { cwd: path(), input }) };
}

test("a warning is said once, is in the JSON, and is settled by the flag that it names", () => {
  const { run } = commands();
  const line = "rebalance jobs.csv --fleet machines.csv --format json";
  const warned = run(line);
  const { warnings, moves } = JSON.parse(warned.stdout);
  expect([warnings, moves.length]).toEqual([[expect.stringMatching(/--limit cpu/)], 1]);
  expect([warned.status, warned.stderr]).toEqual([0, `tierfit: ${warnings[0]}\n`]);
  expect(run(`${line} --strict`)).toMatchObject({ status: 2, stdout: "" });
  const settled = run(`${line} --strict --limit cpu`);
  expect([settled.status, settled.stderr]).toEqual([0, ""]);
  expect(JSON.parse(settled.stdout)).toMatchObject({ warnings: [], moves: [] });
});

test("a plan that needs nearly all of a rounded free space is warned of", () => {
  const { run } = commands();
  const line = "rebalance films.csv --drain /a --fleet-column free=Avail --strict --fleet";
  expect(run(`${line} roomy.txt`).status).toBe(0);
  expect(run(`${line} tight.txt`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/"\/b".*df -P/),
  });
});

test("a stored capacity never sends a disk more than it now has free", () => {
  const { run, path } = commands();
  const line = "rebalance films.csv --state state.jsonl --fleet";
  expect(run(`${line} roomy.txt --budget 0`).status).toBe(0);
  const stored = readFileSync(path("state.jsonl"), "utf8");
  expect(run(`${line} full.txt`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/"\/b" more than it now has free/),
  });
  expect(readFileSync(path("state.jsonl"), "utf8")).toBe(stored);
});

test("--strict stores nothing, though the warning comes after the last row", () => {
  const { run, path } = commands();
  expect(run("plan late.csv --fleet 2 --state state.jsonl --strict")).toMatchObject({
    status: 2,
    stdout: "",
  });
  expect(existsSync(path("state.jsonl"))).toBe(false);
});

test("--strict stops a pipe at a misspelt field", () => {
  const { status, stdout, stderr } = commands().run(
    "plan --format jsonl --strict",
    '{"id":"a","size":1,"grde":1}\n',
  );
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/"grde" .*"grade"/)]);
});

test.each([
  ["optimum jobs.csv --fleet 2 --level cpu", /optimum cannot honour --level/],
  ["rebalance shards.csv --apart index,shard", /Repeat --apart for each column/],
  ["rebalance lists.csv --strict", /"1,2" is taken as one machine/],
  ["plan jobs.csv --apart node", /two machines cannot honour --apart/],
  ["rebalance jobs.csv --limit cpu", /no machine has a limit for --limit cpu/],
])("%s is refused", (line, message) => {
  expect(commands().run(line)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
