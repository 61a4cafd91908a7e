// The listings of particular tools, which are known by their columns in a table and in JSON alike.
import { InputError } from "../../model/errors.js";
import { fraction } from "../../model/fraction.js";
import type { Subject } from "../vocabulary.js";
import { type Measure, measureOf } from "./quantity.js";
import type { Dialect, Row } from "./row.js";

/** Undefined unless the columns are this tool's. */
type Tool = (names: readonly string[]) => Dialect | undefined;

export const KAFKA_LOG_DIRS = "this is the output of kafka-log-dirs. Use tierfit kafka.";
const SEARCH_CLUSTER = "For OpenSearch or Elasticsearch, use tierfit opensearch.";
const BLOCKS = /^(?:(\d+)?([KMGT]?B?)[- ]blocks|(kbytes))$/;
/** Where a Unix mounts what is no place for data. Removable disks are under /run/media. */
const SYSTEM_MOUNT = /^\/(dev|proc|sys|run(?!\/media\/)|snap|boot|efi|System\/Volumes(?!\/Data$))(\/|$)/;
/** File systems that live in memory, or whose room is that of other disks. */
const NO_DISK = /^((dev)?tmpfs|ramfs|shm|overlay|(fuse\.)?(mergerfs|shfs))$/;

const has = (names: readonly string[], ...wanted: string[]): boolean =>
  wanted.every((name) => names.includes(name));
const cellOf = (row: Row, name: string): string => row.textAt(row.columns.names.indexOf(name));
const counting = (unit: Measure | undefined, names: readonly string[]): Dialect["measures"] =>
  new Map(names.map((name) => [name, unit]));

const df: Tool = (names) => {
  const id = names.find((name) => /^Mounted( on)?$/.test(name));
  const capacity = names.find((name) => /^size$/i.test(name) || BLOCKS.test(name));
  if (!id || !capacity) return undefined;
  const [blocks, count = "1", letters, kbytes] = BLOCKS.exec(capacity) ?? [];
  // AIX's "GB blocks" are binary, and GNU's "1GB-blocks" decimal.
  const one = measureOf(kbytes ? "K" : (capacity.includes(" ") ? letters?.[0] : letters) || "B");
  const block =
    blocks && one ? { ...one, factor: fraction(one.factor.numerator * BigInt(count)) } : undefined;
  return {
    id,
    roles: { capacity, free: names.find((name) => /^(avail(able)?|free)$/i.test(name)) },
    measures: counting(block, names),
    // Only a small k tells GNU's -H from -h.
    doubt: (row) =>
      row.cells.some((cell) => /^[\d.,]+k$/.test(String(cell).trim()))
        ? "this looks like df -H, whose units are read as binary, up to 10% too large. Use df -P."
        : undefined,
    omits: (row) =>
      /^(-|)$/.test(cellOf(row, id)) ||
      SYSTEM_MOUNT.test(cellOf(row, id)) ||
      (cellOf(row, id) !== "/" && ["Filesystem", "Type"].some((name) => NO_DISK.test(cellOf(row, name)))) ||
      /^(0|0Bi?|0K|-)$/.test(cellOf(row, capacity)),
  };
};

const searchNodes: Tool = (names) =>
  names.some((name) => /^disk\.(total|avail)$/.test(name))
    ? {
        id: names.find((name) => name === "node"),
        isBinary: true,
        omits: (row) => cellOf(row, "node") === "UNASSIGNED",
      }
    : undefined;

const cephOsds: Tool = (names) => {
  if (has(names, "id", "kb", "kb_avail")) {
    return {
      id: "id",
      roles: { capacity: "kb", free: "kb_avail" },
      measures: counting(measureOf("K"), ["kb", "kb_avail"]),
    };
  }
  if (!has(names, "ID", "REWEIGHT", "SIZE")) return undefined;
  // The total has no id, and the hosts and racks of a tree have negative ones.
  return { id: "ID", roles: { capacity: "SIZE" }, omits: (row) => !/^\d/.test(cellOf(row, "ID")) };
};

const searchShards: Tool = (names) => {
  const size = names.find((name) => /^store(\.size)?$/.test(name));
  if (!has(names, "prirep") && !(size && names.some((name) => /^(index|shard)$/.test(name))))
    return undefined;
  return {
    size,
    isBinary: true,
    advice: SEARCH_CLUSTER,
    omits(row) {
      if (cellOf(row, "state") !== "UNASSIGNED" || row.textAt(row.columns.size) !== "") return false;
      throw new InputError(`an unassigned shard has no size. ${SEARCH_CLUSTER}`);
    },
  };
};

const dockerStats: Tool = (names) =>
  has(names, "NAME", "MEM USAGE / LIMIT") ? { id: "NAME", size: "MEM USAGE / LIMIT" } : undefined;

/** These columns of ClickHouse and Proxmox count bytes. */
const BYTES = ["bytes_on_disk", "total_space", "free_space", "maxmem", "maxdisk"];
const inBytes: Tool = (names) =>
  names.some((name) => BYTES.includes(name))
    ? { measures: counting(measureOf("B"), has(names, "maxmem") ? [...BYTES, "mem", "disk"] : BYTES) }
    : undefined;

export function toolOf(names: readonly string[], subject: Subject): Dialect | undefined {
  const tools =
    subject === "machines" ? [df, searchNodes, cephOsds, inBytes] : [searchShards, dockerStats, inBytes];
  for (const tool of tools) {
    const dialect = tool(names);
    if (dialect) return dialect;
  }
  return undefined;
}
