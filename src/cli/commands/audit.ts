import type { Command } from "commander";
import type { AuditResult } from "../../core/audit/audit.js";
import { formatOption, withExamples } from "../options.js";
import { FINDING, plural, print, printJson } from "../terminal.js";

const VERDICTS = {
  held: "The guarantee held.",
  disproved: "The log rightly says that its promise was false, so no guarantee applies from there on.",
  none: "The log claims no guarantee.",
};

export function defineAudit(program: Command): void {
  const command = program
    .command("audit")
    .description("re-check a plan log or a solver certificate")
    .argument("[file]", "the file to check, or - for standard input", "-")
    .addOption(formatOption("table", "json"))
    .action(run);
  withExamples(
    command,
    "tierfit audit schedule.jsonl",
    "tierfit plan jobs.csv --format jsonl | tierfit audit",
  );
}

async function run(file: string, { format }: { readonly format: string }): Promise<void> {
  const { readLines } = await import("../read-lines.js");
  const { audit } = await import("../../core/audit/audit.js");
  const result = audit(await readLines(file));
  if (!result.ok) process.exitCode = FINDING;
  await (format === "json" ? printJson(result) : print(describe(result)));
}

function describe(result: AuditResult): string[] {
  if (!result.ok) return [`Failed at line ${result.line}: ${result.message}`];
  return [
    `Passed: ${plural(result.jobs, "job")}, each placed once, within its grade and budget. Makespan ${result.makespan}.`,
    VERDICTS[result.guarantee],
  ];
}
