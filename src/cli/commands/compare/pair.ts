import { formatAmount, parseSum, sumOf, type Unit } from "../../../model/amount.js";
import { formatRatio } from "../../../model/fraction.js";
import { parseMigration, parseTolerance } from "../../../model/options.js";
import { runTrial, type Trial, usablePolicies } from "../../../pair/compare.js";
import { knowledgeOf, type SchedulerOptions } from "../../../pair/options.js";
import { BUILT_IN, isPolicyName } from "../../../pair/policies/built-in.js";
import type { PolicyObject } from "../../../pair/policy.js";
import type { Knowledge } from "../../../pair/schedule.js";
import { readAll } from "../../../read/open.js";
import { showShare } from "../../../show/level-words.js";
import { nearest, percent, showAmount, showRatio } from "../../../show/words.js";
import type { InputFlags } from "../../flags/input.js";
import { loadPolicy } from "../../flags/policy.js";
import { hindsight, type PromiseFlags, statedPromise } from "../../flags/promise.js";
import { settleUnit } from "../../flags/units.js";
import { describeInput, openInput } from "../../input/jobs.js";
import { FINDING, print, printJson, showProgress, table } from "../../output/terminal.js";
import { warningsField } from "../../output/warnings.js";

interface Flags extends InputFlags, PromiseFlags {
  readonly migration?: string;
  readonly tolerance?: string;
  readonly policy?: string;
  readonly timeLimit: number;
  readonly format: string;
}

type Row = Trial & { readonly knows: Knowledge; readonly tolerance: string | undefined };

export async function runCompare(file: string, flags: Flags): Promise<void> {
  const stated = statedPromise(flags);
  const migrations = (flags.migration ?? "1").split(",");
  for (const migration of migrations) parseMigration(migration);
  const tolerances = (flags.tolerance?.split(",") ?? [undefined]).map((tolerance) => ({ tolerance }));
  for (const { tolerance } of tolerances) parseTolerance(tolerance);
  const own = await loadPolicy(flags.policy);
  const input = openInput(file, flags);
  const jobs = await readAll(input);
  const unit = settleUnit(flags, input.info.unit, stated);
  const best = await hindsight(jobs, flags.timeLimit);

  const kind = stated?.kind ?? "capacity";
  const total = sumOf(best.exact.loads);
  const promise = { [kind]: stated?.amount ?? (kind === "total" ? total : best.exact.makespan) };
  // With no promise stated, the user is still choosing what to know, so fit runs with each kind.
  const ofFit = stated
    ? tolerances.map((each) => ({ ...promise, ...each }))
    : [promise, { total }, ...tolerances];
  const rows = lineUp(promise, ofFit, migrations, own).map((options, at, all): Row => {
    showProgress(`Running ${at + 1} of ${all.length}`);
    const tolerance = "tolerance" in options ? formatAmount(parseTolerance(options.tolerance)) : undefined;
    return { knows: knowledgeOf(options), tolerance, ...runTrial(jobs, options, best) };
  });
  if (rows.some(({ disproved }) => disproved)) process.exitCode = FINDING;

  const { makespan, lowerBound } = best.exact;
  if (flags.format === "json") {
    const trials = rows.map((row) => ({ ...row, ratio: formatRatio(parseSum(row.ratio, "ratio")) }));
    return printJson({
      optimum: { makespan, lowerBound, proven: best.proven },
      ...promise,
      unit,
      trials,
      ...warningsField(),
    });
  }
  const show = (amount: string): string => showAmount(amount, unit);
  const source = stated?.amount === undefined ? ", from hindsight" : "";
  const facts = [
    best.proven
      ? ["Optimum", `${show(makespan)}, proven`]
      : ["Lower bound", `${show(lowerBound)}; ratios are against this, as the optimum is not proven`],
    [kind === "capacity" ? "Capacity" : "Total", `${show(promise[kind])}${source}`],
    ...describeInput(file, input, jobs.length, jobs.filter(({ grade }) => grade === 1).length),
  ];
  await print([...trialTable(rows, nearest(total), unit), "", ...table(facts, "ll")]);
}

function lineUp(
  promise: SchedulerOptions,
  ofFit: readonly SchedulerOptions[],
  migrations: readonly string[],
  own: string | PolicyObject,
): SchedulerOptions[] {
  const policies = [...usablePolicies(promise), ...(typeof own === "string" ? [] : [own])];
  return policies.flatMap((policy) => {
    // The baselines move nothing, and greedy needs to know nothing.
    const isBaseline = isPolicyName(policy) && !BUILT_IN[policy].guarantee;
    const settings = policy === "fit" ? ofFit : [policy === "greedy" ? {} : promise];
    const factors = isBaseline ? ["0"] : migrations;
    return settings.flatMap((known) => factors.map((migration) => ({ ...known, policy, migration })));
  });
}

function trialTable(rows: readonly Row[], total: number, unit: Unit | undefined): string[] {
  const cells = rows.map((row) => [
    row.policy,
    row.knows,
    row.migration,
    row.tolerance === undefined ? "" : showShare(row.tolerance),
    showAmount(row.makespan, unit),
    nearest(row.ratio).toFixed(4),
    showAmount(row.moved, unit),
    percent(nearest(row.moved), total),
    row.disproved ? `none: the ${row.knows} is disproved` : row.guarantee ? showRatio(row.guarantee) : "none",
  ]);
  return table(
    [["Policy", "Knows", "Migration", "Tolerance", "Makespan", "Ratio", "Moved", "", "Guarantee"], ...cells],
    "llrrrrrrl",
  );
}
