import type { Command } from "commander";
import { InputError } from "../../../model/errors.js";
import { withPlacementInput } from "../../flags/input.js";
import {
  dryRunOption,
  explainedFormatOption,
  explainOption,
  fleetColumnOption,
  fleetOption,
  hardCapacityOption,
  maxMovesOption,
  repeatableOption,
  reportOption,
  tiersOption,
  toleranceOption,
  waitOption,
  withExamples,
} from "../../flags/options.js";
import { withRuleFlags } from "../../flags/rules.js";

export function defineRebalance(program: Command): void {
  const command: Command = program
    .command("rebalance")
    .description("level jobs that are placed already, moving as little as possible")
    .optionsGroup("The machines (default: those that the rows name, all equal):")
    .addOption(fleetOption())
    .addOption(fleetColumnOption())
    .addOption(tiersOption())
    .addOption(hardCapacityOption())
    .addOption(repeatableOption("--drain <machine>", "empty this machine; may be repeated"))
    .optionsGroup("How much to move:")
    .addOption(toleranceOption())
    .option("--budget <size or share>", "move at most this much, such as 500GB or 5%")
    .addOption(maxMovesOption("make at most this many moves"))
    .option("--min-size <size>", "count every job as at least this large, so that empty ones spread out")
    .optionsGroup("Output:")
    .addOption(
      explainedFormatOption(
        ["table", "moves", "csv", "json"],
        "moves is a CSV of the moves, csv is the new placement, and json has both",
      ),
    )
    .option("--trade-off", "show how level several budgets would get the machines, in place of one plan")
    .addOption(explainOption())
    .addOption(reportOption())
    .optionsGroup("A stored fleet:")
    .option(
      "--state <file or URL>",
      "rebalance this stored fleet, after matching it to the file if one is named",
    )
    .option("--allow-removals", "accept a file that lacks more than half of the stored jobs")
    .addOption(dryRunOption())
    .addOption(waitOption())
    .action(async (file, flags) => {
      const { state, dryRun, allowRemovals, wait } = flags;
      (await import("./output.js")).checkOutputFlags(flags);
      if (state !== undefined) {
        const stored = flags.explain === undefined ? flags : { ...flags, dryRun: true };
        return (await import("./state.js")).rebalanceStored(command.args[0], state, stored);
      }
      if (dryRun || allowRemovals || wait !== undefined) {
        throw new InputError(
          "--dry-run, --allow-removals and --wait go with --state. Without it, nothing is stored.",
        );
      }
      return (await import("./run.js")).runRebalance(file, flags);
    });
  withExamples(
    withPlacementInput(withRuleFlags(command)),
    "tierfit rebalance shards.csv",
    "tierfit rebalance tenants.csv --fleet servers.csv --budget 10%",
    "tierfit rebalance tenants.csv --fleet servers.csv --drain bulk-3 --format moves",
    "tierfit rebalance replicas.csv --fleet nodes.csv --apart shard --level cpu --at-once 2",
    "tierfit rebalance shards.csv --trade-off",
    "tierfit rebalance listing.csv --state fleet.jsonl --dry-run",
  );
}
