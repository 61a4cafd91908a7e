import { type Command, Option } from "commander";
import { withInput } from "../../flags/input.js";
import {
  capacityOption,
  dryRunOption,
  explainedFormatOption,
  fleetColumnOption,
  fleetOption,
  machinesOption,
  maxMovesOption,
  migrationOption,
  policyOption,
  reportOption,
  tiersOption,
  timeLimitOption,
  toleranceOption,
  totalOption,
  waitOption,
  withExamples,
} from "../../flags/options.js";
import { refuseRules, withRuleFlags } from "../../flags/rules.js";
import { checkSetting, PAIR_ONLY } from "../../flags/setting.js";

export function definePlan(program: Command): void {
  const command = program
    .command("plan")
    .description("place jobs as they arrive, on two machines or on a fleet")
    .optionsGroup("The machines (default: two equal ones):")
    .addOption(fleetOption())
    .addOption(fleetColumnOption())
    .addOption(tiersOption())
    .addOption(capacityOption())
    .optionsGroup("How much to move:")
    .addOption(migrationOption("1, or on a fleet its tiers less one, if that is more"))
    .addOption(toleranceOption())
    .addOption(maxMovesOption())
    .optionsGroup("Only for two machines:")
    .addOption(totalOption())
    .addOption(policyOption())
    .addOption(machinesOption())
    .addOption(timeLimitOption("how long --capacity auto may search").default(5))
    .optionsGroup("Output:")
    .addOption(
      explainedFormatOption(
        ["table", "jsonl", "json", "csv", "moves"],
        "jsonl is every decision, csv is where the jobs end up, moves is a CSV of the earlier jobs that end elsewhere, and json has both",
      ),
    )
    .addOption(reportOption())
    .optionsGroup("Carrying on later:")
    .addOption(
      new Option(
        "--state <file or URL>",
        "carry on from this file, or a fleet in PostgreSQL, and store what is decided",
      ),
    )
    .addOption(dryRunOption())
    .addOption(waitOption())
    .action(async (file, flags) => {
      const isFleet =
        flags.fleet !== undefined ||
        (flags.state !== undefined && (await import("../../../store/kind.js")).holdsFleet(flags.state));
      const timeLimit = "A fleet's decisions never depend on the clock.";
      checkSetting(command, isFleet, { ...PAIR_ONLY, timeLimit }, ["fleetColumn", "tiers", "maxMoves"]);
      if (!isFleet) refuseRules(flags, "a plan for two machines");
      const { runPlan } = await (isFleet ? import("./fleet/run.js") : import("./pair/run.js"));
      return runPlan(file, flags);
    });
  withExamples(
    withInput(withRuleFlags(command)),
    "tierfit plan events.csv --fleet gpu=2,cpu=6",
    "tierfit plan jobs.csv --fleet servers.csv --format csv",
    "tierfit plan jobs.csv --capacity 8h --migration 3/4 --machines gpu,cpu",
    "tierfit plan junit.xml --restrict 'id~integration' --format csv",
    "tierfit plan new.csv --state schedule.jsonl",
  );
}
