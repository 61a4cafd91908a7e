// States a cluster as jobs and machines. Each replica is a job, and each broker that is up a machine.
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { type Job, notFound, type Problem, Reasons } from "../plan.js";
import type { KafkaBroker } from "./brokers.js";
import type { Logs } from "./log-dirs.js";
import type { Partition } from "./topics.js";

export interface Cluster {
  readonly brokers: readonly KafkaBroker[];
  readonly logs: ReadonlyMap<number, Logs>;
  readonly partitions: ReadonlyMap<string, Partition>;
}

/** The label of a broker that may take replicas. */
export const ONLINE = "all-log-dirs-online";

export function translate(cluster: Cluster, drain: readonly string[]): Problem {
  checkAgreement(cluster);
  const { brokers, logs, partitions } = cluster;
  const [ofBrokers, ofPartitions] = [new Reasons(), new Reasons()];
  const up = new Map<number, FleetMachine>();
  const ailing = new Set<number>();
  for (const { id, rack, capacity, weight, isDown } of brokers.toSorted((a, b) => a.id - b.id)) {
    if (isDown || !logs.has(id)) {
      ofBrokers.add("left out, being down", `${id}`);
      continue;
    }
    if (logs.get(id)?.hasOfflineDir) {
      ofBrokers.add("given no replica, since a log directory is offline", `${id}`);
      ailing.add(id);
    }
    up.set(id, {
      name: `${id}`,
      zone: rack,
      capacity,
      weight,
      labels: [ailing.has(id) ? `broker-${id}` : ONLINE],
    });
  }
  const machines = [...up.values()];
  checkMachines(machines, drain);

  const jobs: Job[] = [];
  for (const partition of partitions.values()) {
    const { name, topic, replicas } = partition;
    const hold = holdOf(partition, logs, up);
    if (hold) ofPartitions.add(`pinned, being ${hold}`, name);
    // A new replica grows as large as the largest.
    const size = Math.max(...replicas.map((id) => logs.get(id)?.sizes.get(name) ?? 0));
    for (const [at, id] of replicas.entries()) {
      if (!up.has(id)) continue;
      jobs.push({
        id: `${name}/${at + 1}`,
        size: `${logs.get(id)?.copying.has(name) ? 2 * size : size}`,
        machine: `${id}`,
        spread: topic,
        // The list of a partition that is held may be too long, or partly unseen, so its racks are not judged.
        ...(hold ? { pinned: true } : { apart: name }),
        ...(ailing.size > 0 && { needs: [ailing.has(id) ? `${ONLINE}|broker-${id}` : ONLINE] }),
      });
    }
  }
  return {
    jobs,
    options: { machines, drain },
    warnings: [...ofBrokers.said("broker"), ...ofPartitions.said("partition")],
  };
}

function holdOf(
  partition: Partition,
  logs: Cluster["logs"],
  up: ReadonlyMap<number, unknown>,
): string | undefined {
  const { name, replicas, inSync } = partition;
  if (partition.isBeingDeleted) return "marked for deletion";
  if (partition.isMoving) return "in a reassignment";
  if (!partition.hasLeader) return "offline";
  if (replicas.some((id) => !up.has(id) || !logs.get(id)?.sizes.has(name))) return "partly offline";
  if (replicas.some((id) => logs.get(id)?.copying.has(name))) return "copied between a broker's disks";
  return replicas.every((id) => inSync.includes(id)) ? undefined : "under-replicated";
}

function checkMachines(machines: readonly FleetMachine[], drain: readonly string[]): void {
  const names = machines.map(({ name }) => name);
  for (const name of drain) if (!names.includes(name)) throw notFound(name, "live broker", names);
  if (names.every((name) => drain.includes(name)))
    throw new InputError("no broker is left to take replicas.");
  const [racked, bare] = [machines.find(({ zone }) => zone), machines.find(({ zone }) => !zone)];
  if (racked && bare) {
    throw new InputError(
      `broker ${racked.name} has a rack, but broker ${bare.name} has none. Give a table with a rack for all, or for none.`,
    );
  }
}

/** Both tools can be filtered with no mark of it, and a plan from part of a cluster would overfill the rest. */
function checkAgreement({ brokers, logs, partitions }: Cluster): void {
  const fail = (fault: string): never => {
    throw new InputError(
      `the listings disagree: ${fault}. Take all three again, at one time and with no filter.`,
    );
  };
  const ids = new Set<number>();
  for (const { id } of brokers) {
    if (!Number.isInteger(id) || id < 0)
      throw new InputError(`a broker's id is ${quote(id)}, not a whole number.`);
    if (ids.has(id)) throw new InputError(`broker ${id} is listed twice.`);
    ids.add(id);
  }
  for (const [id, { sizes }] of logs) {
    if (!ids.has(id)) fail(`broker ${id} is in the log dirs, but not among the brokers`);
    for (const name of sizes.keys()) {
      const partition =
        partitions.get(name) ?? fail(`${quote(name)} is in the log dirs, but not in the topics`);
      if (!partition.replicas.includes(id))
        fail(`broker ${id} has a log of ${quote(name)}, but is not among its replicas`);
    }
  }
  const assigned = new Set<number>();
  for (const { name, replicas, inSync, hasLeader, isMoving, isBeingDeleted } of partitions.values()) {
    for (const id of replicas) {
      assigned.add(id);
      const own = logs.get(id);
      if (own?.sizes.has(name) || own?.hasOfflineDir || isBeingDeleted) continue;
      // The last replica in sync stays listed as that when its broker goes down.
      const isExpected = own ? !isMoving || inSync.includes(id) : hasLeader && inSync.includes(id);
      if (isExpected) fail(`broker ${id} has a replica of ${quote(name)}, but the log dirs have none there`);
    }
  }
  for (const { id, isDown } of brokers) {
    if (!isDown && !logs.has(id) && !assigned.has(id))
      fail(`broker ${id} is among the brokers, but not in the log dirs`);
  }
}
