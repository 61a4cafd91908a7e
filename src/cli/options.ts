// Flags that several commands share.
import { type Command, Option } from "commander";
import { InputError, quote } from "../model/errors.js";
import { POLICY_NAMES } from "../pair/policies/built-in.js";
import type { Knowledge } from "../pair/schedule.js";

/** The first format is the default. */
export function formatOption(...formats: string[]): Option {
  return new Option("--format <format>", "output format").choices(formats).default(formats[0]);
}

export function migrationOption(): Option {
  return new Option("--migration <M>", "an arrival may move up to M times its own size (default: 1)");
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

export function wholeOption(flag: string, unit: string, description: string): Option {
  return new Option(`${flag} <${unit}>`, description).argParser((text) => {
    if (/^0*[1-9]\d*$/.test(text)) return Number(text);
    throw new InputError(`${flag} ${quote(text)} must be a whole number, 1 or more.`);
  });
}

export function withExamples(command: Command, ...examples: string[]): Command {
  const heading = examples.length === 1 ? "Example" : "Examples";
  return command.addHelpText("after", `\n${heading}:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}
