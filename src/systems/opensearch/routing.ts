// Where the copies of each shard are, at one moment.
import { InputError, quote } from "../../model/errors.js";
import { dig, fieldsOf, listOf, textOf } from "../json.js";

export interface Copy {
  /** STARTED, RELOCATING, INITIALIZING or UNASSIGNED. */
  readonly state: string;
  readonly isPrimary: boolean;
  /** The ids of its node, and of the node that it is relocating to. */
  readonly node: string | undefined;
  readonly target: string | undefined;
  /** Elasticsearch refuses to move a copy again once several of its moves have failed. */
  readonly hasFailedToMove: boolean;
}

export interface Shard {
  readonly index: string;
  readonly number: number;
  readonly copies: readonly Copy[];
}

export interface Routing {
  readonly cluster: string;
  /** Names by id. */
  readonly nodes: ReadonlyMap<string, string>;
  /** By `shardName`. */
  readonly shards: ReadonlyMap<string, Shard>;
  /** The shards that a snapshot has yet to finish. */
  readonly inSnapshot: ReadonlySet<string>;
}

export const shardName = (index: string, number: number | string): string => `${index}/${number}`;
export const isMoving = ({ state }: Copy): boolean => state !== "STARTED" && state !== "UNASSIGNED";

export function readRouting(listing: unknown): Routing {
  const cluster = textOf(dig(listing, "cluster_uuid"), "routing: cluster_uuid");
  const nodes = new Map<string, string>();
  for (const [id, node] of Object.entries(fieldsOf(dig(listing, "nodes"), "routing: nodes"))) {
    nodes.set(id, textOf(dig(node, "name"), "routing: a node's name"));
  }
  const shards = new Map<string, Shard>();
  const indices = fieldsOf(dig(listing, "routing_table", "indices") ?? {}, "routing: indices");
  // The server's order changes from one answer to the next, and the plan must not.
  for (const index of Object.keys(indices).sort()) {
    for (const [number, all] of Object.entries(fieldsOf(dig(indices[index], "shards"), "routing: shards"))) {
      if (!/^\d+$/.test(number)) throw new InputError(`routing: ${quote(number)} is no shard's number.`);
      const copies: Copy[] = [];
      // Search replicas have nodes, and a count of zones, of their own.
      for (const copy of listOf(all, "routing: a shard"))
        if (!dig(copy, "searchOnly")) copies.push(copyOf(copy));
      shards.set(shardName(index, number), { index, number: Number(number), copies });
    }
  }
  return { cluster, nodes, shards, inSnapshot: inSnapshot(listing) };
}

function copyOf(copy: unknown): Copy {
  const { state, primary, node, relocating_node, relocation_failure_info } = fieldsOf(
    copy,
    "routing: a copy",
  );
  return {
    state: textOf(state, "routing: a copy's state"),
    isPrimary: primary === true,
    node: state === "UNASSIGNED" ? undefined : textOf(node, "routing: a copy's node"),
    target: state === "RELOCATING" ? textOf(relocating_node, "routing: a moving copy's target") : undefined,
    hasFailedToMove: Number(dig(relocation_failure_info, "failed_attempts")) > 0,
  };
}

function inSnapshot(listing: unknown): Set<string> {
  const unfinished = listOf(dig(listing, "snapshots", "snapshots") ?? [], "routing: snapshots")
    .flatMap((snapshot) => listOf(dig(snapshot, "shards") ?? [], "routing: a snapshot's shards"))
    .filter((shard) => !["SUCCESS", "FAILED", "MISSING"].includes(`${dig(shard, "state")}`));
  return new Set(
    unfinished.map((shard) =>
      shardName(`${dig(shard, "index", "index_name") ?? dig(shard, "index")}`, `${dig(shard, "shard")}`),
    ),
  );
}
