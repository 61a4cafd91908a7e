import type { Command } from "commander";
import { formatOption, reportOption, waitOption, wholeOption, withExamples } from "../../flags/options.js";

export function defineShow(program: Command): void {
  const command = program
    .command("show")
    .description("print a stored schedule or fleet, and change nothing")
    .argument("<state>", "a state file, or a postgres:// URL")
    .addOption(formatOption("table", "csv", "json", "jsonl"))
    .addOption(wholeOption("--after", "number", "print only a fleet's decisions after this one, as jsonl", 0))
    .addOption(reportOption())
    .addOption(waitOption())
    .action(async (state, flags) => {
      const hasFormat = command.getOptionValueSource("format") === "cli";
      const format = flags.after === undefined || hasFormat ? flags.format : "jsonl";
      return (await import("./run.js")).runShow(state, { ...flags, format });
    });
  withExamples(
    command,
    "tierfit show fleet.jsonl",
    "tierfit show schedule.jsonl --format csv",
    "tierfit show 'postgres://db.example/app?fleet=tenants' --after 120",
  );
}
