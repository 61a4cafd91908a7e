// Listings made up for the tests, in the shapes that the real tools give.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { MAIN } from "../support/cli.js";

/** Runs the built command without blocking, so that a server in this process can answer it. */
export async function finished(args, env = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { status, stdout, stderr };
}

const objectOf = (list, entryOf) => Object.fromEntries(list.map(entryOf));

/**
 * `nodes` is by key, and a node's id is "id-" and that key. `shards` are [index, size, ...copies], the primary first.
 * A copy is a node's key, "a>b" while it relocates, "a?" while it initializes, or null while it is unassigned.
 */
export function openSearchListings({ nodes, shards, settings = {}, indices = {} }) {
  const [routing, sizes] = [Object.create(null), Object.create(null)];
  for (const [index, size, ...copies] of shards) {
    routing[index] ??= { shards: {} };
    sizes[index] ??= { shards: {} };
    const number = Object.keys(routing[index].shards).length;
    const routed = copies.map((copy, at) => {
      const [node = null, target = null] =
        copy
          ?.replace("?", "")
          .split(">")
          .map((key) => `id-${key}`) ?? [];
      const state = !node
        ? "UNASSIGNED"
        : target
          ? "RELOCATING"
          : copy.endsWith("?")
            ? "INITIALIZING"
            : "STARTED";
      return { state, primary: at === 0, node, relocating_node: target };
    });
    routing[index].shards[number] = routed;
    sizes[index].shards[number] = routed
      .filter(({ state }) => state === "STARTED" || state === "RELOCATING")
      .map(({ node }) => ({ routing: { node }, store: { size_in_bytes: size } }));
  }
  const described = Object.entries(nodes).map(([key, node], at) => {
    const ip = `192.0.${2 + (at >> 8)}.${at & 255}`;
    const usual = {
      name: key,
      host: ip,
      ip,
      transport_address: `${ip}:9300`,
      version: "3.5.0",
      roles: ["data"],
    };
    return { id: `id-${key}`, ...usual, total: 1e12, available: 9e11, ...node };
  });
  const whole = { failed: 0 };
  return {
    nodes: {
      _nodes: whole,
      nodes: objectOf(described, ({ id, zone, total, available, attributes, ...node }) => [
        id,
        { ...node, attributes: { ...(zone && { zone }), ...attributes } },
      ]),
    },
    disks: {
      _nodes: whole,
      nodes: objectOf(described, ({ id, total, available }) => [
        id,
        { fs: { data: [{ total_in_bytes: total, available_in_bytes: available }] } },
      ]),
    },
    settings: {
      defaults: {
        "cluster.routing.rebalance.enable": "all",
        "cluster.routing.allocation.awareness.attributes": described.some(({ zone }) => zone) ? ["zone"] : [],
        "cluster.routing.allocation.disk.watermark.low": "85%",
      },
      persistent: settings,
      transient: {},
    },
    indices: objectOf(Object.keys(routing), (index) => [
      index,
      {
        settings: { "index.number_of_replicas": `${routing[index].shards[0].length - 1}`, ...indices[index] },
      },
    ]),
    sizes: { _shards: whole, indices: sizes },
    routing: {
      cluster_uuid: "made-up",
      nodes: objectOf(described, ({ id, name }) => [id, { name }]),
      routing_table: { indices: routing },
    },
  };
}

/** `racks` is by broker. `partitions` are { topic, size, replicas }, and may have leader, isr, more and absent. */
export function kafkaListings(racks, partitions) {
  const logs = new Map(Object.keys(racks).map((id) => [Number(id), []]));
  const lines = [];
  for (const name of new Set(partitions.map(({ topic }) => topic))) {
    const own = partitions.filter(({ topic }) => topic === name);
    const factor = own[0].replicas.length;
    lines.push(
      `Topic: ${name}\tTopicId: x_Y-z\tPartitionCount: ${own.length}\tReplicationFactor: ${factor}\tConfigs: a=b,c=d`,
    );
    for (const [
      at,
      { size, replicas, leader = replicas[0], isr = replicas, more = "", absent = [] },
    ] of own.entries()) {
      lines.push(
        `\tTopic: ${name}\tPartition: ${at}\tLeader: ${leader}\tReplicas: ${replicas}\tIsr: ${isr}${more}\tElr: \tLastKnownElr: N/A`,
      );
      for (const id of replicas.filter((id) => !absent.includes(id))) {
        logs.get(id)?.push({ partition: `${name}-${at}`, size, offsetLag: 0, isFuture: false });
      }
    }
  }
  const brokers = Array.from(logs, ([broker, partitions]) => ({
    broker,
    logDirs: [{ logDir: "/data", error: null, partitions }],
  }));
  return {
    logDirs: `Querying brokers for log directories information\nReceived log directory information from brokers ${[...logs.keys()]}\n${JSON.stringify({ version: 1, brokers })}\n`,
    topics: `${lines.join("\n")}\n`,
    brokers: Object.entries(racks)
      .map(
        ([id, rack]) =>
          `kafka-${id}.example:9092 (id: ${id} rack: ${rack}) -> (\n\tProduce(0): 0 to 11 [usable: 11]\n)\n`,
      )
      .join(""),
  };
}
