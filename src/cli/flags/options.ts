// Flags that several commands share.
import { type Command, Option } from "commander";
import { InputError, quote } from "../../model/errors.js";
import { POLICY_NAMES } from "../../pair/policies/built-in.js";
import type { Knowledge } from "../../pair/schedule.js";

/** The first format is the default. */
export function formatOption(...formats: string[]): Option {
  return explainedFormatOption(formats, "output format");
}

export function explainedFormatOption(formats: readonly string[], description: string): Option {
  return new Option("--format <format>", description).choices(formats).default(formats[0]);
}

export function migrationOption(usual = "1"): Option {
  return new Option(
    "--migration <M>",
    `each arrival pays for moving M times its own size (default: ${usual})`,
  );
}

export function toleranceOption(): Option {
  return new Option(
    "--tolerance <share>",
    "how far above the ideal a machine may be before work moves to level it (default: 5%)",
  );
}

export function fleetOption(): Option {
  return new Option(
    "--fleet <machines>",
    "a count (8), names (a,b,c), tiers from the most capable down (gpu=2,cpu=6), or a file of machines",
  );
}

export function fleetColumnOption(): Option {
  return repeatableOption(
    "--fleet-column <field=column>",
    "choose a column of the file of machines, such as capacity=maxmem, name=host or cpu=cores",
  );
}

export function tiersOption(): Option {
  return new Option("--tiers <names>", "the names of the fleet's tiers, from the most capable down");
}

export function capacityOption(): Option {
  const description =
    "for two machines, a promise that both loads can fit within C (500, 8h, 4TB, or auto for the optimum); with --fleet, each machine's hard limit";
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

export function hardCapacityOption(): Option {
  return new Option("--capacity <size>", "each machine's hard limit, such as 500 or 4TB");
}

export function maxMovesOption(description = "with --fleet, the most optional moves of one event"): Option {
  return wholeOption("--max-moves", "count", description, 0);
}

export function explainOption(): Option {
  return new Option(
    "--explain <job>",
    "say why this job may or may not use each machine, in place of the plan",
  );
}

export function reportOption(): Option {
  return new Option("--report <file.html>", "also write the plan as a page");
}

export function waitOption(): Option {
  return secondsOption("--wait", "how long to wait for another run on the same state (default: 30)");
}

export function dryRunOption(): Option {
  return new Option("--dry-run", "with --state, show what would happen and store nothing");
}

export function policyOption(): Option {
  return new Option(
    "--policy <name or file>",
    `${POLICY_NAMES.join(", ")}, or a module of your own (default: fit)`,
  );
}

export function knowsOption(...kinds: Knowledge[]): Option {
  return new Option("--knows <what>", "what is known in advance").choices(kinds).default("capacity");
}

export function timeLimitOption(description: string): Option {
  return secondsOption("--time-limit", description);
}

export function secondsOption(flag: string, description: string): Option {
  return new Option(`${flag} <seconds>`, description).argParser((text) => {
    if (text.trim() !== "" && Number(text) >= 0) return Number(text);
    throw new InputError(`${flag} ${quote(text)} is not a number of seconds.`);
  });
}

export function repeatableOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value, earlier?: string[]) => [...(earlier || []), value]);
}

export function wholeOption(flag: string, unit: string, description: string, least = 1): Option {
  return new Option(`${flag} <${unit}>`, description).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InputError(`${flag} ${quote(text)} must be a whole number, ${least} or more.`);
  });
}

export function withExamples(command: Command, ...examples: string[]): Command {
  const heading = examples.length === 1 ? "Example" : "Examples";
  return command.addHelpText("after", `\n${heading}:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}
