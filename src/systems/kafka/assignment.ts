import type { FleetMachine } from "../../model/fleet.js";
import type { Partition } from "./topics.js";
import { ONLINE } from "./translate.js";

/** A file for `kafka-reassign-partitions.sh`. */
export interface Reassignment {
  readonly version: 1;
  readonly partitions: readonly {
    readonly topic: string;
    readonly partition: number;
    readonly replicas: readonly number[];
  }[];
}

export interface KafkaStep {
  /** A wave of moves, or last, the reordering of replicas, which copies nothing. */
  readonly kind: "moves" | "leaders";
  readonly reassignment: Reassignment;
  /** Puts its partitions back as they were before this step. */
  readonly rollback: Reassignment;
}

export type Change = readonly [partition: string, replicas: readonly number[]];

/** The replicas of every partition, as the steps change them. */
export class Assignment {
  readonly steps: KafkaStep[] = [];
  readonly #partitions: Map<string, Partition>;
  readonly #racks: ReadonlyMap<number, string | undefined>;
  /** How many have a broker that may take replicas. */
  readonly #openRacks: number;

  constructor(
    partitions: ReadonlyMap<string, Partition>,
    machines: readonly FleetMachine[],
    drain: readonly string[],
  ) {
    this.#partitions = new Map(partitions);
    this.#racks = new Map(machines.map(({ name, zone }) => [Number(name), zone]));
    const open = machines.filter(({ name, labels }) => !drain.includes(name) && labels?.includes(ONLINE));
    this.#openRacks = new Set(open.map(({ zone }) => zone)).size;
  }

  replicasOf(name: string): readonly number[] {
    return (this.#partitions.get(name) as Partition).replicas;
  }

  leaders(): Map<number, number> {
    const counts = new Map<number, number>();
    for (const { replicas } of this.#partitions.values())
      counts.set(replicas[0], (counts.get(replicas[0]) ?? 0) + 1);
    return counts;
  }

  /** Kafka refuses an empty file, so there is no empty step. */
  step(kind: KafkaStep["kind"], changes: readonly Change[]): void {
    if (changes.length === 0) return;
    const file = (): Reassignment => ({
      version: 1,
      partitions: changes.map(([name]) => {
        const { topic, number, replicas } = this.#partitions.get(name) as Partition;
        return { topic, partition: number, replicas };
      }),
    });
    const rollback = file();
    for (const [name, replicas] of changes) {
      this.#check(name, replicas);
      this.#partitions.set(name, { ...(this.#partitions.get(name) as Partition), replicas });
    }
    this.steps.push({ kind, reassignment: file(), rollback });
  }

  #racksOf(brokers: readonly number[]): number {
    return new Set(brokers.map((broker) => this.#racks.get(broker))).size;
  }

  /** Kafka would carry out a list that loses a replica or a rack, so what is written is checked once more. */
  #check(name: string, replicas: readonly number[]): void {
    const old = this.replicasOf(name);
    const isWhole =
      new Set(replicas).size === old.length && replicas.every((broker) => this.#racks.has(broker));
    if (isWhole && this.#racksOf(replicas) >= Math.min(this.#racksOf(old), this.#openRacks)) return;
    throw new Error(
      `tierfit is at fault: moving ${name} from ${old} to ${replicas} would lose a replica or a rack.`,
    );
  }
}
