import { type Command, Option } from "commander";
import { capacityOption, totalOption, withInput } from "../../job-options.js";
import { formatOption, timeLimitOption, withExamples } from "../../options.js";

export function defineCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("every policy on one file, beside the optimum")
    .addOption(capacityOption())
    .addOption(totalOption())
    .addOption(new Option("--migration <M,...>", "one migration factor, or several to sweep (default: 1)"))
    .addOption(new Option("--tolerance <share,...>", "one tolerance, or several to sweep (default: 5%)"))
    .addOption(new Option("--policy <file>", "a module of your own, to run beside the built-in policies"))
    .addOption(timeLimitOption("how long to search for the optimum").default(5))
    .addOption(formatOption("table", "json"))
    .action(async (file, flags) => (await import("./pair.js")).runCompare(file, flags));
  withExamples(
    withInput(command),
    "tierfit compare jobs.csv",
    "tierfit compare jobs.csv --capacity 8h --migration 0,1/2,3/4,1,4",
  );
}
