// Flags of the commands that read a job file.
import { type Command, Option } from "commander";
import type { Unit } from "../model/amount.js";
import { InputError } from "../model/errors.js";
import { FORMATS } from "../read/formats.js";

export interface InputFlags {
  readonly id?: string;
  readonly size?: string;
  readonly grade?: string;
  readonly restrict?: string;
  readonly unit?: Unit;
  readonly inputFormat?: (typeof FORMATS)[number];
  readonly skipInvalid?: boolean;
}

export interface PromiseFlags {
  readonly capacity?: string;
  readonly total?: string;
}

export function withInput(command: Command): Command {
  return command
    .argument("[file]", "the jobs, in order of arrival, or - for standard input", "-")
    .optionsGroup("Reading the jobs:")
    .option("--id <column>", "the column that names each job")
    .option("--size <column>", "the column of sizes: numbers, durations or data sizes")
    .option("--grade <column>", "the column of grades: 1 restricted, 2 ordinary")
    .option(
      "--restrict <rule>",
      "which jobs are restricted: gpu, 'processors>32' or 'id~integration'",
      onlyOnce,
    )
    .addOption(new Option("--unit <unit>", "what plain sizes count").choices(["seconds", "bytes"]))
    .addOption(new Option("--input-format <format>", "when the content does not tell").choices(FORMATS))
    .option("--skip-invalid", "go on past bad rows, and count them");
}

/** The last of two rules would win in silence, and put restricted jobs on machine 2. */
function onlyOnce(rule: string, earlier: string | undefined): string {
  if (earlier === undefined) return rule;
  throw new InputError("--restrict takes only one rule. For more, add a yes/no column.");
}

export function capacityOption(): Option {
  const description =
    "promise that both loads can fit within C, such as 500, 8h or 4TB; auto uses the optimum";
  return new Option("--capacity <C>", description).conflicts("total");
}

export function totalOption(): Option {
  return new Option("--total <S>", "promise that all the sizes add up to S; auto uses their sum");
}

export function machinesOption(): Option {
  return new Option("--machines <a,b>", "names for the two machines, the capable one first").argParser(
    (text) => text.split(",").map((name) => name.trim()),
  );
}
