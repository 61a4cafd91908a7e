import type { Command } from "commander";
import type { AuditResult } from "../../core/audit.js";
import type { CertificateResult } from "../../lab/certificate/verify.js";
import { formatOption, withExamples } from "../flags/options.js";
import { FINDING, print, printJson } from "../output/terminal.js";

const CERTIFICATE = /"type"\s*:\s*"certificate"/;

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
  const { readLines } = await import("../input/lines.js");
  const { result, head } = await verify(await readLines(file));
  if (!result.ok) process.exitCode = FINDING;
  if (format === "json") return printJson(result);
  const { describeAudit } = await import("../../show/audit-words.js");
  await print(describeAudit(result, head));
}

/** The first record says which kind of file it is. A plan log may be huge, so it is never held whole. */
async function verify(
  lines: Generator<string>,
): Promise<{ result: AuditResult | CertificateResult; head: string }> {
  const read: string[] = [];
  for (let next = lines.next(); !next.done; next = lines.next()) {
    read.push(next.value);
    if (next.value.trim() !== "") break;
  }
  function* whole(): Generator<string> {
    yield* read;
    yield* lines;
  }
  const head = read.at(-1) ?? "";
  const result = CERTIFICATE.test(head)
    ? (await import("../../lab/certificate/verify.js")).verifyCertificate([...whole()].join("\n"))
    : (await import("../../core/audit.js")).audit(whole());
  return { result, head };
}
