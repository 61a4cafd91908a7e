import { createRequire } from "node:module";
import { Command } from "commander";
import { defineBound } from "./commands/bound.js";
import { warn } from "./terminal.js";

const COMMANDS = [defineBound];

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
