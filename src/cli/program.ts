import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { Command } from "commander";
import { InputError } from "../model/errors.js";
import { defineAudit } from "./commands/audit.js";
import { defineBound } from "./commands/bound.js";
import { defineKafka, defineOpenSearch } from "./commands/cluster/command.js";
import { defineCompare } from "./commands/compare/command.js";
import { defineAttack } from "./commands/lab/attack.js";
import { defineCheck } from "./commands/lab/check.js";
import { defineSolve } from "./commands/lab/solve.js";
import { defineOptimum } from "./commands/optimum/command.js";
import { definePlan } from "./commands/plan/command.js";
import { definePlayground } from "./commands/playground.js";
import { defineRebalance } from "./commands/rebalance/command.js";
import { defineShow } from "./commands/show/command.js";
import { defineSplit } from "./commands/split/command.js";
import { defineState } from "./commands/state/command.js";
import { warn } from "./output/terminal.js";

const COMMANDS = {
  "Place work:": [defineRebalance, definePlan, defineSplit],
  "Level a real cluster:": [defineOpenSearch, defineKafka],
  "Look at a plan:": [defineShow, defineCompare, defineOptimum, defineAudit, definePlayground],
  "Look after a stored fleet:": [defineState],
  "Study the two-machine problem:": [defineBound, defineAttack, defineCheck, defineSolve],
};

const WHICH_COMMAND = `
Which command?
  Work is spread badly over servers or disks   tierfit rebalance shards.csv
  Shards are spread badly over a cluster       tierfit opensearch URL, or tierfit kafka
  Work arrives and leaves, on many machines    tierfit plan events.csv --fleet gpu=2,cpu=6
  Work arrives on exactly two machines         tierfit plan jobs.csv --capacity 8h
  Tests need sharing among CI runners          tierfit split --shard 2/8 --timings junit.xml test/*.js

A file of jobs is a table with a name and a size for each, such as CSV, JSON or xlsx.
Without --apply, tierfit only prints what to move. "tierfit COMMAND --help" lists a command's options.`;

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
            .replace(/(?<=^unknown option '--machines[^']*').*/s, ". Give the machines with --fleet.")
            .replaceAll("\n", " "),
        ),
    })
    .addHelpText("after", WHICH_COMMAND);
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const define of commands) define(program);
  }
  return program.commandsGroup("Help:").helpCommand(true);
}
