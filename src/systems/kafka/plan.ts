import { InputError, quote } from "../../model/errors.js";
import { type ClusterOptions, type ClusterPlan, drainOf, solve, wavesOf } from "../plan.js";
import { Assignment, type Change, type KafkaStep } from "./assignment.js";
import { type KafkaBroker, readBrokers } from "./brokers.js";
import { type Choice, levelLeaders } from "./leaders.js";
import { readLogDirs } from "./log-dirs.js";
import { readTopics } from "./topics.js";
import { translate } from "./translate.js";

/** The text that Kafka's tools print. */
export interface KafkaListings {
  /** `kafka-log-dirs.sh --describe` */
  readonly logDirs: string;
  /** `kafka-topics.sh --describe` */
  readonly topics: string;
  /** `kafka-broker-api-versions.sh`, `kafka-cluster.sh list-endpoints`, a table such as CSV, or a list. */
  readonly brokers: string | readonly KafkaBroker[];
}

export interface KafkaPlan extends ClusterPlan {
  /** Each must end before the next begins. */
  readonly steps: readonly KafkaStep[];
  /** How many partitions each broker that is up is the preferred leader of. */
  readonly leaders: readonly { readonly broker: number; readonly before: number; readonly after: number }[];
}

/** Each wave is a file to run by hand, so they are larger than a search cluster's. */
const AT_ONCE = 5;

/** Plans reassignments that level a Kafka cluster's bytes and replica counts, and then its preferred leaders. */
export async function planKafka(listings: KafkaListings, options: ClusterOptions = {}): Promise<KafkaPlan> {
  const drain = drainOf(options);
  const notices: string[] = [];
  const logs = readLogDirs(textIn(listings, "logDirs"));
  const partitions = readTopics(textIn(listings, "topics"));
  const brokers = Array.isArray(listings.brokers)
    ? listings.brokers
    : await readBrokers(textIn(listings, "brokers"), (notice) => notices.push(notice));
  const plan = solve(translate({ brokers, logs, partitions }, drain), options, AT_ONCE);
  const assignment = new Assignment(partitions, plan.options.machines, drain);
  const before = assignment.leaders();
  for (const moves of wavesOf(plan.result)) {
    assignment.step(
      "moves",
      moves.map(({ id, from, to }) => {
        const name = partitionOf(id);
        return [
          name,
          assignment.replicasOf(name).map((broker) => (broker === Number(from) ? Number(to) : broker)),
        ];
      }),
    );
  }
  assignment.step("leaders", reordered(assignment, [...partitions.keys()], plan, drain));
  const after = assignment.leaders();
  const leaders = plan.options.machines
    .map(({ name }) => Number(name))
    .map((broker) => ({ broker, before: before.get(broker) ?? 0, after: after.get(broker) ?? 0 }));
  return { ...plan, warnings: [...notices, ...plan.warnings], steps: assignment.steps, leaders };
}

function textIn(listings: KafkaListings, name: keyof KafkaListings): string {
  const text = listings?.[name];
  if (typeof text === "string") return text.replace(/^\ufeff/, "");
  throw new InputError(`${name} is ${quote(text)}. It must be the text of the listing.`);
}

const partitionOf = (id: string): string => id.slice(0, id.lastIndexOf("/"));

function reordered(
  assignment: Assignment,
  names: readonly string[],
  { jobs }: ClusterPlan,
  drain: readonly string[],
): Change[] {
  const free = new Set(jobs.filter(({ pinned }) => !pinned).map(({ id }) => partitionOf(id)));
  const choices = names.map((name): Choice => {
    const replicas = assignment.replicasOf(name);
    const staying = free.has(name) ? replicas.filter((broker) => !drain.includes(`${broker}`)) : [];
    const among = staying.length > 0 ? staying : [replicas[0]];
    return { among, leader: among[0] };
  });
  levelLeaders(choices);
  return names.flatMap((name, at): Change[] => {
    const [replicas, { leader }] = [assignment.replicasOf(name), choices[at]];
    return leader === replicas[0]
      ? []
      : [[name, [leader, ...replicas.filter((broker) => broker !== leader)]]];
  });
}
