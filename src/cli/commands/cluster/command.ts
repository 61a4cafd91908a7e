import { type Command, Option } from "commander";
import { withStrict } from "../../flags/input.js";
import {
  explainedFormatOption,
  explainOption,
  maxMovesOption,
  repeatableOption,
  reportOption,
  secondsOption,
  toleranceOption,
  wholeOption,
  withExamples,
} from "../../flags/options.js";

function withPlanFlags(command: Command, machine: string, atOnce: number, out: string): Command {
  command
    .optionsGroup("How much to move:")
    .addOption(repeatableOption(`--drain <${machine}>`, `empty this ${machine}; may be repeated`))
    .addOption(toleranceOption())
    .option("--budget <size or share>", "move at most this much, such as 500GB or 5%")
    .addOption(maxMovesOption("make at most this many moves"))
    .option("--min-size <size>", "count every copy as at least this large")
    .addOption(
      wholeOption(
        "--at-once",
        "count",
        `the most moves to or from one ${machine} in a wave (default: ${atOnce})`,
      ),
    )
    .optionsGroup("Output:")
    .addOption(
      explainedFormatOption(
        ["table", "moves", "csv", "json"],
        "moves is a CSV of the moves, csv is the new placement, and json has both",
      ),
    )
    .option("--trade-off", "show how level several budgets would get the cluster, in place of one plan")
    .addOption(explainOption())
    .addOption(reportOption())
    .addOption(new Option("--out <folder>", out).conflicts(["explain", "tradeOff"]));
  return withStrict(command);
}

const CREDENTIALS = `
Credentials come from OPENSEARCH_USERNAME and OPENSEARCH_PASSWORD, or OPENSEARCH_API_KEY.
OPENSEARCH_CA names the file of a private CA. "tierfit elasticsearch" reads ELASTICSEARCH_USERNAME and so on.
Elasticsearch is supported from its source and documents alone, and has not been run.`;

export function defineOpenSearch(program: Command): void {
  const command = program
    .command("opensearch")
    .alias("elasticsearch")
    .description("level the bytes and shard counts of an OpenSearch or Elasticsearch cluster")
    .argument("<cluster>", "its URL, or a folder that --save wrote");
  withPlanFlags(command, "node", 2, "write each wave there, as a body for _cluster/reroute")
    .option("--save <folder>", "keep the cluster's listings there")
    .optionsGroup("The cluster:")
    .addOption(
      new Option("--apply", "carry the plan out; without this, it only reads").conflicts([
        "explain",
        "tradeOff",
      ]),
    )
    .addOption(secondsOption("--wait", "with --apply, the longest to wait for a wave (default: no limit)"))
    .addOption(secondsOption("--timeout", "the longest to wait for an answer (default: 30)"))
    .addHelpText("after", CREDENTIALS)
    .action(async (cluster, flags) =>
      (await import("./opensearch.js")).runOpenSearch(cluster, flags, program.args[0].toUpperCase()),
    );
  withExamples(
    command,
    "tierfit opensearch http://localhost:9200",
    "tierfit opensearch http://localhost:9200 --drain node-3 --apply",
    "tierfit opensearch http://localhost:9200 --explain logs/0/p",
  );
}

export function defineKafka(program: Command): void {
  const command = program
    .command("kafka")
    .description("level the bytes, replica counts and leaders of a Kafka cluster")
    .optionsGroup("The listings:")
    .requiredOption("--log-dirs <file>", "what kafka-log-dirs.sh --describe printed")
    .requiredOption("--topics <file>", "what kafka-topics.sh --describe printed")
    .requiredOption(
      "--brokers <file>",
      "what kafka-broker-api-versions.sh or kafka-cluster.sh list-endpoints printed, or a table of id, rack and capacity",
    );
  withPlanFlags(command, "broker", 5, "write the reassignment files there, and print the commands to run")
    .addHelpText("after", "\nThis is written from Kafka's source, and has not been run against a broker.")
    .action(async (flags) => (await import("./kafka.js")).runKafka(flags));
  withExamples(
    command,
    "tierfit kafka --log-dirs dirs.txt --topics topics.txt --brokers brokers.txt --out plan",
  );
}
