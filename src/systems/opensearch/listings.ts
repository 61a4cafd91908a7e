// The requests that describe a cluster.
import { dig, fieldsOf } from "../json.js";
import { Client, type OpenSearchConnection } from "./client.js";

/** The cluster's answers, each as parsed JSON. */
export interface OpenSearchListings {
  readonly nodes: unknown;
  readonly disks: unknown;
  readonly settings: unknown;
  readonly indices: unknown;
  readonly sizes: unknown;
  readonly routing: unknown;
}

const under = (prefix: string, keys: string): string => keys.replace(/[^,]+/g, (key) => `${prefix}.${key}`);

export const REQUESTS: Readonly<Record<keyof OpenSearchListings, string>> = {
  nodes: `_nodes/_all/process?filter_path=_nodes,${under("nodes.*", "name,host,ip,transport_address,version,roles,attributes")}`,
  disks: `_nodes/stats/fs?filter_path=_nodes,${under("nodes.*.fs.data", "total_in_bytes,available_in_bytes")}`,
  settings: "_cluster/settings?flat_settings=true&include_defaults=true",
  indices: `_all/_settings/${under("index", "routing.*,number_of_replicas,auto_expand_replicas,store.type")}?flat_settings=true&expand_wildcards=all`,
  // Only with these two parameters do closed and hidden indices have sizes.
  sizes: `_stats/store?level=shards&expand_wildcards=all&forbid_closed_indices=false&filter_path=_shards,${under("indices.*.shards.*", "routing.node,store.size_in_bytes")}`,
  routing: `_cluster/state/nodes,routing_table,customs?filter_path=cluster_uuid,nodes.*.name,snapshots.snapshots.shards,${under("routing_table.indices.*.shards.*", "state,primary,searchOnly,node,relocating_node,relocation_failure_info")}`,
};

export const LISTING_NAMES = Object.keys(REQUESTS) as (keyof OpenSearchListings)[];

/** Asks a cluster for its listings. It only reads. */
export async function fetchOpenSearch(connection: OpenSearchConnection): Promise<OpenSearchListings> {
  const client = new Client(connection);
  const rest = new AbortController();
  try {
    const [nodes, disks, settings, indices, sizes, routing] = await Promise.all(
      LISTING_NAMES.map((name) => client.ask(REQUESTS[name], undefined, rest.signal)),
    );
    return { nodes, disks, settings: onlyRouting(settings), indices, sizes, routing };
  } finally {
    rest.abort();
  }
}

/** The other settings may hold secrets, and listings get saved. The server cannot filter keys that have dots. */
function onlyRouting(settings: unknown): unknown {
  const kept = (level: string) =>
    Object.entries(fieldsOf(dig(settings, level), `settings: ${level}`)).filter(([key]) =>
      /^cluster\.routing\.|^(cluster\.)?remote_store\.compatibility_mode$/.test(key),
    );
  return Object.fromEntries(
    ["defaults", "persistent", "transient"].map((level) => [level, Object.fromEntries(kept(level))]),
  );
}
