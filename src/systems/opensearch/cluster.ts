// Reads the listings into one picture of the cluster, and checks that they are whole and agree.
import { numeral } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import { byNumbers } from "../../model/layout.js";
import { dig, fieldsOf, listOf, textOf, wholeOf } from "../json.js";
import type { OpenSearchListings } from "./listings.js";
import { type Routing, readRouting, type Shard } from "./routing.js";

/** Flat settings. A list is joined with commas. */
export type Settings = ReadonlyMap<string, string>;

export interface Node {
  readonly id: string;
  readonly name: string;
  /** Its name, and its id too where another node has the same. */
  readonly machine: string;
  readonly host: string;
  readonly ip: string;
  readonly publishIp: string;
  readonly version: string;
  readonly roles: readonly string[];
  readonly attributes: Settings;
  readonly disks: readonly { readonly total: bigint; readonly available: bigint }[];
}

export interface Cluster extends Omit<Routing, "nodes"> {
  /** Those that hold shards of any kind, by name. */
  readonly nodes: readonly Node[];
  readonly settings: Settings;
  readonly indices: ReadonlyMap<string, Settings>;
  /** The server caches sizes, so a copy that has just arrived may have none, or too little. It counts as the largest. */
  sizeOf(shard: Shard, node: string): number | undefined;
}

export function valuesOf(setting = ""): string[] {
  return setting.split(",").flatMap((value) => value.trim() || []);
}

export function readCluster(listings: OpenSearchListings): Cluster {
  fieldsOf(listings, "the set of listings");
  checkWhole(listings, "nodes", "_nodes");
  checkWhole(listings, "disks", "_nodes");
  checkWhole(listings, "sizes", "_shards");
  const routing = readRouting(listings.routing);
  const sizes = fieldsOf(dig(listings.sizes, "indices") ?? {}, "sizes: indices");
  if (routing.shards.size === 0 && Object.keys(sizes).length > 0)
    throw disagreement("the routing has no shards");
  const levels = ["defaults", "persistent", "transient"].map((level) =>
    settingsOf(dig(listings.settings, level), `settings: ${level}`),
  );
  if (levels[0].size === 0) throw disagreement("the settings have no defaults");
  const indices = Object.entries(fieldsOf(listings.indices, "indices"));
  return {
    ...routing,
    nodes: readNodes(listings, routing),
    settings: new Map(levels.flatMap((level) => [...level])),
    indices: new Map(
      indices.map(([name, index]) => [name, settingsOf(dig(index, "settings"), "indices: settings")]),
    ),
    sizeOf({ index, number }, node) {
      let [own, largest]: (number | undefined)[] = [];
      for (const copy of listOf(dig(sizes, index, "shards", `${number}`) ?? [], "sizes: a shard")) {
        const listed = dig(copy, "store", "size_in_bytes");
        if (listed === undefined) continue;
        const size = wholeOf(listed, "sizes: a copy's size");
        if (dig(copy, "routing", "node") === node) own = size;
        largest = Math.max(largest ?? 0, size);
      }
      return own !== undefined && 2 * own >= (largest as number) ? own : largest;
    },
  };
}

function disagreement(fault: string): InputError {
  return new InputError(
    `the listings are partial or disagree: ${fault}. List the cluster again once it is steady.`,
  );
}

/** The server answers 200 even when some nodes have not. */
function checkWhole(listings: OpenSearchListings, name: keyof OpenSearchListings, parts: string): void {
  const failed = wholeOf(dig(listings[name], parts, "failed"), `${name}: ${parts}.failed`);
  if (failed > 0)
    throw disagreement(`${numeral(failed)} of the ${parts.slice(1)} failed to answer for "${name}"`);
}

function settingsOf(settings: unknown, what: string): Settings {
  const entries = Object.entries(fieldsOf(settings, what)).filter(([, value]) => value !== null);
  if (entries.some(([, value]) => typeof value === "object" && !Array.isArray(value))) {
    throw new InputError(`${what} are nested. Ask for them with flat_settings=true.`);
  }
  return new Map(entries.map(([key, value]) => [key, String(value)]));
}

function readNodes({ nodes, disks }: OpenSearchListings, routing: Routing): Node[] {
  const found = [...routing.nodes].flatMap(([id, name]): Omit<Node, "machine">[] => {
    const node = dig(nodes, "nodes", id);
    if (node === undefined) throw disagreement(`node ${quote(name)} is not described`);
    const text = (key: string): string => textOf(dig(node, key), `nodes: the ${key} of ${quote(name)}`);
    const roles = listOf(dig(node, "roles") ?? [], "nodes: roles").map(String);
    if (!roles.some((role) => /^(data(_|$)|warm$|search$)/.test(role))) return [];
    const paths = listOf(dig(disks, "nodes", id, "fs", "data") ?? [], "disks: fs.data");
    if (paths.length === 0) throw disagreement(`node ${quote(name)} has no disk`);
    const bytes = (path: unknown, key: string) => BigInt(wholeOf(dig(path, key), `disks: ${key}`));
    return [
      {
        id,
        name,
        host: text("host"),
        ip: text("ip"),
        publishIp: text("transport_address").replace(/^.*\/|:\d+$|[[\]]/g, ""),
        version: text("version"),
        roles,
        attributes: settingsOf(dig(node, "attributes") ?? {}, "nodes: attributes"),
        disks: paths.map((path) => ({
          total: bytes(path, "total_in_bytes"),
          available: bytes(path, "available_in_bytes"),
        })),
      },
    ];
  });
  const ids = new Set(found.map(({ id }) => id));
  for (const [name, { copies }] of routing.shards) {
    if (copies.some(({ node, target }) => (node && !ids.has(node)) || (target && !ids.has(target)))) {
      throw disagreement(`shard ${quote(name)} is on a node that is not listed as a data node`);
    }
  }
  const isShared = (node: Omit<Node, "machine">) =>
    found.some(({ id, name }) => name === node.name && id !== node.id);
  return found
    .map((node) => ({ ...node, machine: isShared(node) ? `${node.name} (${node.id})` : node.name }))
    .sort((a, b) => byNumbers(a.machine, b.machine));
}
