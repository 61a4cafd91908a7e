// The flags that state rules and further resources, for rebalance and for plan --fleet.
import { type Command, Option } from "commander";
import { InputError } from "../../model/errors.js";
import { repeatableOption, wholeOption } from "./options.js";

export interface RuleFlags {
  readonly level?: readonly string[];
  readonly limit?: readonly string[];
  /** False for --no-apart. */
  readonly apart?: readonly string[] | false;
  readonly spread?: readonly string[];
  readonly needs?: readonly string[];
  readonly atOnce?: number;
}

function ruleOptions(): Option[] {
  return [
    repeatableOption(
      "--level <column>",
      "also level this resource: cpu, cpu=20% with its own tolerance, or count",
    ),
    repeatableOption("--limit <column>", "keep this resource within the machines' column of that name"),
    repeatableOption(
      "--apart <column>",
      "jobs that share a value are copies: never on one machine, and spread over zones",
    ),
    repeatableOption("--spread <column>", "keep each machine to its share of the jobs that share a value"),
    repeatableOption("--needs <column>", "the labels that a job's machine must have, such as ssd or v100|t4"),
    wholeOption("--at-once", "count", "plan in waves, with at most this many moves into or out of a machine"),
  ];
}

export function withRuleFlags(command: Command): Command {
  command.optionsGroup("Further resources and rules, on a fleet (repeat a flag for more columns):");
  for (const option of ruleOptions()) command.addOption(option);
  return command.option("--no-apart", "rows that look like copies may share a machine");
}

/** For a command that cannot honour them, so that it can say so. */
export function withoutRules(command: Command): Command {
  for (const option of ruleOptions()) command.addOption(option.hideHelp());
  command.addOption(new Option("--no-apart").hideHelp());
  return command.hook("preAction", () => refuseRules(command.opts(), command.name()));
}

export function refuseRules(flags: Readonly<Record<string, unknown>>, who: string): void {
  const given = ruleOptions().find((option) => flags[option.attributeName()]);
  if (given) throw new InputError(`${who} cannot honour ${given.long}. Use rebalance, or plan --fleet.`);
}
