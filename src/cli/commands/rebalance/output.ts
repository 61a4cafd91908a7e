// A rebalance in each output format.
import { basename } from "node:path";
import { counted } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import type { StandingJob } from "../../../model/fleet.js";
import { byNumbers, parseLayout } from "../../../model/layout.js";
import type { Rebalanced } from "../../../rebalance/result.js";
import { everyRow, fleetCsv, movesCsv } from "../../../show/placement-csv.js";
import { jobsAfter, type RebalanceReport, realMoves } from "../../../show/rebalance-report.js";
import { realSizes, rebalanceFacts, rebalanceProblems } from "../../../show/rebalance-words.js";
import { peaksOf, type Resource, resourcesOf } from "../../../show/resources.js";
import { writeCsv } from "../../output/csv.js";
import { jobList, limitedWarner, moveList } from "../../output/lists.js";
import { machineTable } from "../../output/machine-table.js";
import { machineMatrix, resourceSummary, zoneMatrix } from "../../output/resource-table.js";
import { FINDING, print, printJson, table, warn } from "../../output/terminal.js";
import { warningsField } from "../../output/warnings.js";
import { showExplanation } from "./explain.js";
import type { Flags, Task } from "./task.js";
import { showTradeOff } from "./trade-off.js";

export type OutputFlags = Pick<Flags, "format" | "tradeOff" | "explain" | "report" | "state" | "dryRun">;

type Report = Task & RebalanceReport;

export function checkOutputFlags({ explain, tradeOff, format }: OutputFlags): void {
  if (explain === undefined) return;
  if (tradeOff) throw new InputError("--explain and --trade-off each take the plan's place. Give one.");
  if (format === "moves" || format === "csv") {
    throw new InputError(`--explain prints a table or JSON, so it cannot go with --format ${format}.`);
  }
}

/** `writeOwn` prints the plan in a format of the caller's, in place of those that `--format` has. */
export async function present(
  task: Task,
  result: Rebalanced,
  flags: OutputFlags,
  writeOwn?: () => Promise<void>,
): Promise<void> {
  checkOutputFlags(flags);
  const report = { ...task, result };
  const resources = resourcesOf(report);
  if (flags.explain !== undefined) await showExplanation(report, flags.explain, flags.format === "json");
  else if (flags.tradeOff) await showTradeOff(report, resources, flags.format);
  else {
    const problems = rebalanceProblems(result, resources);
    if (problems.length > 0) process.exitCode = FINDING;
    await (writeOwn ? writeOwn() : showPlan(report, resources, flags));
    problems.forEach(limitedWarner("--format json lists them all."));
  }
  if (flags.report === undefined) return;
  const { writeRebalanceReport } = await import("../../output/page.js");
  await writeRebalanceReport(flags.report, report, basename(task.name));
}

function showPlan(report: Report, resources: readonly Resource[], flags: OutputFlags): Promise<void> {
  const { format } = flags;
  const { options, groups } = report;
  if (format === "table") return print(planTable(report, resources, flags));
  if (format === "json") return printJson(planJson(report, resources));
  if (format === "csv")
    return writeCsv(fleetCsv(jobsAfter(report), parseLayout(options).tiers, groups, report.units));
  const fresh = newJobs(report).length;
  if (fresh > 0) warn(`the moves leave out ${counted(fresh, "new job")}. --format csv places every job.`);
  return writeCsv(movesCsv(realMoves(report), groups, true, options.atOnce !== undefined));
}

/** Amounts are exact text. */
function planJson(report: RebalanceReport, resources: readonly Resource[]): object {
  const { result, options, unit, groups } = report;
  const { exact, withinTolerance, hasCapacities, unplaced, overCapacity, waves, leastWaves, machines } =
    result;
  const short = resources.flatMap(({ name, shortfall }) => (shortfall ? [[name, shortfall.amount]] : []));
  const peaks = peaksOf(report, resources);
  return {
    ...{ ...exact, unit, withinTolerance, hasCapacities, unplaced, overCapacity, waves, leastWaves },
    ...(options.minSize !== undefined && { realMoved: realSizes(report).moved }),
    ...(short.length > 0 && { shortfall: Object.fromEntries(short) }),
    ...(peaks.length > 0 && { peaks }),
    ...warningsField(),
    resources: result.resources?.map(({ exact, ...rest }, at) => ({
      ...rest,
      ...exact,
      unit: resources[at].unit,
    })),
    machines,
    moves: [...everyRow(realMoves(report), groups)],
    placements: [...everyRow(result.placements, groups)],
  };
}

function planTable(report: Report, resources: readonly Resource[], flags: OutputFlags): string[] {
  const { options, unit, result } = report;
  const layout = parseLayout(options);
  const rows = result.machines
    .map((machine) => ({ ...machine, standings: [machine.before, machine.after] }))
    .sort((a, b) => (a.zone === b.zone ? 0 : byNumbers(a.zone ?? "", b.zone ?? "")));
  const isSingle = resources.length === 1;
  const fresh = newJobs(report);
  const facts = [...rebalanceFacts(report, resources), ...emptyFacts(report, flags), ...report.facts];
  return [
    ...(isSingle
      ? machineTable(rows, layout, resources[0].gauge, unit)
      : machineMatrix(result, resources, layout)),
    ...zoneMatrix(result, resources),
    ...moveList(realMoves(report), unit, flags.state !== undefined && !flags.dryRun),
    ...jobList("New job", fresh, fresh.length, layout, unit),
    // Last, so that the verdict is still on the screen after a hundred machines.
    ...(isSingle ? [] : ["", ...resourceSummary(result, resources)]),
    "",
    ...table(facts, "ll"),
  ];
}

function emptyFacts({ jobs, options: { minSize, level } }: Task, { state }: OutputFlags): string[][] {
  const empty = jobs.filter(({ size, machine }) => size === "0" && machine !== undefined).length;
  if (empty < 2 || (minSize ?? state) !== undefined || level?.includes("count")) return [];
  return [
    ["Empty", `${counted(empty, "job")} have size 0; if they will grow, --level count spreads them out`],
  ];
}

function newJobs(report: RebalanceReport): StandingJob[] {
  return jobsAfter(report).filter(
    ({ machine }, at) => machine !== undefined && report.jobs[at].machine === undefined,
  );
}
