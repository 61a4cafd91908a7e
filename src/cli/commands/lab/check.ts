import { writeFileSync } from "node:fs";
import type { Command } from "commander";
import type { CheckProgress, CheckResult } from "../../../lab/check/check.js";
import type { Detail } from "../../../lab/check/watch.js";
import { counted, numeral } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import type { Knowledge } from "../../../pair/schedule.js";
import { showRatio } from "../../../show/words.js";
import {
  formatOption,
  knowsOption,
  migrationOption,
  policyOption,
  toleranceOption,
  wholeOption,
  withExamples,
} from "../../flags/options.js";
import { isSameFile } from "../../input/files.js";
import { explain } from "../../output/system-error.js";
import { BAD_INPUT, print, printJson, showProgress, table, warn } from "../../output/terminal.js";
import { describeJudgement, exitCodeOf, ratioOption } from "./judgement.js";

interface Flags {
  readonly policy?: string;
  readonly migration?: string;
  readonly tolerance?: string;
  readonly knows: Knowledge;
  readonly grid?: number;
  readonly maxJobs?: number;
  readonly ratio?: string;
  readonly output?: string;
  readonly format: string;
}

const REFERENCES: Record<Knowledge, string> = {
  capacity: "the capacity",
  total: "the larger of the optimum and half the total",
  nothing: "the optimum",
};

const DETAILS: Record<Detail, string> = {
  index: "number of jobs",
  largestSize: "largest size",
  restrictedLoad: "restricted load",
  sizes1: "sizes on machine 1",
  sizes2: "sizes on machine 2",
};

export function defineCheck(program: Command): void {
  const grid = "whole sizes, with capacity G or total 2G (default: 12, or 5 unless the policy is memoryless)";
  const command = program
    .command("check")
    .description("run a policy on every input of a grid")
    .addOption(policyOption())
    .addOption(migrationOption())
    .addOption(toleranceOption())
    .addOption(knowsOption("capacity", "total", "nothing"))
    .addOption(wholeOption("--grid", "G", grid))
    .addOption(
      wholeOption("--max-jobs", "N", "try only inputs of up to N jobs (default: all that are in reach)"),
    )
    .addOption(ratioOption())
    .option("--output <file>", "write the worst input to this job file, as CSV")
    .addOption(formatOption("table", "json"))
    .action(run);
  withExamples(
    command,
    "tierfit check --policy paper --migration 3/4 --grid 12",
    "tierfit check --policy ./mine.mjs --ratio 3/2 --output worst.csv",
  );
}

async function run({ policy = "fit", output, format, ...setting }: Flags): Promise<void> {
  if (output !== undefined && isSameFile(output, policy)) {
    throw new InputError(`--output ${output} would overwrite the policy. Name another file.`);
  }
  const { check } = await import("../../../lab/check/check.js");
  const { loadPolicy } = await import("../../flags/policy.js");
  const result = check({ ...setting, policy: await loadPolicy(policy), onProgress });
  process.exitCode = exitCodeOf(result);
  if (result.maxJobs !== null && setting.maxJobs === undefined) {
    warn(
      `grid ${result.grid} is too large to cover, so only inputs of up to ${result.maxJobs} jobs were tried.`,
    );
  }

  const jobFile = ["id,size,grade", ...result.input.map(({ id, size, grade }) => `${id},${size},${grade}`)];
  const saved = output !== undefined && save(jobFile, output);
  const replay = replayCommand(result, saved ? output : "-", policy, setting.tolerance);
  const script = saved ? [replay] : [`${replay} <<EOF`, ...jobFile, "EOF"];
  if (format === "json") return printJson({ ...result, replay: script.join("\n") });
  const what =
    result.status === "illegal" ? "The input, which fails at its last job" : "A shortest worst input";
  await print([...describe(result), "", `${what}:`, "", ...script]);
}

/** A failure is not thrown, so that the result of a long check is still printed. */
function save(lines: readonly string[], file: string): boolean {
  try {
    writeFileSync(file, `${lines.join("\n")}\n`);
    return true;
  } catch (error) {
    warn((explain(error, `write ${file}`) as Error).message);
    process.exitCode = BAD_INPUT;
    return false;
  }
}

function onProgress({ stage, stages, decisions }: CheckProgress): void {
  showProgress(`stage ${stage} of ${stages}, ${counted(decisions, "decision")}`);
}

function replayCommand(
  { knows, grid, migration }: CheckResult,
  file: string,
  policy: string,
  tolerance: string | undefined,
): string {
  const promise = { capacity: ["--capacity", `${grid}`], total: ["--total", `${2 * grid}`], nothing: [] };
  const words = ["tierfit", "plan", file, ...promise[knows], "--migration", migration, "--policy", policy];
  if (tolerance !== undefined) words.push("--tolerance", tolerance);
  return words
    .map((word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}

function describe(result: CheckResult): string[] {
  const { policy, knows, grid, migration } = result;
  const heading = `Checked ${policy} on grid ${grid}, with ${knows} known and migration ${migration}.`;
  if (result.status === "illegal") return [heading, "", describeJudgement(result)];

  const rule = knows === "capacity" ? `fit two machines of ${grid}` : `add up to ${2 * grid} or less`;
  const inputs = numeral(result.inputs);
  const length = result.maxJobs === null ? "" : ` of up to ${counted(result.maxJobs, "job")}`;
  const sand = knows === "total" ? ", with or without sand at the end" : "";
  const shared = result.mergedOn && [
    "loads",
    "possible splits",
    ...result.mergedOn.map((key) => DETAILS[key]),
  ];
  const ratio = `makespan ${result.makespan} over ${result.reference}, ${REFERENCES[knows]}`;
  const rows = [
    ["Worst ratio", `${showRatio(result.ratio)}: ${ratio}`],
    ["Migration used", showRatio(result.migrationUsed)],
    ["Covered", `all ${inputs} inputs${length} that ${rule}${sand}`],
    ["Decisions run", numeral(result.decisions)],
    ["Merged on", shared?.join(", ") ?? "nothing, since the policy is not declared memoryless"],
  ];
  return [heading, "", ...table(rows, "ll"), "", describeJudgement(result)];
}
