// What `kafka-topics.sh --describe` prints. Releases differ in the fields that follow Isr, and in those of a topic.
import { counted } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";

export interface Partition {
  /** topic-number, as Kafka writes it. */
  readonly name: string;
  readonly topic: string;
  readonly number: number;
  /** The first is the preferred leader. */
  readonly replicas: readonly number[];
  readonly inSync: readonly number[];
  readonly hasLeader: boolean;
  readonly isMoving: boolean;
  readonly isBeingDeleted: boolean;
}

/** By name. */
export function readTopics(text: string): Map<string, Partition> {
  const partitions = new Map<string, Partition>();
  const topics = new Map<string, { stated?: number; found: number; isBeingDeleted?: boolean }>();
  for (const [at, line] of text.split(/\r?\n/).entries()) {
    const topic = /^\s*Topic: *([\w.-]+)\s/.exec(line)?.[1];
    if (topic === undefined) continue;
    const known = topics.get(topic) ?? { found: 0 };
    topics.set(topic, known);
    const isBeingDeleted = known.isBeingDeleted || /\sMarkedForDeletion: *true/.test(line);
    const stated = /\sPartitionCount: *(\d+)/.exec(line)?.[1];
    if (stated !== undefined) {
      Object.assign(known, { stated: Number(stated), isBeingDeleted });
      continue;
    }
    const partition = partitionOf(line, topic, isBeingDeleted);
    const fault = (what: string) => new InputError(`line ${at + 1} of the topics ${what}.`);
    if (!partition) throw fault("lacks its Partition, Leader, Replicas or Isr");
    if (partitions.has(partition.name)) throw fault(`repeats ${quote(partition.name)}`);
    if (new Set(partition.replicas).size < partition.replicas.length) throw fault("has a replica twice");
    partitions.set(partition.name, partition);
    known.found++;
  }
  if (topics.size === 0 && text.trim() !== "") {
    throw new InputError(
      "the topics have no line like Topic: NAME. Give what kafka-topics.sh --describe prints.",
    );
  }
  for (const [topic, { stated, found }] of topics) {
    if (stated === undefined || stated === found) continue;
    throw new InputError(
      `topic ${quote(topic)} has ${counted(stated, "partition")}, but ${found} are listed. Is the file cut off?`,
    );
  }
  return partitions;
}

const FIELDS =
  /\sPartition: *(\d+)\s+Leader: *(none|-?\d+)\s+Replicas: *(\d+(?:,\d+)*)\s+Isr: *(\d+(?:,\d+)*)?(?=\s|$)/;

function partitionOf(line: string, topic: string, isBeingDeleted: boolean): Partition | undefined {
  const [, number, leader, replicas, inSync] = FIELDS.exec(line) ?? [];
  if (number === undefined) return undefined;
  return {
    name: `${topic}-${number}`,
    topic,
    number: Number(number),
    replicas: replicas.split(",").map(Number),
    inSync: inSync?.split(",").map(Number) ?? [],
    hasLeader: /^\d/.test(leader),
    isMoving: /\s(Adding|Removing) Replicas: *\d/.test(line),
    isBeingDeleted,
  };
}
