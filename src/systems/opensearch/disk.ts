// A node's share of the bytes, and its room below the low watermark.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { ceilTimes, floorTimes, max, min } from "../../model/fraction.js";
import { parseShare } from "../../model/options.js";
import type { Node, Settings } from "./cluster.js";

const LOW = "cluster.routing.allocation.disk.watermark.low";

/** The server's units are powers of 1024. */
function bytesOf(text = ""): bigint | undefined {
  const [, number, unit] = /^([\d.]+)\s*([kmgtp]b?|b)$/i.exec(text.trim()) ?? [];
  return unit
    ? ceilTimes(parseAmount(number, LOW), 1024n ** BigInt("bkmgtp".indexOf(unit[0].toLowerCase())))
    : undefined;
}

/** The bytes that must stay free on a disk of this size. A watermark in bytes is free space, and a share is used space. */
function keptFree(settings: Settings, total: bigint): bigint {
  if (settings.get("cluster.routing.allocation.disk.threshold_enabled") === "false") return 0n;
  const low = settings.get(LOW) ?? "85%";
  const bytes = bytesOf(low);
  if (bytes !== undefined) return bytes;
  if (!/^\s*[\d.]+%?\s*$/.test(low))
    throw new InputError(`${LOW} is ${quote(low)}, which is no size or share.`);
  const free = total - floorTimes(parseShare(low, LOW).amount, total);
  return min(free, bytesOf(settings.get(`${LOW}.max_headroom`)) ?? free);
}

/**
 * The most bytes of shards that a node may hold, when it holds `held` now. Of several disks only the freest counts,
 * since the server judges a move by that one.
 */
export function roomOf({ disks }: Node, held: bigint, settings: Settings): bigint {
  const { total, available } = disks.reduce((a, b) => (b.available > a.available ? b : a));
  return max(0n, held + available - keptFree(settings, total));
}

/**
 * Shares follow the sizes of the disks. Those within 2% count as equal: a hair's difference would round a share of
 * an index up to one shard more. If all are equal, there are no weights.
 */
export function weightsOf(nodes: readonly Node[]): bigint[] | undefined {
  const totals = nodes.map(({ disks }) =>
    max(
      1n,
      disks.reduce((sum, { total }) => sum + total, 0n),
    ),
  );
  const kinds: bigint[] = [];
  for (const total of totals.toSorted((a, b) => (a < b ? -1 : 1))) {
    if (100n * total > 102n * (kinds.at(-1) ?? 0n)) kinds.push(total);
  }
  return kinds.length > 1
    ? totals.map((total) => kinds.findLast((kind) => kind <= total) as bigint)
    : undefined;
}
