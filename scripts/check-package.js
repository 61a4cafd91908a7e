// Installs the package elsewhere, from a tarball and from a git URL, and uses it as a stranger would: first alone,
// and then with its optional peers, pg and Vitest.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { NO_POSTGRES, POSTGRES, startPostgres } from "./postgres.js";

const FILES = {
  "package.json": '{ "type": "module" }',
  "use.ts": `
    import { createFleet, createScheduler, type Decision, optimum, rebalance } from "tierfit";
    import { attack } from "tierfit/lab";
    import { readJobs } from "tierfit/read";
    import { openFleet, openStore } from "tierfit/store";
    import { shardByTimings } from "tierfit/vitest";

    const { jobs } = await readJobs("id,size\\na,2\\nb,8\\n");
    const pair = await openStore("pair.jsonl", { capacity: optimum(jobs).exact.makespan });
    const decisions: Decision[] = jobs.map((job) => pair.add(job));
    pair.close();
    const fleet = await openFleet("fleet.jsonl", { machines: 3 });
    const machine: string = (await fleet.add({ id: "a", size: 2 })).machine;
    await fleet.close();
    const { makespan } = rebalance(jobs.map(({ id, size }) => ({ id, size, machine })), { machines: 2 });
    // @ts-expect-error: the types are real, so a misspelt policy does not compile.
    const wrong = () => createScheduler({ policy: "best" });
    const kinds = new Set([attack, createFleet, shardByTimings, wrong].map((value) => typeof value));
    console.log(decisions[1].moves.length, pair.scheduler.makespan, machine, makespan, ...kinds);`,
  "use.cjs": `
    const entries = ["", "/lab", "/read", "/store", "/systems", "/vitest"].map((entry) => require("tierfit" + entry));
    console.log(entries[0].createFleet({ machines: 2 }).add({ id: "a", size: 1 }).machine);`,
  "vitest.config.js": `
    import { shardByTimings } from "tierfit/vitest";
    export default { test: { globals: true, sequence: { sequencer: shardByTimings("times.json") } } };`,
  "times.json": '{ "slow.test.js": 9, "a.test.js": 1, "b.test.js": 1 }',
  ...Object.fromEntries(["slow", "a", "b"].map((name) => [`${name}.test.js`, 'test("runs", () => {});'])),
};

const COMMANDS = [
  ["rebalance examples/shards.csv", /clicks +270 GB +db-1 +db-3/],
  ["rebalance examples/tenants.csv --fleet examples/servers.csv --report fleet.html", /bulk-new/],
  ["plan examples/nightly.csv --capacity 8h --report pair.html", /at most 10h/],
  ["plan examples/events.csv --fleet gpu=1,cpu=3 --state events.jsonl", /gpu-1/],
  ["show events.jsonl --format csv", /^speech,.*gpu-1/m],
  ["audit events.jsonl --format json", /"ok": ?true/],
  ["compare examples/events.csv --fleet gpu=1,cpu=3", /greedy/],
  ["optimum examples/shards.csv --fleet 3 --format json", /"proven": ?true/],
  ["split --shard 1/2 --timings times.json a.test.js b.test.js slow.test.js", /^slow.test.js\n$/],
  ["solve --grid 6 --format json", /"value"/],
];

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const tool = (name) => resolve("node_modules/.bin", name);
const folder = mkdtempSync(join(tmpdir(), "tierfit-package-"));
const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

if (!POSTGRES && process.env.TIERFIT_REQUIRE_POSTGRES) throw new Error(NO_POSTGRES);
const server = POSTGRES && (await startPostgres());

function tryOut(name, source) {
  const project = join(folder, name);
  const install = (...names) => run(project, "npm", "install", "--no-audit", "--no-fund", ...names);
  const bin = (command, line) =>
    run(project, join(project, "node_modules/.bin", command), ...line.split(" "));
  const inDatabase = (line) => bin("tierfit", line.replace("URL", `${server.url()}?fleet=${name}`));
  mkdirSync(project);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(project, file), text);

  install(source);
  for (const peer of ["pg", "vitest"]) assert(!existsSync(join(project, "node_modules", peer)));
  cpSync(join(project, "node_modules/tierfit/examples"), join(project, "examples"), { recursive: true });
  run(project, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
  assert.equal(run(project, "node", "use.js"), "1 8 1 8 function\n");
  assert.equal(run(project, "node", "use.cjs"), "1\n");
  for (const [line, expected] of COMMANDS) assert.match(bin("tierfit", line), expected);
  assert.match(readFileSync(join(project, "pair.html"), "utf8"), /transcode-videos/);
  assert.match(readFileSync(join(project, "fleet.html"), "utf8"), /bulk-new/);
  if (server) assert.throws(() => inDatabase("show URL"), /npm install pg/);

  install(`pg@${devDependencies.pg}`, `vitest@${devDependencies.vitest}`);
  const { testResults } = JSON.parse(bin("vitest", "run --shard 1/2 --reporter json"));
  assert.match(testResults.map((file) => file.name).join(), /^[^,]*slow.test.js$/);
  if (server) {
    inDatabase("plan examples/events.csv --fleet gpu=1,cpu=3 --state URL");
    assert.equal(inDatabase("show URL --format csv"), bin("tierfit", "show events.jsonl --format csv"));
  }
  console.log(`Installed and used from ${name}${server ? "" : ", but with no PostgreSQL server to try"}.`);
}

try {
  const tarball = join(
    folder,
    run(".", "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder)
      .trim()
      .split("\n")
      .at(-1),
  );
  execFileSync(tool("publint"), ["--strict", tarball], { stdio: "inherit" });
  execFileSync(tool("attw"), [tarball, "--profile", "esm-only", "--format", "ascii"], { stdio: "inherit" });
  tryOut("tarball", tarball);
  tryOut("git", `git+${pathToFileURL(".")}#${run(".", "git", "rev-parse", "HEAD").trim()}`);
} finally {
  if (server) await server.stop();
  rmSync(folder, { recursive: true });
}
