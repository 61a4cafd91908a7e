import type { Command } from "commander";
import { waitOption, wholeOption, withExamples } from "../../flags/options.js";

const WHERE = "a state file, or a postgres:// URL";

export function defineState(program: Command): void {
  const state = program.command("state").description("copy a stored fleet, or discard its history");
  const copy = state
    .command("copy")
    .description("copy a fleet and its history to a file or a database that holds none")
    .argument("<from>", WHERE)
    .argument("<to>", WHERE)
    .addOption(waitOption())
    .action(async (from, to, flags) => (await import("./run.js")).runCopy(from, to, flags));
  const discard = state
    .command("discard")
    .description("forget old decisions, and keep the fleet as it is")
    .argument("<state>", WHERE)
    .addOption(wholeOption("--through", "number", "the last decision to forget", 0).makeOptionMandatory())
    .addOption(waitOption())
    .action(async (where, flags) => (await import("./run.js")).runDiscard(where, flags));
  const examples = [
    "tierfit state copy fleet.jsonl 'postgres://db.example/app?fleet=tenants'",
    "tierfit state discard fleet.jsonl --through 50000",
  ];
  withExamples(copy, examples[0]);
  withExamples(discard, examples[1]);
  withExamples(state, ...examples);
}
