import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { MAIN, scratch, tierfit } from "../support/cli.js";

const HARD = ["solve", "--grid", "100", "--migration", "30"];

test("solve writes a certificate that audit accepts, until its bound is raised", () => {
  const file = scratch()("proof.jsonl");
  const game = ["--grid", "27", "--migration", "6", "--knows", "total"];
  const solved = tierfit(["solve", ...game, "--certificate", file, "--format", "json"]);
  expect(solved).toMatchObject({ status: 0, stderr: "" });
  expect(JSON.parse(solved.stdout)).toMatchObject({ status: "solved", value: "32/27" });
  expect(tierfit(["audit", file])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/below 32\/27/),
  });

  writeFileSync(file, readFileSync(file, "utf8").replace("32/27", "6/5"));
  const failed = tierfit(["audit", "--format", "json"], { input: readFileSync(file) });
  expect(failed.status).toBe(1);
  expect(JSON.parse(failed.stdout)).toMatchObject({
    ok: false,
    message: expect.stringMatching(/below 6\/5/),
  });
});

test.each([
  ["--time-limit", "0.1"],
  ["--memory-limit", "1"],
])("%s stops with bounds and no value", (flag, limit) => {
  const { status, stdout, stderr } = tierfit([...HARD, flag, limit]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Bounds +at least .*, at most /);
  expect(stdout).not.toMatch(/value/i);
  expect(stderr).toContain(flag);
});

test("a terminal sees progress, and Ctrl-C gives the bounds", async () => {
  const asTerminal = "--import=data:text/javascript,process.stderr.isTTY=true";
  const child = spawn(process.execPath, [
    asTerminal,
    MAIN,
    ...HARD,
    "--time-limit",
    "30",
    "--format",
    "json",
  ]);
  const [progress] = await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(String(progress)).toMatch(/at least .* positions/);
  const outcome = JSON.parse(await text(child.stdout));
  expect(outcome).toMatchObject({ status: "interrupted", lowerBound: expect.any(String) });
  expect(outcome).not.toHaveProperty("value");
});

test.each([
  ["1000", "proof.jsonl", /out of the solver's reach/],
  ["2.5", "proof.jsonl", /--grid "2.5"/],
  ["6", "missing/proof.jsonl", /cannot write the certificate/],
])("grid %s with the certificate %s is refused at once", (grid, name, message) => {
  const file = scratch()(name);
  const result = tierfit(["solve", "--grid", grid, "--certificate", file]);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(existsSync(file)).toBe(false);
});
