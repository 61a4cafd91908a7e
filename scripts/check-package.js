// Installs the package elsewhere, from a tarball and from a git URL, and uses it as a stranger would.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const PROGRAM = `
import { createScheduler, type Decision, optimum } from "tierfit";
import { attack } from "tierfit/lab";
import { readJobs } from "tierfit/read";
import { openStore } from "tierfit/store";

const { jobs } = await readJobs("id,size\\na,2\\nb,8\\n");
const store = await openStore("state.jsonl", { capacity: optimum(jobs).exact.makespan });
const decisions: Decision[] = jobs.map((job) => store.add(job));
store.close();
// @ts-expect-error: the types are real, so a misspelt policy does not compile.
const wrong = () => createScheduler({ policy: "best" });
console.log(decisions[1].moves.length, store.scheduler.makespan, typeof attack, typeof wrong);
`;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const tool = (name) => resolve("node_modules/.bin", name);
const folder = mkdtempSync(join(tmpdir(), "tierfit-package-"));

function tryOut(name, source) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(join(project, "use.ts"), PROGRAM);
  run(project, "npm", "install", "--no-audit", "--no-fund", source);
  run(project, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
  assert.equal(run(project, "node", "use.js"), "1 8 function function\n");
  const command = join(project, "node_modules/.bin/tierfit");
  const jobs = "node_modules/tierfit/examples/nightly.csv";
  assert.match(
    run(project, command, "plan", jobs, "--capacity", "8h", "--report", "plan.html"),
    /at most 10h/,
  );
  assert.match(readFileSync(join(project, "plan.html"), "utf8"), /transcode-videos/);
  assert.match(run(project, command, "solve", "--grid", "6", "--format", "json"), /"value"/);
  console.log(`Installed and used from a ${name}.`);
}

try {
  const tarball = join(
    folder,
    run(".", "npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1),
  );
  console.log(run(".", tool("publint"), "--strict", tarball));
  execFileSync(tool("attw"), [tarball, "--profile", "esm-only", "--format", "ascii"], { stdio: "inherit" });
  tryOut("tarball", tarball);
  tryOut("git URL", `git+${pathToFileURL(".")}#${run(".", "git", "rev-parse", "HEAD").trim()}`);
} finally {
  rmSync(folder, { recursive: true });
}
