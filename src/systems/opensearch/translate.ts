// States a cluster as jobs and machines. Each assigned copy of a shard is a job, and each data node a machine.
import { InputError } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { type Job, notFound, type Problem, Reasons } from "../plan.js";
import { type Awareness, awarenessOf } from "./awareness.js";
import type { Cluster, Node, Settings } from "./cluster.js";
import { roomOf, weightsOf } from "./disk.js";
import { type Filter, filtersOf, holdsOwnData, tierOf } from "./filters.js";
import { type Copy, isMoving, type Shard } from "./routing.js";
import { clusterHold, indexHold, primaryHold } from "./unmodelled.js";

interface Machine {
  readonly node: Node;
  /** Its place among the machines. */
  readonly order: number;
  readonly zone: string | undefined;
  readonly labels: string[];
  readonly isDrained: boolean;
  held: number;
}

interface IndexRules {
  readonly needs: readonly string[];
  readonly hold: string | undefined;
  readonly primaryHold: string | undefined;
  readonly isOnEveryNode: boolean;
}

export function translate(cluster: Cluster, drain: readonly string[]): Problem {
  return new Translation(cluster, drain).problem();
}

class Translation {
  readonly #cluster: Cluster;
  readonly #awareness: Awareness;
  readonly #hold: string | undefined;
  /** By the node's id. */
  readonly #machines = new Map<string, Machine>();
  readonly #indices = new Map<string, IndexRules>();
  readonly #labels = new Set<string>();
  readonly #jobs: Job[] = [];
  readonly #maxPerZone: Record<string, number> = {};
  readonly #maxPerMachine = new Map<string, number>();
  readonly #ofNodes = new Reasons();
  readonly #ofShards = new Reasons();

  constructor(cluster: Cluster, drain: readonly string[]) {
    this.#cluster = cluster;
    this.#awareness = awarenessOf(cluster);
    this.#hold = clusterHold(cluster);
    const nodes = cluster.nodes.filter(holdsOwnData);
    const drained = drain.map((name) => {
      const node = nodes.find(({ id, machine }) => name === machine || name === id);
      if (node) return node;
      throw notFound(
        name,
        "data node",
        nodes.map(({ machine }) => machine),
      );
    });
    const filters = filtersOf(cluster.settings, "cluster");
    for (const node of cluster.nodes) {
      if (!holdsOwnData(node)) {
        this.#ofNodes.add("left out, since nodes that only cache remote data are not modelled", node.machine);
        continue;
      }
      const filter = filters.find(({ passes }) => !passes(node));
      const lacked = this.#awareness.lackedBy(node);
      const why = filter
        ? `by the cluster's filter ${filter.name}`
        : lacked && `for lack of the attribute ${lacked}`;
      if (why && !drained.includes(node)) this.#ofNodes.add(`counted as drained, ${why}`, node.machine);
      const [order, zone, isDrained] = [
        this.#machines.size,
        this.#awareness.zoneOf(node),
        !!why || drained.includes(node),
      ];
      this.#machines.set(node.id, { node, order, zone, labels: [], isDrained, held: 0 });
    }
  }

