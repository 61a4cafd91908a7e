// What `kafka-log-dirs.sh --describe` prints: some lines of prose, and then JSON.
import { InputError, quote } from "../../model/errors.js";
import { dig, fieldsOf, listOf, textOf, wholeOf } from "../json.js";

export interface Logs {
  /** Bytes by topic-partition. */
  readonly sizes: ReadonlyMap<string, number>;
  /** Those that are being copied to another of the broker's disks. */
  readonly copying: ReadonlySet<string>;
  /** The replicas in an offline directory are not listed. */
  readonly hasOfflineDir: boolean;
}

/** By broker. */
export function readLogDirs(text: string): Map<number, Logs> {
  const brokers = new Map<number, Logs>();
  for (const broker of listOf(dig(jsonIn(text), "brokers"), "log dirs: brokers")) {
    const id = wholeOf(dig(broker, "broker"), "log dirs: a broker's id");
    if (brokers.has(id)) throw new InputError(`the log dirs list broker ${id} twice.`);
    brokers.set(id, logsOf(id, listOf(dig(broker, "logDirs"), "log dirs: logDirs")));
  }
  return brokers;
}

/** Java may log before and after it. */
function jsonIn(text: string): unknown {
  const lines = text.match(/^\{.*"brokers".*\}/gm) ?? [];
  if (lines.length > 1)
    throw new InputError("the log dirs hold several listings. Give one, of every broker.");
  try {
    return JSON.parse(lines[0] ?? text.slice(text.search(/^\s*\{/m)));
  } catch {
    throw new InputError(
      "the log dirs hold no whole JSON. Give all that kafka-log-dirs.sh --describe prints.",
    );
  }
}

function logsOf(broker: number, dirs: readonly unknown[]): Logs {
  const sizes = new Map<string, number>();
  const copying = new Set<string>();
  for (const dir of dirs) {
    for (const log of listOf(dig(dir, "partitions"), "log dirs: partitions")) {
      const { partition, size, isFuture } = fieldsOf(log, "log dirs: a partition");
      const name = textOf(partition, "log dirs: a partition's name");
      if (isFuture === true) copying.add(name);
      else if (sizes.has(name))
        throw new InputError(`the log dirs list ${quote(name)} twice on broker ${broker}.`);
      else sizes.set(name, wholeOf(size, `log dirs: the size of ${quote(name)}`));
    }
  }
  return {
    sizes,
    copying,
    hasOfflineDir: dirs.length === 0 || dirs.some((dir) => dig(dir, "error") != null),
  };
}
