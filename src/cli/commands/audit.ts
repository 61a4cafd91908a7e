import type { Command } from "commander";
import { peekLine } from "../../model/log-lines.js";
import { formatOption, withExamples } from "../flags/options.js";
import { FINDING, print, printJson } from "../output/terminal.js";

const CERTIFICATE = /"type"\s*:\s*"certificate"/;

export function defineAudit(program: Command): void {
  const command = program
    .command("audit")
    .description("re-check a plan log or a solver certificate")
    .argument("[file]", "the file to check, a fleet's postgres:// URL, or - for standard input", "-")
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
  // The first record says which kind of file it is. A plan log may be huge, so it is never held whole.
  const [head, lines] = peekLine(await readLines(file));
  const result = CERTIFICATE.test(head)
    ? (await import("../../lab/certificate/verify.js")).verifyCertificate([...lines].join("\n"))
    : (await import("../../either/audit.js")).audit(lines);
  if (!result.ok) process.exitCode = FINDING;
  if (format === "json") return printJson(result);
  const { describeAudit } = await import("../../show/audit-words.js");
  await print(describeAudit(result, head));
}
