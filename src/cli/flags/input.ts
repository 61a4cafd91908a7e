// Flags of the commands that read a job file.
import { type Command, Option } from "commander";
import { InputError } from "../../model/errors.js";
import { FORMATS } from "../../read/formats.js";
import { setStrict } from "../output/warnings.js";
import { repeatableOption } from "./options.js";
import type { RuleFlags } from "./rules.js";

export interface InputFlags extends RuleFlags {
  readonly id?: readonly string[];
  readonly size?: string;
  readonly grade?: string;
  readonly restrict?: string;
  readonly group?: readonly string[];
  readonly linked?: boolean;
  readonly ignore?: readonly string[];
  readonly binary?: boolean;
  readonly machine?: string;
  readonly pinned?: string;
  /** Any unit's name, such as "ms". `settleUnit` gives the unit of the result. */
  readonly unit?: string;
  readonly inputFormat?: (typeof FORMATS)[number];
  readonly skipInvalid?: boolean;
  readonly strict?: boolean;
}

export function withInput(command: Command): Command {
  command
    .argument("[file]", "the file of jobs, or - for standard input", "-")
    .optionsGroup("Reading the jobs:")
    .addOption(
      repeatableOption("--id <column>", "the column that names each job; repeat it if that takes several"),
    )
    .option(
      "--size <column>",
      "the column of sizes: numbers, durations or data sizes; count makes each job 1",
    )
    .option(
      "--grade <column>",
      "the column of grades: 1 restricted, 2 ordinary; on a fleet, the last tier allowed",
    )
    .option(
      "--restrict <rule>",
      "which jobs are restricted: gpu, 'processors>32' or 'id~integration'",
      onlyOnce,
    )
    .addOption(
      repeatableOption(
        "--group <column>",
        "keep the rows that share a value together, as one job; may be repeated",
      ),
    )
    .option("--linked", "the rows of a group are hard links, so count their bytes once")
    .addOption(new Option("--no-linked").hideHelp())
    .addOption(repeatableOption("--ignore <column>", "pass over this column, without a warning"))
    .option("--unit <unit>", "what plain sizes count, such as seconds, ms, bytes, GB or cores")
    .option("--binary", "read kB, MB and GB as powers of 1,024 everywhere")
    .option("--no-binary", "read them as powers of 1,000, even in the listings of Elasticsearch and psql")
    .addOption(new Option("--input-format <format>", "when the content does not tell").choices(FORMATS))
    .option("--skip-invalid", "go on past bad rows, and count them");
  return withStrict(command);
}

export function withStrict(command: Command): Command {
  return command
    .option("--strict", "stop with exit code 2, and no plan, if anything was ignored or assumed")
    .hook("preAction", () => setStrict(command.opts().strict === true));
}

export function withPlacementInput(command: Command): Command {
  return withInput(command)
    .option("--machine <column>", "the column that says where each job is now")
    .option("--pinned <column>", "the yes/no column of jobs that must not move");
}

/** The last of two rules would win in silence, and put restricted jobs on machine 2. */
function onlyOnce(rule: string, earlier: string | undefined): string {
  if (earlier === undefined) return rule;
  throw new InputError("--restrict takes only one rule. For more, add a yes/no column.");
}
