import { type ClusterOptions, type ClusterPlan, drainOf, solve, wavesOf } from "../plan.js";
import { readCluster } from "./cluster.js";
import type { OpenSearchListings } from "./listings.js";
import type { Shard } from "./routing.js";
import { translate } from "./translate.js";

/** A body for `POST _cluster/reroute`. Nodes go by id, since a name may be shared, or be read as a pattern. */
export interface Reroute {
  readonly commands: readonly {
    readonly move: {
      readonly index: string;
      readonly shard: number;
      readonly from_node: string;
      readonly to_node: string;
    };
  }[];
}

export interface OpenSearchPlan extends ClusterPlan {
  /** The moves of `result`, wave by wave. Each wave must end before the next is sent. */
  readonly waves: readonly Reroute[];
  /** The cluster's own balancer may undo moves. */
  readonly balancerIsOn: boolean;
  /** What it was planned from, to tell whether it has gone stale. */
  readonly listings: OpenSearchListings;
}

/** As many as the server itself lets a node recover at once. */
const AT_ONCE = 2;

/** Plans moves that level an OpenSearch or Elasticsearch cluster's bytes and shard counts. */
export function planOpenSearch(listings: OpenSearchListings, options: ClusterOptions = {}): OpenSearchPlan {
  const drain = drainOf(options);
  const cluster = readCluster(listings);
  const plan = solve(translate(cluster, drain), options, AT_ONCE);
  const ids = new Map(cluster.nodes.map(({ machine, id }) => [machine, id]));
  const waves = wavesOf(plan.result).map((moves) => ({
    commands: moves.map(({ id, from, to }) => {
      const { index, number } = cluster.shards.get(id.slice(0, id.lastIndexOf("/"))) as Shard;
      return {
        move: { index, shard: number, from_node: ids.get(from) as string, to_node: ids.get(to) as string },
      };
    }),
  }));
  const balancerIsOn = cluster.settings.get("cluster.routing.rebalance.enable")?.toLowerCase() !== "none";
  return { ...plan, waves, balancerIsOn, listings };
}
