import { type Command, Option } from "commander";
import { capacityOption, machinesOption, totalOption, withInput } from "../../job-options.js";
import {
  dryRunOption,
  formatOption,
  migrationOption,
  policyOption,
  reportOption,
  timeLimitOption,
  toleranceOption,
  waitOption,
  withExamples,
} from "../../options.js";

export function definePlan(program: Command): void {
  const command = program
    .command("plan")
    .description("place jobs in order of arrival")
    .addOption(capacityOption())
    .addOption(totalOption())
    .addOption(migrationOption())
    .addOption(toleranceOption())
    .addOption(policyOption())
    .addOption(machinesOption())
    .addOption(formatOption("table", "jsonl", "json", "csv", "moves"))
    .addOption(new Option("--state <file>", "carry on from this plan log, and append to it"))
    .addOption(dryRunOption())
    .addOption(waitOption())
    .addOption(reportOption())
    .addOption(timeLimitOption("how long --capacity auto may search").default(5))
    .action(async (file, flags) => (await import("./pair/run.js")).runPlan(file, flags));
  withExamples(
    withInput(command),
    "tierfit plan jobs.csv",
    "tierfit plan jobs.csv --capacity 8h --migration 3/4 --machines gpu,cpu",
    "tierfit plan junit.xml --restrict 'id~integration' --format csv",
    "tierfit plan new.csv --state schedule.jsonl",
  );
}
