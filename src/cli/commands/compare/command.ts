import { type Command, Option } from "commander";
import { withInput } from "../../flags/input.js";
import {
  capacityOption,
  fleetColumnOption,
  fleetOption,
  formatOption,
  maxMovesOption,
  tiersOption,
  timeLimitOption,
  totalOption,
  withExamples,
} from "../../flags/options.js";
import { refuseRules, withRuleFlags } from "../../flags/rules.js";
import { checkSetting, PAIR_ONLY } from "../../flags/setting.js";

export function defineCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("try several policies and settings on one file, beside greedy")
    .addOption(fleetOption())
    .addOption(fleetColumnOption())
    .addOption(tiersOption())
    .addOption(capacityOption())
    .addOption(totalOption())
    .addOption(
      new Option("--migration <M,...>", "one migration factor, or several to sweep (default: as for plan)"),
    )
    .addOption(new Option("--tolerance <share,...>", "one tolerance, or several to sweep (default: 5%)"))
    .addOption(maxMovesOption())
    .addOption(new Option("--policy <file>", "a module of your own, to run beside the built-in policies"))
    .addOption(timeLimitOption("how long to search for the optimum").default(5))
    .addOption(formatOption("table", "json"))
    .action(async (file, flags) => {
      const isFleet = flags.fleet !== undefined;
      const timeLimit = "A fleet is compared with its lower bound, which needs no search.";
      checkSetting(command, isFleet, { ...PAIR_ONLY, timeLimit }, ["fleetColumn", "tiers", "maxMoves"]);
      if (!isFleet) refuseRules(flags, "a comparison on two machines");
      return (await (isFleet ? import("./fleet.js") : import("./pair.js"))).runCompare(file, flags);
    });
  withExamples(
    withInput(withRuleFlags(command)),
    "tierfit compare jobs.csv",
    "tierfit compare jobs.csv --capacity 8h --migration 0,1/2,3/4,1,4",
    "tierfit compare events.csv --fleet gpu=2,cpu=6 --tolerance 1%,5%,20%",
  );
}
