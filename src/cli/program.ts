import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { Command } from "commander";
import { InputError } from "../model/errors.js";
import { defineAttack } from "./commands/attack.js";
import { defineAudit } from "./commands/audit.js";
import { defineBound } from "./commands/bound.js";
import { defineCheck } from "./commands/check.js";
import { defineCompare } from "./commands/compare/command.js";
import { defineOptimum } from "./commands/optimum/command.js";
import { definePlan } from "./commands/plan/command.js";
import { definePlayground } from "./commands/playground.js";
import { defineSolve } from "./commands/solve.js";
import { warn } from "./terminal.js";

const COMMANDS = [
  definePlan,
  defineOptimum,
  defineCompare,
  defineBound,
  defineAudit,
  defineAttack,
  defineCheck,
  defineSolve,
  definePlayground,
];

/** Someone who starts with their file has left out the command. */
export function checkCommand(program: Command, [first]: readonly string[]): void {
  if (first === undefined || /^(-.|help$)/.test(first)) return;
  if (program.commands.some((command) => command.name() === first)) return;
  if (!/^-$|[./\\]/.test(first) && !statSync(first, { throwIfNoEntry: false })?.isFile()) return;
  throw new InputError(
    `name a command first: "tierfit plan ${first}" places new jobs, and "tierfit rebalance ${first}" levels placed ones.`,
  );
}

export function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("tierfit")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        warn(
          text
            .trim()
            .replace(/^error: /, "")
            .replaceAll("\n", " "),
        ),
    })
    .addHelpText("after", "\nExample:\n  tierfit plan jobs.csv --capacity 8h --migration 1");
  for (const define of COMMANDS) define(program);
  return program;
}
