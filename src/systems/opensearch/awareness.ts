// For each awareness attribute, the server allows ceil(copies / values) copies of a shard on the nodes of one value.
// `rebalance` knows one kind of zone, so one attribute becomes that, and the others must follow from it.
import { type Cluster, type Node, valuesOf } from "./cluster.js";

const AWARENESS = "cluster.routing.allocation.awareness";

interface Attribute {
  readonly name: string;
  /** Forced values count, and those of nodes that take no shards. OpenSearch counts having none as one more. */
  readonly values: number;
  /** The most nodes that share a value. */
  readonly widest: number;
}

export interface Awareness {
  /** An attribute that the node lacks, and so may hold no shard. */
  lackedBy(node: Node): string | undefined;
  /** Undefined where no attribute asks more than that copies are on different nodes. */
  zoneOf(node: Node): string | undefined;
  /** `copies` includes the unassigned. */
  mostInZone(copies: number): number;
  /** An attribute that a move could break while it keeps the zones. */
  unmodelled(copies: number): string | undefined;
}

export function awarenessOf({ settings, nodes }: Cluster): Awareness {
  const attributes = valuesOf(settings.get(`${AWARENESS}.attributes`)).map((name): Attribute => {
    const counts = new Map<string | undefined, number>();
    for (const value of valuesOf(settings.get(`${AWARENESS}.force.${name}.values`))) counts.set(value, 0);
    for (const { attributes } of nodes)
      counts.set(attributes.get(name), (counts.get(attributes.get(name)) ?? 0) + 1);
    return { name, values: counts.size, widest: Math.max(...counts.values()) };
  });
  const [zone, ...others] = attributes
    .filter(({ values, widest }) => values > 1 && widest > 1)
    .sort((a, b) => a.values - b.values);
  const zoneOf = (node: Node) => zone && (node.attributes.get(zone.name) || "(none)");
  const most = (copies: number, attribute?: Attribute): number =>
    Math.ceil(copies / (attribute?.values ?? 1));
  const withinZones = others.map(({ name }) => {
    const zones = new Map(nodes.map((node) => [node.attributes.get(name), zoneOf(node)]));
    return nodes.every((node) => zones.get(node.attributes.get(name)) === zoneOf(node));
  });
  return {
    lackedBy: (node) => attributes.find(({ name }) => !node.attributes.has(name))?.name,
    zoneOf,
    mostInZone: (copies) => most(copies, zone),
    unmodelled: (copies) =>
      others.find(
        (other, at) =>
          most(copies, other) < Math.min(other.widest, withinZones[at] ? most(copies, zone) : copies),
      )?.name,
  };
}
