import { type Command, Option } from "commander";
import { withPlacementInput } from "../../job-options.js";
import {
  fleetOption,
  formatOption,
  hardCapacityOption,
  maxMovesOption,
  reportOption,
  tiersOption,
  toleranceOption,
  withExamples,
} from "../../options.js";

export function defineRebalance(program: Command): void {
  const command = program
    .command("rebalance")
    .description("level jobs that are placed already, moving as little as possible")
    .optionsGroup("The machines (default: those that the rows name, all equal):")
    .addOption(fleetOption())
    .addOption(tiersOption())
    .addOption(hardCapacityOption())
    .addOption(
      new Option("--drain <machine>", "empty this machine; may be repeated").argParser(
        (name, earlier: string[] = []) => [...earlier, name],
      ),
    )
    .optionsGroup("How much to move:")
    .addOption(toleranceOption())
    .option("--budget <size or share>", "move at most this much, such as 500GB or 5%")
    .addOption(maxMovesOption("make at most this many moves"))
    .option("--min-size <size>", "count every job as at least this large, so that empty ones spread out")
    .optionsGroup("Output:")
    .addOption(
      Object.assign(formatOption("table", "moves", "csv", "json"), {
        description: "moves is a CSV of the moves, csv is the new placement, and json has both",
      }),
    )
    .option("--trade-off", "show how level several budgets would get the machines, in place of one plan")
    .addOption(reportOption())
    .action(async (file, flags) => (await import("./run.js")).runRebalance(file, flags));
  withExamples(
    withPlacementInput(command),
    "tierfit rebalance tenants.csv",
    "tierfit rebalance tenants.csv --fleet servers.csv --budget 10%",
    "tierfit rebalance tenants.csv --fleet servers.csv --drain db-3 --format moves",
    "tierfit rebalance tenants.csv --trade-off",
  );
}
