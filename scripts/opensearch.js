// A temporary OpenSearch cluster on loopback, for the tests and the benchmark. TIERFIT_OPENSEARCH names the prefix that
// conda-forge's package is installed in. `node scripts/opensearch.js a a b b` starts a node in each zone given, prints
// the URL, and runs until it is interrupted.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "./postgres.js";

export const OPENSEARCH = process.env.TIERFIT_OPENSEARCH || undefined;
export const NO_OPENSEARCH =
  "found no OpenSearch. Install conda-forge's opensearch=3.5.0, and set TIERFIT_OPENSEARCH to its prefix.";

/** For a small node that starts quickly. The agent is the server's own sandbox, which it will not start without. */
const JVM_OPTIONS = [
  "-Xms384m",
  "-Xmx384m",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-XX:+UnlockDiagnosticVMOptions",
  "-XX:-BytecodeVerificationRemote",
  "-javaagent:agent/opensearch-agent.jar",
];

/** Polls until `isMet` gives something, and returns that. The bound is for a machine under heavy load. */
export async function until(what, isMet, seconds = 480) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(150)) {
    const answer = await isMet();
    if (answer) return answer;
  }
  throw new Error(`Waited ${seconds} s for ${what}.`);
}

/** The server refuses to run as root. */
function owner() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

/** Sends one request to the cluster at `url`, and throws unless it succeeds. A text body is JSON lines. */
export function caller(url) {
  return async (method, path, body) => {
    const response = await fetch(`${url}/${path}`, {
      method,
      headers: { "content-type": "application/json" },
      body: typeof body === "object" ? JSON.stringify(body) : body,
      signal: AbortSignal.timeout(120_000),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    return JSON.parse(text);
  };
}

/** Nodes are named os-1, os-2 and so on. The first alone manages the cluster, so any other may be stopped. */
export async function startOpenSearch(zones) {
  if (!OPENSEARCH) throw new Error(NO_OPENSEARCH);
  const home = join(OPENSEARCH, "libexec/opensearch");
  // The package lacks this folder, and the server needs it.
  mkdirSync(join(home, "plugins"), { recursive: true });
  const folder = mkdtempSync(join(tmpdir(), "tierfit-opensearch-"));
  const user = owner();
  const [http, transport] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${http}`;
  const call = caller(url);
  const running = new Map();

  function launch(name, zone) {
    const own = join(folder, encodeURIComponent(name).replaceAll(/\W/g, "_"));
    const isFirst = running.size === 0;
    const settings = {
      "node.name": name,
      "node.roles": isFirst ? ["cluster_manager", "data"] : ["data"],
      ...(zone && { "node.attr.zone": zone }),
      "path.data": join(own, "data"),
      "path.logs": join(own, "logs"),
      "path.repo": join(folder, "snapshots"),
      "network.host": "127.0.0.1",
      "http.port": isFirst ? http : 0,
      "transport.port": isFirst ? transport : 0,
      "discovery.seed_hosts": `127.0.0.1:${transport}`,
      ...(isFirst && { "cluster.initial_cluster_manager_nodes": name }),
      "cluster.routing.allocation.awareness.attributes": "zone",
      // Every node is on this machine's disk, so percentages would depend on how full that is.
      "cluster.routing.allocation.disk.watermark": { low: "300mb", high: "200mb", flood_stage: "100mb" },
      "indices.breaker.total.use_real_memory": false,
    };
    cpSync(join(home, "config"), own, { recursive: true });
    writeFileSync(join(own, "opensearch.yml"), JSON.stringify(settings));
    writeFileSync(join(own, "jvm.options"), JVM_OPTIONS.join("\n"));
    mkdirSync(join(own, "tmp"), { recursive: true });
    if (user.uid) execFileSync("chown", ["-R", `${user.uid}:${user.gid}`, own], { stdio: "pipe" });
    const log = openSync(join(own, "output"), "w");
    const env = {
      PATH: process.env.PATH,
      OPENSEARCH_JAVA_HOME: join(OPENSEARCH, "lib/jvm"),
      OPENSEARCH_PATH_CONF: own,
      OPENSEARCH_TMPDIR: join(own, "tmp"),
    };
    const child = spawn(join(home, "bin/opensearch"), {
      ...user,
      cwd: own,
      env,
      stdio: ["ignore", log, log],
    });
    running.set(name, { child, output: join(own, "output") });
  }

  const joined = () =>
    until("the nodes to join", async () => {
      for (const [name, { child, output }] of running) {
        if (child.exitCode !== null)
          throw new Error(`${name} did not start:\n${readFileSync(output, "utf8")}`);
      }
      const health = await call("GET", "_cluster/health?cluster_manager_timeout=1s").catch(() => undefined);
      return health?.number_of_nodes === running.size;
    });

  /** With the name of a node that was killed, this brings it back with its data. */
  async function addNode(name, zone) {
    launch(name, zone);
    await joined();
  }
  async function killNode(name) {
    const { child } = running.get(name);
    running.delete(name);
    if (child.kill("SIGKILL")) await once(child, "exit");
  }
  async function stop() {
    process.off("exit", abandon);
    await Promise.all([...running.keys()].map(killNode));
    rmSync(folder, { recursive: true, force: true });
  }
  function abandon() {
    for (const { child } of running.values()) child.kill("SIGKILL");
  }
  process.on("exit", abandon);

  try {
    if (user.uid) execFileSync("chown", [`${user.uid}:${user.gid}`, folder]);
    for (const [at, zone] of zones.entries()) launch(`os-${at + 1}`, zone);
    await joined();
  } catch (error) {
    for (const { output } of running.values()) console.error(readFileSync(output, "utf8").slice(-2000));
    await stop();
    throw error;
  }
  return { url, call, addNode, killNode, stop };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const zones = process.argv.slice(2);
  const { url, stop } = await startOpenSearch(zones.length > 0 ? zones : ["a", "a", "b", "b"]);
  console.log(url);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);
}
