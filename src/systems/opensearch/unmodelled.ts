// Rules of the server's that `rebalance` has no counterpart for. The shards that one concerns are pinned.
import type { Cluster, Settings } from "./cluster.js";

const CLUSTER = "cluster.routing.allocation.";
const INDEX = "index.routing.allocation.";
const PRIMARY_LIMIT = "total_primary_shards_per_node";

/** An index's settings that are modelled, or that have no say in a move by hand. */
const UNDERSTOOD =
  /^((require|include|exclude)\.(?!_tier)|include\._tier_preference$|total_(primary_|remote_capable_(primary_)?)?shards_per_node$|enable$|initial_recovery\.|disk\.watermark\.ignore$)/;

const notModelled = (setting: string): string => `${setting} is not modelled`;
const isSet = (value: string): boolean => value !== "" && value !== "-1";

/** Why no shard may move, if so. */
export function clusterHold({ settings, nodes }: Cluster): string | undefined {
  if (new Set(nodes.map(({ version }) => version)).size > 1) return "the nodes run different versions";
  const sharesHosts = (["host", "ip"] as const).some(
    (key) => new Set(nodes.map((node) => node[key])).size < nodes.length,
  );
  for (const [key, value] of settings) {
    const name = key.replace(CLUSTER, "");
    if (
      (name === "same_shard.host" && value === "true" && sharesHosts) ||
      (name === "load_awareness.provisioned_capacity" && Number(value) > 0) ||
      (/^(require|include|exclude)\._tier/.test(name) && isSet(value)) ||
      (name.endsWith("remote_store.compatibility_mode") && /^mixed$/i.test(value))
    ) {
      return notModelled(key);
    }
  }
  return undefined;
}

/** Why no shard of an index may move, if so. */
export function indexHold(settings: Settings | undefined): string | undefined {
  if (!settings) return "the index's settings are not listed";
  if (/snapshot/.test(settings.get("index.store.type") ?? "")) return "searchable snapshots are not modelled";
  for (const [key, value] of settings) {
    if (key.startsWith(INDEX) && isSet(value) && !UNDERSTOOD.test(key.slice(INDEX.length)))
      return notModelled(key);
  }
  return undefined;
}

/** Why an index's primaries may not move, if so. */
export function primaryHold(cluster: Settings, index: Settings): string | undefined {
  if (Number(cluster.get(CLUSTER + PRIMARY_LIMIT)) > 0) return notModelled(CLUSTER + PRIMARY_LIMIT);
  return Number(index.get(INDEX + PRIMARY_LIMIT)) > 0 ? notModelled(INDEX + PRIMARY_LIMIT) : undefined;
}
