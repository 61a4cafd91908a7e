import { type Command, Option } from "commander";
import { parseSum } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { formatRatio } from "../../model/fraction.js";
import { LIMITS } from "../../model/limits.js";
import { guarantee, leastMigration } from "../../pair/guarantee.js";
import { ruleFor } from "../../pair/policies/curve.js";
import type { Knowledge } from "../../pair/schedule.js";
import { showRatio } from "../../show/words.js";
import { formatOption, knowsOption, migrationOption, withExamples } from "../flags/options.js";
import { print, printJson, warn } from "../output/terminal.js";

interface Flags {
  readonly migration?: string;
  readonly ratio?: string;
  readonly knows: Knowledge;
  readonly format: string;
}

const WORDS: Record<
  Knowledge,
  { readonly reference: string; readonly best: string; readonly assumes: string }
> = {
  capacity: {
    reference: "the capacity",
    assumes: "a capacity that the jobs fit. For a plan with no --capacity or --total, add --knows nothing",
    best: "The guarantee nears 1 as migration grows, but stays above it",
  },
  total: {
    reference: "the optimum, or half the total if that is larger",
    assumes: "a total that the sizes do not exceed",
    best: "With a total, the best proved guarantee is 1.25, from migration 0.75",
  },
  nothing: {
    reference: "the optimum of the jobs so far",
    assumes: "nothing about the jobs",
    best: "With nothing known, the best guarantee is 1.5, from migration 1",
  },
};

export function defineBound(program: Command): void {
  const command = program
    .command("bound")
    .description("the two-machine guarantee for a migration factor, or the least migration for a ratio")
    .addOption(migrationOption())
    .addOption(new Option("--ratio <R>", "find the least migration that guarantees R").conflicts("migration"))
    .addOption(knowsOption("capacity", "total", "nothing"))
    .addOption(formatOption("table", "json"))
    .action(run);
  withExamples(command, "tierfit bound --migration 3/4", "tierfit bound --ratio 1.1");
}

async function run({ migration, ratio, knows, format }: Flags): Promise<void> {
  const bound = ratio === undefined ? guarantee({ migration, knows }) : leastMigration({ ratio, knows });
  if (!bound) throw new InputError(`no migration guarantees a ratio of ${ratio}. ${WORDS[knows].best}.`);
  const { exact } = bound;
  if (bound.migration > LIMITS.migration)
    warn(`a schedule takes a migration of at most ${LIMITS.migration}.`);
  const rule =
    knows === "nothing" ? "N" : ruleFor({ knows, migration: parseSum(exact.migration, "migration") });
  if (format === "json") {
    return printJson({
      knows,
      migration: exact.migration,
      ratio: formatRatio(parseSum(exact.ratio, "ratio")),
      rule,
    });
  }
  await print([
    `Migration  ${showRatio(exact.migration)}${ratio === undefined ? "" : `, the least that guarantees ${ratio}`}`,
    `Guarantee  ${showRatio(exact.ratio)} times ${WORDS[knows].reference}`,
    `Rule       ${"ABCD".includes(rule) ? `Algorithm ${rule}` : rule}`,
    `Assumes    ${WORDS[knows].assumes}`,
  ]);
}
