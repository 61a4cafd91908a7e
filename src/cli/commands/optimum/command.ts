import type { Command } from "commander";
import { machinesOption, withInput } from "../../job-options.js";
import { formatOption, timeLimitOption, withExamples } from "../../options.js";

export function defineOptimum(program: Command): void {
  const command = program
    .command("optimum")
    .description("the best placement with hindsight")
    .addOption(timeLimitOption("how long to search before settling for the best found").default(30))
    .addOption(machinesOption())
    .addOption(formatOption("table", "json", "csv"))
    .action(async (file, flags) => (await import("./pair.js")).runOptimum(file, flags));
  withExamples(withInput(command), "tierfit optimum jobs.csv", "tierfit optimum jobs.csv --format json");
}
