import type { Command } from "commander";
import type { CertificateResult } from "../../lab/certificate/verify.js";
import { counted } from "../../model/count.js";
import type { AuditResult } from "../../pair/audit/audit.js";
import { formatOption, withExamples } from "../options.js";
import { FINDING, print, printJson } from "../terminal.js";

const CERTIFICATE = /"type"\s*:\s*"certificate"/;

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
  const result = await verify(await readLines(file));
  if (!result.ok) process.exitCode = FINDING;
  await (format === "json" ? printJson(result) : print(describe(result)));
}

/** The first line says which kind of file it is. A plan log may be huge, so it is never held whole. */
async function verify(lines: Generator<string>): Promise<AuditResult | CertificateResult> {
  const first = lines.next();
  function* whole(): Generator<string> {
    if (!first.done) yield first.value;
    yield* lines;
  }
  if (first.done || !CERTIFICATE.test(first.value)) {
    return (await import("../../pair/audit/audit.js")).audit(whole());
  }
  return (await import("../../lab/certificate/verify.js")).verifyCertificate([...whole()].join("\n"));
}

function describe(result: AuditResult | CertificateResult): string[] {
  if (!result.ok) return [`Failed at line ${result.line}: ${result.message}`];
  if ("grid" in result) {
    const game = `a known ${result.knows}, grid ${result.grid} and migration ${result.migration}`;
    return [`Passed: with ${game}, no policy holds a ratio below ${result.value}.`];
  }
  return [
    `Passed: ${counted(result.jobs, "job")}, each placed once, within its grade and budget. Makespan ${result.makespan}.`,
    VERDICTS[result.guarantee],
  ];
}
