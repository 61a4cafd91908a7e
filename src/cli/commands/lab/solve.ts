import { access, constants, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Command } from "commander";
import type { Solution, SolveProgress } from "../../../lab/solve/solve.js";
import { counted } from "../../../model/count.js";
import { showRatio } from "../../../show/words.js";
import {
  formatOption,
  knowsOption,
  migrationOption,
  timeLimitOption,
  wholeOption,
  withExamples,
} from "../../flags/options.js";
import { explain } from "../../output/system-error.js";
import { clearProgress, print, printJson, showProgress, table, warn } from "../../output/terminal.js";

interface Flags {
  readonly grid: number;
  readonly migration?: string;
  readonly knows: Solution["knows"];
  readonly format: string;
  readonly certificate?: string;
  readonly timeLimit?: number;
  readonly memoryLimit?: number;
}

type Outcome = Omit<Solution, "certificate">;

const STOPS = {
  "time-limit": "stopped at the time limit. Raise --time-limit or use a smaller --grid for the value.",
  "memory-limit": "stopped at the memory limit. Raise --memory-limit or use a smaller --grid for the value.",
  interrupted: "interrupted. The bounds reached so far are proved.",
};

export function defineSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("the least ratio that any policy can hold on a grid of whole sizes")
    .addOption(wholeOption("--grid", "G", "the capacity, or half the total, in whole units").default(20))
    .addOption(migrationOption())
    .addOption(knowsOption("capacity", "total"))
    .addOption(formatOption("table", "json"))
    .option("--certificate <file>", "write the adversary's strategy, for audit to verify")
    .addOption(timeLimitOption("stop after this long and report the bounds reached"))
    .addOption(wholeOption("--memory-limit", "MB", "the same, for the table of positions (default: 1024)"))
    .action(run);
  withExamples(
    command,
    "tierfit solve --grid 40 --migration 3/4",
    "tierfit solve --grid 27 --migration 6 --knows total --certificate proof.jsonl",
  );
}

async function run({ format, certificate: file, ...options }: Flags): Promise<void> {
  const cannotWrite = (error: unknown): never => {
    throw explain(error, `write the certificate ${file}`);
  };
  if (file !== undefined) await access(dirname(file), constants.W_OK).catch(cannotWrite);
  const { solve } = await import("../../../lab/solve/solve.js");
  const interrupt = new AbortController();
  process.once("SIGINT", () => interrupt.abort());
  const { certificate, ...outcome } = await solve({
    ...options,
    signal: interrupt.signal,
    onProgress: (progress) =>
      showProgress(`${boundsOf(progress)}, ${counted(progress.positions, "position")}`),
  });
  clearProgress();
  if (outcome.status !== "solved") warn(STOPS[outcome.status]);
  try {
    if (file !== undefined) await writeFile(file, certificate).catch(cannotWrite);
  } finally {
    // A file that cannot be written must not cost a long run its result.
    await (format === "json" ? printJson(outcome) : print(describe(outcome)));
  }
}

function boundsOf({ lowerBound, upperBound }: SolveProgress): string {
  return `at least ${showRatio(lowerBound)}, at most ${showRatio(upperBound)}`;
}

function describe(outcome: Outcome): string[] {
  const { knows, grid, migration, value, positions } = outcome;
  const rows = [
    ["Game", `known ${knows} ${knows === "total" ? 2 * grid : grid}, whole sizes`],
    ["Migration", showRatio(migration)],
    value ? ["Value", showRatio(value)] : ["Bounds", boundsOf(outcome)],
    ["Searched", counted(positions, "position")],
  ];
  return table(rows, "ll");
}
