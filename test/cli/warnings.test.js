import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch, tierfit } from "../support/cli.js";

const FILES = {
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
  ["plan jobs.csv --apart node", /two machines cannot honour --apart/],
  ["rebalance jobs.csv --limit cpu", /no machine has a limit for --limit cpu/],
])("%s is refused", (line, message) => {
  expect(commands().run(line)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
