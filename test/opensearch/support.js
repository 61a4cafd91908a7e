// Fills a real cluster and looks at it, by other requests than those that tierfit makes.
import assert from "node:assert";
import { randomBytes } from "node:crypto";
import { until } from "../../scripts/opensearch.js";

const DOCUMENT_BYTES = 4000;

export const set = (call, settings) => call("PUT", "_cluster/settings", { persistent: settings });
export const setBalancer = (call, isOn) =>
  set(call, { "cluster.routing.rebalance.enable": isOn ? null : "none" });

/** Each copy of each shard: { index, shard, prirep, state, store, node }. */
export const copiesIn = (call) =>
  call("GET", "_cat/shards?format=json&bytes=b&h=index,shard,prirep,state,store,node");

/** Waits until the cluster, asked to move what it would like to, moves nothing. */
export function rest(call) {
  return until("the cluster to rest", async () => {
    await call("POST", "_cluster/reroute?metric=none");
    const health = await call("GET", "_cluster/health");
    return health.relocating_shards + health.initializing_shards + health.number_of_in_flight_fetch === 0;
  });
}

export async function createIndex(call, name, shards, replicas, settings = {}) {
  await call("PUT", `${encodeURIComponent(name)}?wait_for_active_shards=0`, {
    // Sizes are otherwise up to 10 s old.
    settings: {
      number_of_shards: shards,
      number_of_replicas: replicas,
      "store.stats_refresh_interval": 0,
      ...settings,
    },
    mappings: { properties: { data: { type: "binary" } } },
  });
}

/** Random bytes, which do not compress. */
export async function fill(call, name, documents) {
  const lines = Array.from({ length: documents }, (_, at) => [
    `{"index":{"_id":"${at}"}}\n`,
    `{"data":"${randomBytes(DOCUMENT_BYTES).toString("base64")}"}\n`,
  ]);
  const { errors } = await call(
    "POST",
    `${encodeURIComponent(name)}/_bulk?refresh=true`,
    lines.flat().join(""),
  );
  assert(!errors);
}

/**
 * Twelve indices of 1 to 4 shards and a replica, placed by the cluster's own balancer. `perShard` is given an index's
 * copies, and says how many documents a shard gets. Gives the count of documents by index.
 */
export async function skew(call, perShard) {
  const indices = Array.from({ length: 12 }, (_, at) => [`logs-${at}.x`, [1, 1, 2, 1, 3, 4][at % 6]]);
  for (const [name, shards] of indices) await createIndex(call, name, shards, 1);
  await rest(call);
  const copies = await copiesIn(call);
  const documents = {};
  for (const [name, shards] of indices) {
    const own = copies.filter(({ index }) => index === name);
    documents[name] = Math.round(shards * perShard(own));
    await fill(call, name, documents[name]);
  }
  await call("POST", "_flush");
  await call("POST", "_refresh");
  await rest(call);
  return documents;
}

/** The fullest node's bytes over the mean, and the fewest and most shards on a node. */
export async function balanceOf(call) {
  const copies = await copiesIn(call);
  const nodes = (await call("GET", "_cat/nodes?format=json&h=name")).map(({ name }) =>
    copies.filter(({ node }) => node === name),
  );
  const bytes = nodes.map((own) => own.reduce((sum, { store }) => sum + Number(store), 0));
  const counts = nodes.map((own) => own.length);
  const total = bytes.reduce((a, b) => a + b);
  return {
    fullest: (Math.max(...bytes) * nodes.length) / total,
    fewest: Math.min(...counts),
    most: Math.max(...counts),
    total,
  };
}

/** The copies of `after` that are on a node which had none of that shard before. */
export function movedBetween(before, after) {
  const place = ({ index, shard, node }) => JSON.stringify([index, shard, node]);
  const places = new Set(before.map(place));
  return after.filter((copy) => !places.has(place(copy)));
}
