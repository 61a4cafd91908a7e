// Splits a growing test suite between a runner with Docker and a plain one, so that old tests mostly stay put.
//
//   node examples/split-tests.js DURATIONS.json STATE
//
// DURATIONS.json maps each test to its seconds. Tests with "integration" in their name need Docker. The output
// is { "docker": [...], "plain": [...] }. The tierfit command must be on the path.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { restoreScheduler } from "tierfit";

const [durationsFile, state] = process.argv.slice(2);
if (!state) throw new Error("Give a file of durations and a state file.");
const durations = JSON.parse(readFileSync(durationsFile, "utf8"));
const tests = Object.keys(durations);
const schedule = () => restoreScheduler(readFileSync(state, "utf8"));

// A test's time changes from run to run, but a job's size may not. So give tierfit only the tests that are new.
const before = existsSync(state) ? schedule() : undefined;
const input = tests
  .filter((id) => !before?.machineOf(id))
  .map((id) => `${JSON.stringify({ id, size: durations[id] })}\n`)
  .join("");
const flags = ["--state", state, "--migration", "1/2", "--restrict", "id~integration"];
if (input || !before) execFileSync("tierfit", ["plan", ...flags], { input });

// Jobs never leave a schedule, so list only the tests that still exist.
const after = schedule();
const [docker, plain] = [1, 2].map((machine) => tests.filter((id) => after.machineOf(id) === machine));
console.log(JSON.stringify({ docker, plain }));
