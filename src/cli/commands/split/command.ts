import type { Command } from "commander";
import { withStrict } from "../../flags/input.js";
import {
  fleetOption,
  formatOption,
  repeatableOption,
  tiersOption,
  withExamples,
} from "../../flags/options.js";

export function defineSplit(program: Command): void {
  const command = withStrict(program.command("split"))
    .description("share test files among CI runners by their timings")
    .argument("[files...]", "the test files; without any, they are read from standard input, one a line")
    .option("--shard <runner>", "print the files of one runner: 2/8, or its name in --fleet")
    .option("-z, --null", "with --shard: end each name with NUL, for xargs -0")
    .addOption(repeatableOption("--timings <file or folder>", "reports of earlier runs; may be repeated"))
    .option("--allow-missing", "for a first run: split by count if there are no timings")
    .addOption(fleetOption())
    .addOption(tiersOption())
    .addOption(
      repeatableOption(
        "--restrict <rule>",
        "which files need the first tier: 'id~integration'; may be repeated",
      ),
    )
    .addOption(formatOption("table", "json").conflicts("shard"))
    .optionsGroup("For timings in a table whose columns are not recognised:")
    .option("--id <column>", "the column of test files")
    .option("--size <column>", "the column of times")
    .option("--unit <unit>", "what plain times count, such as seconds or ms")
    .action(async (files, flags) => (await import("./run.js")).runSplit(files, flags));
  withExamples(
    command,
    "tierfit split --shard 2/8 --timings junit.xml test/*.test.js",
    "tierfit split --fleet docker=2,plain=6 --restrict 'id~integration' --timings reports < files.txt",
  );
}
