import type { Command } from "commander";
import { withInput } from "../../flags/input.js";
import {
  fleetColumnOption,
  fleetOption,
  formatOption,
  hardCapacityOption,
  machinesOption,
  tiersOption,
  timeLimitOption,
  withExamples,
} from "../../flags/options.js";
import { withoutRules } from "../../flags/rules.js";
import { checkSetting, PAIR_ONLY } from "../../flags/setting.js";

export function defineOptimum(program: Command): void {
  const command = program
    .command("optimum")
    .description("the best placement from scratch, on two machines or on a fleet")
    .addOption(fleetOption())
    .addOption(fleetColumnOption())
    .addOption(tiersOption())
    .addOption(hardCapacityOption())
    .addOption(timeLimitOption("how long to search before settling for the best found").default(30))
    .addOption(machinesOption())
    .addOption(formatOption("table", "json", "csv"))
    .action(async (file, flags) => {
      const isFleet = flags.fleet !== undefined;
      checkSetting(command, isFleet, PAIR_ONLY, ["fleetColumn", "tiers", "capacity"]);
      return (await (isFleet ? import("./fleet.js") : import("./pair.js"))).runOptimum(file, flags);
    });
  withExamples(
    withInput(withoutRules(command)),
    "tierfit optimum jobs.csv",
    "tierfit optimum jobs.csv --fleet 8 --format json",
  );
}
