import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, tierfit } from "../support/cli.js";

const TENANTS = readFileSync(join(ROOT, "examples/tenants.csv"), "utf8");
const SERVERS = ["--fleet", join(ROOT, "examples/servers.csv")];
const PILED = "id,size,machine\na,4,one\nb,3,one\nc,2,one\nd,1,two\n";

const rebalance = (input, ...args) => tierfit(["rebalance", ...args], { input });
const json = (input, ...args) => JSON.parse(rebalance(input, ...args, "--format", "json").stdout);

test("the table shows each machine before and after, the moves and the verdict, and a page can be written", () => {
  const path = scratch();
  const { status, stdout } = rebalance(PILED, "--report", path("plan.html"));
  expect(stdout).toMatch(/one +█+ +180.0% +█+ +100.0% +9 → 5 +3 → 2\n/);
  expect(stdout).toMatch(/1 +a +4 +one +two\n.*1.8 times the ideal.*4 \(40% of the total\) in 1 move/s);
  expect(readFileSync(path("plan.html"), "utf8")).toContain('"machine":"one","after":"two"');
  expect(status).toBe(0);
});

test("a file that does not say where its jobs are gets a notice", () => {
  expect(rebalance("id,size,rack\na,1,one\n", "--fleet", "one,two").stderr).toMatch(/afresh.*--machine/);
  expect(rebalance(PILED, "--fleet", "one,two").stderr).toBe("");
});

test("a report never replaces the file of machines, and a long list of names is not taken for one", () => {
  const path = scratch({ fleet: "name\none\ntwo\n" });
  expect(rebalance(PILED, "--fleet", path("fleet"), "--report", path("fleet")).status).toBe(2);
  expect(readFileSync(path("fleet"), "utf8")).toBe("name\none\ntwo\n");
  expect(rebalance(PILED, "--fleet", `one,two,${"x".repeat(300)}`, "--report", path("page")).status).toBe(0);
});

test("a file of jobs that follows --report is not replaced, but an earlier page is", () => {
  const path = scratch({ "jobs.csv": PILED });
  for (const command of ["plan", "rebalance"]) {
    const { status, stderr } = tierfit([command, "--fleet", "2", "--report", path("jobs.csv")], {
      input: "",
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/would replace .*jobs.csv/)]);
  }
  expect(readFileSync(path("jobs.csv"), "utf8")).toBe(PILED);
  expect([1, 2].map(() => rebalance(PILED, "--report", path("page")).status)).toEqual([0, 0]);
});

test("its own output, grades and pins included, needs no more moves", () => {
  const { stdout } = rebalance(TENANTS, ...SERVERS, "--format", "csv");
  expect(stdout).toContain("\nalder,310000000000,1,fast-1,true\n");
  expect(json(stdout, ...SERVERS)).toMatchObject({ moves: [], withinTolerance: true });
});

test("a budget may have a unit, and missing the tolerance within it is no failure", () => {
  const { status, stdout } = rebalance(PILED.replace(/,(\d),/g, ",$1GB,"), "--budget", "3500MB");
  expect(stdout).toMatch(/outside the tolerance.*Moved +3 GB .*Limit +a budget of 3.5 GB/s);
  expect(status).toBe(0);
});

test("the moves of a drain are marked and outside the limits, and keep their real sizes", () => {
  const limits = ["--budget", "0%", "--max-moves", "0", "--min-size", "2"];
  const { stdout } = rebalance(
    PILED,
    "--fleet",
    "one,two,new",
    "--drain",
    "two",
    ...limits,
    "--format",
    "moves",
  );
  expect(stdout).toBe("id,size,from,to,required\nd,1,two,new,true\n");
});

test("a new row is placed, and one that does not fit is named, with exit 1", () => {
  const input = "id,size,machine\na,4,one\nhuge,9,\nb,1,two\nfresh,3,\n";
  const { status, stdout, stderr } = rebalance(input, "--capacity", "5", "--format", "csv");
  expect(stdout).toBe("id,size,grade,machine,pinned\na,4,,one,\nhuge,9,,,\nb,1,,two,\nfresh,3,,two,\n");
  expect([status, stderr]).toEqual([1, 'tierfit: job "huge" is not placed: no room was found for it.\n']);
});

test("the trade-off runs from moving nothing to the whole plan", () => {
  const { tradeOff } = json(PILED, "--trade-off");
  expect(tradeOff.map(({ moved, makespan }) => `${moved}:${makespan}`)).toEqual(["0:9", "2:7", "3:6", "4:5"]);
});

test("the trade-off says that it ignores a budget, and why a budget of nothing moves something", () => {
  const flags = "--fleet one,two,new --drain two --budget 1 --trade-off";
  const { stdout, stderr } = rebalance(PILED, ...flags.split(" "));
  expect(stdout).toMatch(/\n +0% +1 +10% .*\nRequired +what must leave/s);
  expect(stderr).toMatch(/--budget changes nothing/);
});

test("moves that leave the fullest machine as it is are explained", () => {
  const why = "does not lower the fullest machine";
  expect(rebalance(`${PILED}huge,99,three\n`).stdout).toContain(why);
  expect(rebalance(PILED).stdout).not.toContain(why);
});

test("a job that is stranded on a drained machine is no part of an even share", () => {
  const input = "id,size,machine,pinned\na,9,one,yes\nb,2,one,\nc,1,two,\n";
  const { status, stdout } = rebalance(input, "--drain", "one");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Ideal +100% of an even share/)]);
});

test.each([
  [PILED, "--fleet one,too", /line 5: machine "two" is not in the fleet \(one, too\)/],
  [PILED, "--drain tow", /--drain "tow" is not in the fleet/],
  [PILED, "--drain one,two", /Give --drain once for each machine/],
  [PILED, "--machines 4", /Give the machines with --fleet/],
  ["id,size,grade,machine\na,1,1,one\n", "--budget 5%", /line 2: job "a" is restricted.*--fleet/],
  ["id,size,machine\na,1,one\nb,1,NULL\n", "--budget 5%", /line 3: machine "NULL" seems to mean none/],
  ["id,size\na,1\n", "--budget 5%", /no row .* names a machine/],
])("bad input gets one line: %#", (input, flags, message) => {
  const { status, stdout, stderr } = rebalance(input, ...flags.split(" "));
  expect([status, stdout, stderr.split("\n")]).toEqual([2, "", [expect.stringMatching(message), ""]]);
});

test.each(["rebalance", "plan"])("%s says once that a grade means nothing on one tier", (command) => {
  const { status, stderr } = tierfit([command, "--fleet", "2"], {
    input: "id,size,grade\na,1,\nb,1,1\nc,1,1\n",
  });
  expect([status, stderr.match(/one tier, so .* nothing/g)]).toEqual([
    0,
    ['one tier, so the grade of job "b" changes nothing'],
  ]);
});

test("optimum on a fleet keeps pins, and says when nothing fits", () => {
  const input = "id,size,machine,pinned\na,3,y,yes\nb,3,,\nc,2,,\nd,2,,\ne,2,,\n";
  const optimum = (...args) => tierfit(["optimum", "--fleet", "x,y", ...args], { input });
  const { placements, ...result } = JSON.parse(optimum("--format", "json").stdout);
  expect(result).toMatchObject({ makespan: "6", proven: true });
  expect(placements.map(({ machine }) => machine).join("")).toBe("yyxxx");
  expect(optimum("--capacity", "5")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Optimum +6 on the fullest machine, proven/),
    stderr: expect.stringMatching(/No placement fits/),
  });
});
