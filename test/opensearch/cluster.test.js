// Against a real OpenSearch. The tests share one cluster, and run in order.
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { NO_OPENSEARCH, OPENSEARCH, startOpenSearch, until } from "../../scripts/opensearch.js";
import { explainer } from "../../src/index.js";
import { applyOpenSearch, fetchOpenSearch, planOpenSearch } from "../../src/systems/index.js";
import { converse, scratch } from "../support/cli.js";
import { finished } from "../systems/support.js";
import {
  balanceOf,
  copiesIn,
  createIndex,
  fill,
  movedBetween,
  rest,
  set,
  setBalancer,
  skew,
} from "./support.js";

if (!OPENSEARCH && process.env.TIERFIT_REQUIRE_OPENSEARCH) throw new Error(NO_OPENSEARCH);

const ALLOCATION = "cluster.routing.allocation";
const NEW_NODE = "os 5, (new)*";

describe.skipIf(!OPENSEARCH)("a real cluster", () => {
  let cluster, call, url, documents;
  const run = (...args) => finished(["opensearch", url, ...args]);
  const planned = async (options) => planOpenSearch(await fetchOpenSearch({ url }), options);
  const on = async (name) => (await copiesIn(call)).filter(({ node }) => node === name);
  /** Slow enough that a wave takes minutes, in chunks small enough that lifting it tells at once. */
  const throttle = (isOn) =>
    set(call, {
      "indices.recovery.max_bytes_per_sec": isOn ? "2kb" : null,
      "indices.recovery.chunk_size": isOn ? "4kb" : null,
    });

  async function applied(...args) {
    const settings = await call("GET", "_cluster/settings");
    const { status, stderr } = await run("--apply", ...args);
    expect(status, stderr).toBe(0);
    expect(await call("GET", "_cluster/settings")).toEqual(settings);
    return stderr;
  }

  async function expectLevel() {
    const { fullest, fewest, most } = await balanceOf(call);
    expect(fullest).toBeLessThanOrEqual(1.1);
    expect(most - fewest).toBeLessThanOrEqual(1);
  }

  /** Starts --apply, and returns once a wave is held up by the throttle. */
  async function midWave() {
    await throttle(true);
    const talk = converse(["opensearch", url, "--apply"]);
    await until("a wave", async () => {
      expect(talk.child.exitCode, talk.stderr).toBe(null);
      return (await copiesIn(call)).some(({ state, store }) => state === "RELOCATING" && store > 80_000);
    });
    return talk;
  }

  beforeAll(async () => {
    cluster = await startOpenSearch(["a", "a", "b", "b"]);
    ({ call, url } = cluster);
    // Wherever the balancer puts them, this leaves the first node too full, and a level placement within reach.
    const large = [70, 70];
    documents = await skew(call, (own) => {
      if (own.length > 2) return 25;
      return own.some(({ node }) => node === "os-1") ? (large.pop() ?? 35) : 10;
    });
  }, 600_000);
  afterAll(() => cluster?.stop());

  afterEach(async () => {
    await throttle(false);
    await rest(call);
    await call("POST", "_refresh");
    const copies = await call("GET", "_cat/shards/logs-*?format=json&h=index,state,docs");
    expect(copies.filter(({ state }) => state !== "STARTED")).toEqual([]);
    for (const [name, count] of Object.entries(documents)) {
      const held = copies
        .filter(({ index }) => index === name)
        .reduce((sum, { docs }) => sum + Number(docs), 0);
      expect(held, `the documents in both copies of ${name}`).toBe(2 * count);
    }
  }, 300_000);

  test("only reads by default, and a saved folder gives the same plan", async () => {
    const path = scratch();
    const before = await copiesIn(call);
    const live = await run("--save", path("saved"), "--out", path("waves"), "--format", "moves");
    const saved = await finished(["opensearch", path("saved"), "--format", "moves"]);
    expect([live.status, saved.status, saved.stdout]).toEqual([0, 0, live.stdout]);
    expect((await run()).stdout).toContain("own balancer is on");
    const first = JSON.parse(readFileSync(path(`waves/${readdirSync(path("waves")).sort()[0]}`), "utf8"));
    expect(first.commands.length).toBeGreaterThan(0);
    await call("POST", "_cluster/reroute?dry_run=true", first);
    expect(movedBetween(before, await copiesIn(call))).toEqual([]);
  });

  test("levels what its own balancer leaves skewed", async () => {
    expect((await balanceOf(call)).fullest).toBeGreaterThan(1.1);
    await setBalancer(call, false);
    expect(await applied()).toMatch(/wave 1 of .*done: (\d+) of \1 moves? made/s);
    await expectLevel();
  });

  test("never allows a move that the server's dry run refuses", async () => {
    await createIndex(call, ".hidden%20+é", 2, 0, { hidden: true });
    await createIndex(call, "closed", 1, 1);
    await createIndex(call, "constructor", 2, 2);
    await createIndex(call, "too-many", 1, 5);
    await rest(call);
    for (const name of [".hidden%20+é", "closed"]) await fill(call, name, 20);
    await call("POST", "_flush");
    await call("POST", "closed/_close");
    await rest(call);
    // The cluster now moves nothing by itself, so it stays in breach of the rules that follow.
    await set(call, { [`${ALLOCATION}.enable`]: "none" });
    const { jobs } = await planned();
    for (const id of [".hidden%20+é/0/p", "closed/0/r1"]) {
      expect(Number(jobs.find((job) => job.id === id).size), id).toBeGreaterThan(10_000);
    }

    const ids = Object.fromEntries(
      (await call("GET", "_cat/nodes?format=json&full_id&h=name,id")).map(({ name, id }) => [name, id]),
    );
    const refusals = new Set();
    let [checked, allowed] = [0, 0];
    async function compare(settings, isWanted = () => true) {
      await set(call, settings);
      // Without the spread of each index, which is tierfit's own wish, it allows all that it ever would.
      const plan = await planned();
      const { maxPerMachine } = plan.options;
      const bare = plan.jobs.map((job) =>
        Object.hasOwn(maxPerMachine, job.spread) ? job : { ...job, spread: undefined },
      );
      const verdictsOf = explainer(bare, plan.options);
      for (const { id, machine: from } of plan.jobs.filter(isWanted)) {
        const [index, shard] = id.split("/");
        for (const verdict of verdictsOf(id).filter(({ current }) => !current)) {
          const commands = [{ move: { index, shard, from_node: ids[from], to_node: ids[verdict.machine] } }];
          const { explanations } = await call("POST", "_cluster/reroute?dry_run&explain&metric=none", {
            commands,
          });
          const against = explanations[0].decisions.filter(({ decision }) => decision === "NO");
          const told = JSON.stringify({ settings, id, from, verdict, against });
          if (verdict.allowed) expect(against, told).toEqual([]);
          // Where it is the stricter, that is by a rule that it says it has.
          else if (against.length === 0) expect(verdict.causes[0].rule, told).toMatch(/pinned|spread|zone/);
          for (const { decider } of against) refusals.add(decider);
          checked++;
          if (verdict.allowed) allowed++;
        }
      }
      await set(call, Object.fromEntries(Object.keys(settings).map((key) => [key, null])));
    }

    const rules = {
      "logs-0.x": { "exclude._name": "os-1, *-3" },
      "logs-1.x": { "include.zone": "b", "include._id": ids["os-1"] },
      "logs-2.x": { "require._name": "os*,*2", "require._ip": "10.0.0.1,127.*" },
      "logs-3.x": { "require.rack": "r1" },
      "logs-4.x": { total_shards_per_node: 2 },
      "logs-5.x": { total_shards_per_node: 2, "exclude._host": "elsewhere" },
      "logs-6.x": { "include._host": "127.0.0.*", "exclude.zone": "" },
    };
    const setRules = async (isOn) => {
      for (const [index, own] of Object.entries(rules)) {
        const entries = Object.entries(own).map(([key, value]) => [
          `index.routing.allocation.${key}`,
          isOn ? value : null,
        ]);
        await call("PUT", `${index}/_settings`, Object.fromEntries(entries));
      }
    };
    const some = ({ spread }) => !/^logs-[1-9]\./.test(spread);
    const counts = await Promise.all(Object.keys(ids).map(async (name) => (await on(name)).length));
    await setRules(true);
    await compare({ [`${ALLOCATION}.awareness.attributes`]: "zone" });
    await setRules(false);
    await compare({ [`${ALLOCATION}.awareness.force.zone.values`]: "a,b,c" }, some);
    await compare({ [`${ALLOCATION}.exclude.zone`]: "b" }, some);
    await compare({ [`${ALLOCATION}.total_shards_per_node`]: Math.max(...counts) }, some);
    const marks = { low: "900tb", high: "200mb", flood_stage: "100mb" };
    const watermarks = Object.entries(marks).map(([name, value]) => [
      `${ALLOCATION}.disk.watermark.${name}`,
      value,
    ]);
    await compare(
      Object.fromEntries(watermarks),
      ({ spread }) => spread === "logs-0.x" || spread === "closed",
    );
    await compare({ [`${ALLOCATION}.same_shard.host`]: true }, ({ spread }) => spread === "logs-0.x");

    expect([...refusals].sort()).toEqual([
      "awareness",
      "disk_threshold",
      "filter",
      "same_shard",
      "shards_limit",
    ]);
    expect(checked).toBeGreaterThan(400);
    expect(allowed).toBeGreaterThan(50);
  });

  test("drains a node, of closed and hidden indices too, while some copies are unassigned", async () => {
    // It has a copy on every node, so that one has nowhere to go.
    const stuck = await run("--drain", "os-2");
    expect([stuck.status, stuck.stderr]).toEqual([
      1,
      expect.stringMatching(/"too-many\/0\/\w+" is still on "os-2"/),
    ]);
    await call("DELETE", "too-many,constructor");
    await createIndex(call, "unassigned", 1, 1);
    expect(await applied("--drain", "os-2", "--at-once", "4")).toContain("unassigned copies");
    expect(await on("os-2")).toEqual([]);
    await set(call, { [`${ALLOCATION}.enable`]: null });
    await call("POST", "closed/_open?wait_for_active_shards=all");
    for (const name of [".hidden%20+é", "closed"]) {
      expect((await call("GET", `${encodeURIComponent(name)}/_count`)).count).toBe(20);
    }
    await call("DELETE", `closed,unassigned,${encodeURIComponent(".hidden%20+é")}`);
  });

  test("stops at a plan gone stale, and at a refusal, having moved nothing", async () => {
    const plan = await planned();
    const [first] = plan.waves[0].commands;
    const filter = (value) =>
      call("PUT", `${first.move.index}/_settings`, { "index.routing.allocation.exclude._id": value });
    await set(call, { [`${ALLOCATION}.enable`]: "none" });
    await filter(first.move.to_node);
    const before = await copiesIn(call);
    expect(await applyOpenSearch({ url }, plan)).toMatchObject({
      done: [],
      running: [],
      stopped: expect.stringMatching(/refused.*exclude/),
    });
    await filter(null);
    await set(call, { [`${ALLOCATION}.enable`]: null });
    await call("POST", "_cluster/reroute", { commands: [first] });
    await rest(call);
    expect(await applyOpenSearch({ url }, plan)).toMatchObject({
      done: [],
      running: [],
      stopped: expect.stringMatching(/stale/),
    });
    expect(movedBetween(before, await copiesIn(call))).toHaveLength(1);
  });

  test("can be run again after kill -9 in a wave", async () => {
    const killed = await midWave();
    killed.child.kill("SIGKILL");
    await killed.exit;
    expect((await run()).stderr).toContain("pinned, since a copy is relocating");
    const again = converse(["opensearch", url, "--apply"]);
    await until("it to wait", () => again.stderr.includes("already on the move"));
    await throttle(false);
    expect(await again.exit, again.stderr).toBe(0);
    await expectLevel();
  });

  test("moves shards off a node that a filter has closed to them", async () => {
    const [{ index }] = (await on("os-3")).sort((a, b) => b.store - a.store);
    const filter = (value) =>
      call("PUT", `${index}/_settings`, { "index.routing.allocation.exclude._name": value });
    await set(call, { [`${ALLOCATION}.enable`]: "none" });
    await filter("os-3");
    await applied();
    expect((await on("os-3")).map((copy) => copy.index)).not.toContain(index);
    await filter(null);
    await set(call, { [`${ALLOCATION}.enable`]: null });
  });

  test("stops when a node does, in a wave", async () => {
    await cluster.addNode(NEW_NODE, "c");
    const talk = await midWave();
    await cluster.killNode(NEW_NODE);
    await throttle(false);
    expect(await talk.exit, talk.stderr).toBe(1);
    expect(talk.stderr).toMatch(
      /stopped: .*(has left the cluster|failed|lost health).*\d+ of \d+ moves made/s,
    );
    await call("PUT", "_all/_settings", { "index.unassigned.node_left.delayed_timeout": 0 });
    await until(
      "the node to leave",
      async () => (await call("GET", "_cluster/health")).number_of_nodes === 4,
    );
  });

  test("fills a new node", async () => {
    await cluster.addNode(NEW_NODE, "c");
    await applied();
    await expectLevel();
  });
});
