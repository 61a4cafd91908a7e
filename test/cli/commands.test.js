import { expect, test } from "vitest";
import { scratch, tierfit } from "../support/cli.js";

const JOBS = "id,size,grade\na,31,2\nb,31,1\nc,25,2\nd,17,2\n";
const json = (args, input) => JSON.parse(tierfit([...args, "--format", "json"], { input }).stdout);

test.each([
  "rebalance",
  "plan",
  "optimum",
  "compare",
  "bound",
  "audit",
  "attack",
  "check",
  "solve",
  "playground",
])("%s --help has an example", (command) => {
  const { status, stdout } = tierfit([command, "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\\n +tierfit ${command}`));
});

test("optimum gives a placement that reaches its value", () => {
  const { placements, ...result } = json(["optimum"], JOBS);
  expect(result).toMatchObject({ makespan: "56", lowerBound: "56", proven: true });
  const load = (machine) =>
    placements.reduce((sum, job) => sum + (job.machine === machine ? +job.size : 0), 0);
  expect([load(1), load(2)].map(String)).toEqual(result.loads);
  expect(placements[1]).toMatchObject({ id: "b", machine: 1 });
  expect(tierfit(["optimum"], { input: JOBS }).stdout).toMatch(/Optimum +56, proven/);
});

test("optimum never calls an unproven answer the optimum", () => {
  const input = Array.from({ length: 70 }, (_, at) => `${7n ** BigInt(at + 50) % 10n ** 30n}\n`).join("");
  const { stdout, stderr } = tierfit(["optimum", "--time-limit", "0"], { input });
  expect(stdout).toMatch(/Best found .* not proven/);
  expect(stdout).not.toMatch(/Optimum/);
  expect(stderr).toMatch(/not proven/);
});

test("compare runs every policy and sweeps the migration", () => {
  const { optimum, trials } = json(["compare", "--migration", "0,1"], "2\n8\n");
  expect(optimum).toMatchObject({ makespan: "8", proven: true });
  const find = (policy, knows, migration) =>
    trials.find((row) => row.policy === policy && row.knows === knows && row.migration === migration);
  expect(find("fit", "capacity", "1")).toMatchObject({ makespan: "8", ratio: "1/1", guarantee: "1.25" });
  expect(find("paper", "capacity", "1")).toMatchObject({ makespan: "10", ratio: "5/4", moved: "0" });
  expect(find("fit", "nothing", "0")).toMatchObject({ guarantee: "5/3" });
  expect(find("greedy", "nothing", "0")).toMatchObject({ guarantee: null });
  expect(find("first-fit", "capacity", "0")).toMatchObject({ makespan: "8" });
});

test("compare reports a false promise", () => {
  const { status, stdout } = tierfit(["compare", "--capacity", "20"], { input: JOBS });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/fit .* the capacity is disproved/)]);
});

test("compare uses hindsight to disprove a capacity that no arrival does", () => {
  expect(json(["compare", "--capacity", "17"], "10\n10\n10\n").trials[0].disproved).toBe(true);
});

test("bound goes both ways", () => {
  expect(json(["bound", "--migration", "2/3"])).toMatchObject({ ratio: "4/3", rule: "D" });
  expect(json(["bound", "--ratio", "1.1"])).toMatchObject({ migration: "8.5", ratio: "11/10" });
  expect(tierfit(["bound", "--ratio", "1"]).status).toBe(2);
});

test("audit passes an honest log, also as UTF-16, and names the first bad line of another", () => {
  const log = tierfit(["plan", "--capacity", "auto", "--format", "jsonl"], { input: JOBS }).stdout;
  const path = scratch({
    wide: Buffer.from(`\ufeff${log.replaceAll("\n", "\r\n")}`, "utf16le"),
    bad: log.replace('"grade":1,"machine":1', '"grade":1,"machine":2'),
  });
  expect(json(["audit"], log)).toMatchObject({ ok: true, jobs: 4, guarantee: "held" });
  expect(tierfit(["audit", path("wide")]).status).toBe(0);
  expect(tierfit(["audit", path("bad")])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/line 3/),
  });
  expect(tierfit(["audit", path("gone")]).status).toBe(2);
});