  problem(): Problem {
    const { settings, shards } = this.#cluster;
    const all = [...this.#machines.values()];
    if (all.every(({ isDrained }) => isDrained)) {
      throw new InputError(
        `no data node is left to take shards. ${this.#ofNodes.said("node").join(" ")}`.trim(),
      );
    }
    for (const [name, shard] of shards) this.#addShard(name, shard);
    const count = Number(settings.get("cluster.routing.allocation.total_shards_per_node"));
    const weights = weightsOf(all.map(({ node }) => node));
    const machines = all.map(
      ({ node, order, zone, labels, held }): FleetMachine => ({
        name: node.machine,
        ...(weights && { weight: `${weights[order]}` }),
        ...(zone !== undefined && { zone }),
        labels,
        has: { disk: `${roomOf(node, BigInt(held), settings)}`, ...(count > 0 && { count }) },
      }),
    );
    return {
      jobs: this.#jobs,
      options: {
        machines,
        drain: all.filter(({ isDrained }) => isDrained).map(({ node }) => node.machine),
        maxPerZone: this.#maxPerZone,
        maxPerMachine: Object.fromEntries(this.#maxPerMachine),
      },
      warnings: [...this.#ofNodes.said("node"), ...this.#ofShards.said("shard")],
    };
  }

  #addShard(name: string, shard: Shard): void {
    const { index, copies } = shard;
    const rules = this.#rulesOf(index);
    if (copies.some(({ node }) => !node))
      this.#ofShards.add("with unassigned copies, which the cluster must place", name);
    const placed = this.#placed(name, shard, rules);
    const mostInZone = this.#awareness.mostInZone(copies.length);
    if (mostInZone < placed.length) this.#maxPerZone[name] = mostInZone;
    const hold = this.#hold ?? rules.hold ?? this.#shardHold(copies);
    let replicas = 0;
    for (const { copy, machine } of placed) {
      const listed = this.#cluster.sizeOf(shard, copy.node as string);
      const why = hold ?? (listed === undefined ? "no size is listed" : undefined);
      const own = why ?? (copy.isPrimary ? this.#primaryHold(name, rules) : undefined);
      if (own) this.#ofShards.add(`${why ? "pinned" : "with the primary pinned"}, since ${own}`, name);
      // Even an empty copy is refused by a node that is past the watermark.
      const size = Math.max(1, listed ?? 0);
      // What is still arriving may have none of its bytes there yet.
      if (!isMoving(copy)) machine.held += size;
      const isCrowded = placed.filter((other) => other.machine.zone === machine.zone).length > mostInZone;
      this.#jobs.push({
        id: `${name}/${copy.isPrimary ? "p" : `r${++replicas}`}`,
        size: `${size}`,
        machine: machine.node.machine,
        uses: { disk: size },
        apart: name,
        spread: index,
        needs: isCrowded ? [...rules.needs, this.#stayOrLeaveZone(machine)] : rules.needs,
        pinned: own !== undefined,
      });
    }
  }

  /** A copy that is relocating counts at its target, as it does for the server. */
  #placed(
    name: string,
    { copies }: Shard,
    { isOnEveryNode }: IndexRules,
  ): { copy: Copy; machine: Machine }[] {
    const placed = [];
    for (const copy of copies) {
      const machine = this.#machines.get(copy.target ?? copy.node ?? "");
      if (machine) placed.push({ copy, machine });
    }
    placed.sort((a, b) => a.machine.order - b.machine.order);
    if (!isOnEveryNode) return placed;
    const staying = placed.filter(({ machine }) => !machine.isDrained);
    if (staying.length === placed.length || !staying.some(({ copy }) => copy.state === "STARTED"))
      return placed;
    this.#ofShards.add(
      "with a copy on every node: one on a drained node is left there, to go with the node",
      name,
    );
    return staying;
  }

  #shardHold(copies: readonly Copy[]): string | undefined {
    if (copies.some(isMoving)) return "a copy is relocating or initializing";
    if (copies.some(({ hasFailedToMove }) => hasFailedToMove)) return "earlier moves failed";
    const attribute = this.#awareness.unmodelled(copies.length);
    return attribute && `a second awareness attribute, ${attribute}, is not modelled`;
  }

  #primaryHold(name: string, rules: IndexRules): string | undefined {
    return this.#cluster.inSnapshot.has(name) ? "a snapshot is being taken" : rules.primaryHold;
  }

  #rulesOf(index: string): IndexRules {
    const known = this.#indices.get(index);
    if (known) return known;
    const { indices, nodes } = this.#cluster;
    const settings: Settings = indices.get(index) ?? new Map();
    const most = Number(settings.get("index.routing.allocation.total_shards_per_node"));
    if (most > 0) this.#maxPerMachine.set(index, most);
    const rules = {
      needs: [...filtersOf(settings, "index"), ...tierOf(settings, nodes)].map((filter) =>
        this.#label(filter),
      ),
      hold: indexHold(indices.get(index)),
      primaryHold: primaryHold(this.#cluster.settings, settings),
      isOnEveryNode: settings.get("index.auto_expand_replicas")?.endsWith("-all") === true,
    };
    this.#indices.set(index, rules);
    return rules;
  }

  /** Where a zone has too many copies, the server refuses even a move within it, which `rebalance` allows. */
  #stayOrLeaveZone({ node, zone }: Machine): string {
    const outside = {
      name: `zone!=${zone}`,
      passes: (other: Node) => this.#awareness.zoneOf(other) !== zone,
    };
    return `${this.#label(outside)}|${this.#label({ name: `node=${node.machine}`, passes: (other) => other === node })}`;
  }

  /** Gives a label to the machines that pass. */
  #label({ name, passes }: Filter): string {
    const label = `passes(${name.replace(/[%|]/g, encodeURIComponent)})`;
    if (this.#labels.has(label)) return label;
    this.#labels.add(label);
    for (const { node, labels } of this.#machines.values()) if (passes(node)) labels.push(label);
    return label;
  }
}
