import { join } from "node:path";
import { counted, numeral } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import { type KafkaPlan, planKafka } from "../../../systems/kafka/plan.js";
import { checkDifferentFiles } from "../../input/files.js";
import { outliveReader, print, showProgress, warn } from "../../output/terminal.js";
import { present } from "../rebalance/output.js";
import { filesLike, numbered, readText, writeJsonFiles } from "./folder.js";
import { type ClusterFlags, optionsOf, taskOf } from "./task.js";

interface Flags extends ClusterFlags {
  readonly logDirs: string;
  readonly topics: string;
  readonly brokers: string;
}

const ROLLBACK = "rollback";

export async function runKafka(flags: Flags): Promise<void> {
  const { out } = flags;
  const options = optionsOf(flags);
  const files = [flags.logDirs, flags.topics, flags.brokers];
  for (const file of files) checkDifferentFiles(file, flags);
  if (out !== undefined) await checkUnused(out);
  if (flags.report !== undefined) outliveReader();
  const [logDirs, topics, brokers] = await Promise.all(files.map(readText));
  showProgress("Planning");
  const plan = await planKafka({ logDirs, topics, brokers }, options);
  const task = taskOf("Kafka", plan, flags.tradeOff ? [] : factsOf(plan, out));
  const written = out === undefined ? [] : await writeSteps(out, plan);
  await present(task, plan.result, flags);
  if (written.length === 0) return;
  if (flags.format === "table") await print(["", ...commandsFor(written)]);
  else commandsFor(written).forEach(warn);
}

async function checkUnused(folder: string): Promise<void> {
  const found = [
    ...(await filesLike(folder, /^\d+-(moves|leaders)\.json$/)),
    ...(await filesLike(join(folder, ROLLBACK), /^\d+-undo-/)),
  ];
  if (found.length === 0) return;
  throw new InputError(
    `${folder} holds an earlier plan, and its way back. Name another folder, or remove that one.`,
  );
}

/** The way back is written first, and its names too sort in the order to run them. */
async function writeSteps(folder: string, { steps }: KafkaPlan): Promise<string[]> {
  const names = steps.map(({ kind }, at) => `${numbered(at, steps.length)}-${kind}.json`);
  const undoing = (at: number) => `${numbered(steps.length - 1 - at, steps.length)}-undo-${names[at]}`;
  await writeJsonFiles(
    join(folder, ROLLBACK),
    steps.map(({ rollback }, at) => [undoing(at), rollback]),
  );
  await writeJsonFiles(
    folder,
    steps.map(({ reassignment }, at) => [names[at], reassignment]),
  );
  return names.map((name) => join(folder, name));
}

const forShell = (word: string): string =>
  /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function commandsFor(files: readonly string[]): string[] {
  const server = '--bootstrap-server "$BOOTSTRAP"';
  return [
    "# Set BOOTSTRAP to host:port, and THROTTLE to bytes a second. Run these one at a time.",
    "# Repeat each --verify until no partition is still in progress; it then lifts the throttle.",
    ...files.flatMap((file) => {
      const command = `kafka-reassign-partitions.sh ${server} --reassignment-json-file ${forShell(file)}`;
      const throttle = file.endsWith("moves.json") ? ' --throttle "$THROTTLE"' : "";
      return [`${command} --execute${throttle}`, `${command} --verify`];
    }),
    `kafka-leader-election.sh ${server} --election-type preferred --all-topic-partitions`,
  ];
}

function factsOf({ jobs, options, steps, leaders }: KafkaPlan, out: string | undefined): string[][] {
  const staying = leaders.filter(({ broker }) => !options.drain?.includes(`${broker}`));
  const range = (counts: number[]) =>
    [...new Set([Math.min(...counts), Math.max(...counts)])].map(numeral).join(" to ");
  const [before, after] = [
    range(leaders.map(({ before }) => before)),
    range(staying.map(({ after }) => after)),
  ];
  const reordered = steps.find(({ kind }) => kind === "leaders")?.reassignment.partitions.length;
  const how = reordered ? `; ${counted(reordered, "partition")} reordered, which copies nothing` : "";
  const facts = [
    ["Leaders", `each broker is preferred for ${before} partitions before, and ${after} after${how}`],
    ["Read", `${counted(jobs.length, "replica")} on ${counted(options.machines.length, "broker")}`],
  ];
  if (steps.length === 0)
    return [...facts, ...(out === undefined ? [] : [["Written", "nothing, since the plan is empty"]])];
  return [
    ...facts,
    out === undefined
      ? ["Next", "--out FOLDER writes the reassignment files, and prints the commands to run"]
      : ["Written", `${counted(steps.length, "file")} in ${out}, and the way back in ${join(out, ROLLBACK)}`],
    ["Untried", "this is written from Kafka's source, and has not been run against a broker"],
  ];
}
