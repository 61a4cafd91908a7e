// What a real cluster cannot be made to do, from small servers on loopback. test/opensearch has the real one.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../scripts/postgres.js";
import { applyOpenSearch, ClusterError, fetchOpenSearch, planOpenSearch } from "../../src/systems/index.js";
import { REQUESTS } from "../../src/systems/opensearch/listings.js";
import { converse, scratch } from "../support/cli.js";
import { finished, openSearchListings } from "./support.js";

const SECRET = "s3cret/π";
const BASIC = Buffer.from(`admin:${SECRET}`).toString("base64");

async function serve(handle, tls) {
  const server = (tls ? createSecureServer(tls, handle) : createServer(handle)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http${tls ? "s" : ""}://127.0.0.1:${server.address().port}`;
}

/** Four shards on one of two nodes. `onMove` is given the copy that a move names, and by default moves it at once. */
function cluster({ onMove = (copy, to) => Object.assign(copy, { node: to }), onDryRun } = {}) {
  const listings = openSearchListings({
    nodes: { a: {}, b: {} },
    shards: [0, 1, 2, 3].map(() => ["i", 10, "a"]),
    settings: { "cluster.routing.rebalance.enable": "none", "plugins.mail.token": SECRET },
  });
  const seen = [];
  async function handle(request, response) {
    seen.push(request);
    const name = Object.keys(REQUESTS).find((name) => request.url.endsWith(REQUESTS[name]));
    if (name) return response.end(JSON.stringify(listings[name]));
    const { commands } = await json(request);
    if (request.url.includes("dry_run")) {
      const explanations = onDryRun?.() ?? commands.map(() => ({ decisions: [{ decision: "THROTTLE" }] }));
      return response.end(JSON.stringify({ explanations }));
    }
    for (const { move } of commands) {
      onMove(
        listings.routing.routing_table.indices.i.shards[move.shard][0],
        move.to_node,
        listings,
        response,
      );
    }
    response.end('{"acknowledged":true}');
  }
  return { handle, seen, listings };
}

test("sends the credentials of the environment, only reads, and neither prints nor saves a secret", async () => {
  const { handle, seen } = cluster();
  const [url, path] = [await serve(handle), scratch()];
  const env = { OPENSEARCH_USERNAME: "admin", OPENSEARCH_PASSWORD: SECRET, ELASTICSEARCH_API_KEY: "a2V5" };
  const files = ["--save", path(), "--out", path(), "--report", path("plan.html")];
  const { status, stdout, stderr } = await finished(["opensearch", `${url}/prefix/`, ...files], env);
  expect([status, stderr]).toEqual([0, ""]);
  expect(
    new Set(seen.map(({ method, url, headers }) => `${method} ${url.slice(0, 9)} ${headers.authorization}`)),
  ).toEqual(new Set([`GET /prefix/_ Basic ${BASIC}`]));
  expect(readdirSync(path())).toContain("wave-01.json");
  for (const text of [stdout, ...readdirSync(path()).map((name) => readFileSync(path(name), "utf8"))]) {
    expect(text.includes(SECRET) || text.includes(BASIC)).toBe(false);
  }
  await finished(["elasticsearch", url, "--max-moves", "0", "--out", path()], env);
  expect(seen.at(-1).headers.authorization).toBe("ApiKey a2V5");
  expect(readdirSync(path())).not.toContain("wave-01.json");
});

test.each([
  [/401: it refused the credentials/, (response) => response.writeHead(401).end()],
  [
    /403: .*permission \(no \*\*\* for \*\*\*\)/,
    (response) =>
      response.writeHead(403).end(JSON.stringify({ error: { reason: `no ${BASIC} for ${SECRET}` } })),
  ],
  [/429: it is too busy/, (response) => response.writeHead(429).end()],
  [/502: Bad Gateway/, (response) => response.writeHead(502).end("<html>")],
  [/other than whole JSON/, (response) => response.end('{"nodes":')],
  [
    /broke off its answer/,
    (response) => response.writeHead(200, { "content-length": 99 }).write("{}", () => response.destroy()),
  ],
  [/did not answer .* within 0.1 s/, () => {}, 0.1],
  [/did not answer .* within 0.1 s/, (response) => response.write("{"), 0.1],
])("a bad answer is one clear line: %s", async (message, answer, timeout) => {
  const url = await serve((_, response) => answer(response));
  const error = await fetchOpenSearch({ url, username: "admin", password: SECRET, timeout }).catch(
    (error) => error,
  );
  expect(error).toBeInstanceOf(ClusterError);
  expect(error.message).toMatch(message);
});

test("follows no redirect", async () => {
  const other = cluster();
  const location = await serve(other.handle);
  const url = await serve((request, response) =>
    response.writeHead(307, { location: location + request.url }).end(),
  );
  await expect(fetchOpenSearch({ url, apiKey: "a2V5" })).rejects.toThrow(
    `a redirect to ${location}, which is not followed`,
  );
  expect(other.seen).toEqual([]);
});

test("a password in the URL is never repeated", async () => {
  const address = `127.0.0.1:${await freePort()}`;
  expect(await finished(["opensearch", `http://admin:hunter2@${address}`])).toEqual({
    status: 2,
    stdout: "",
    stderr: `tierfit: cannot reach http://${address}: connection refused.\n`,
  });
  for (const url of [
    `http://admin:12/34@${address}`,
    `http://admin:12#34@${address}`,
    `admin:1234@${address}`,
  ]) {
    await expect(fetchOpenSearch({ url })).rejects.toThrow(/^the cluster's URL is not of the form\D*$/);
  }
});

test.skipIf(spawnSync("openssl", ["version"]).error)(
  "trusts a private CA only when it is given",
  async () => {
    const path = scratch();
    const flags =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test";
    spawnSync("openssl", [...flags.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], { cwd: path() });
    const url = await serve(cluster().handle, {
      key: readFileSync(path("key")),
      cert: readFileSync(path("cert")),
    });
    await expect(fetchOpenSearch({ url })).rejects.toThrow(/certificate is not trusted/);
    expect(await finished(["opensearch", url], { OPENSEARCH_CA: path("cert") })).toMatchObject({
      status: 0,
      stderr: "",
    });
  },
);

const relocate = (copy, to) => Object.assign(copy, { state: "RELOCATING", relocating_node: to });

test.each([
  [undefined, 2, 0, {}],
  [
    /refused the move .*: too full/,
    0,
    0,
    { onDryRun: () => [{ decisions: [{ decision: "NO", explanation: "too full" }] }] },
  ],
  [/judged 0 of 1 move/, 0, 0, { onDryRun: () => [] }],
  [/failed, or was cancelled/, 0, 0, { onMove() {} }],
  [/with 400/, 0, 0, { onMove: (_copy, _to, _listings, response) => response.writeHead(400) }],
  [/with 504/, 0, 1, { onMove: (_copy, _to, _listings, response) => response.writeHead(504) }],
  [/wave 1 did not end within 0 s/, 0, 1, { onMove: relocate }],
  [
    /lost health/,
    1,
    0,
    {
      onMove(copy, to, { routing }) {
        copy.node = to;
        Object.values(routing.routing_table.indices.i.shards).find(([{ node }]) => node !== to)[0].state =
          "UNASSIGNED";
      },
    },
  ],
])("applying stops at %s, with %i moves done and %i under way", async (message, done, running, behaviour) => {
  const url = await serve(cluster(behaviour).handle);
  const plan = planOpenSearch(await fetchOpenSearch({ url }), { atOnce: 1 });
  const applied = await applyOpenSearch({ url }, plan, { wait: 0 });
  expect([applied.stopped, applied.done.length, applied.running.length]).toEqual([
    message && expect.stringMatching(message),
    done,
    running,
  ]);
});

test("Ctrl-C says what was done", async () => {
  const talk = converse(["opensearch", await serve(cluster({ onMove: relocate }).handle), "--apply"]);
  while (!talk.stderr.includes("wave 1 of 1")) await once(talk.child.stderr, "data");
  talk.child.kill("SIGINT");
  expect(await talk.exit).toBe(130);
  expect(talk.stderr).toMatch(
    /interrupted.*0 of 2 moves made.*2 may still be under way.*safe to run this again/s,
  );
});

test("--strict sends nothing while the cluster's own balancer is on", async () => {
  const { handle, seen, listings } = cluster();
  listings.settings.persistent = {};
  const { status, stdout, stderr } = await finished([
    "opensearch",
    await serve(handle),
    "--apply",
    "--strict",
  ]);
  expect([status, stdout, stderr]).toEqual([
    2,
    "",
    expect.stringContaining('"cluster.routing.rebalance.enable":"none"'),
  ]);
  expect(seen.filter(({ method }) => method !== "GET")).toEqual([]);
});
