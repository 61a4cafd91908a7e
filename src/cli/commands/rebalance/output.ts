// A rebalance in each output format.
import { basename } from "node:path";
import type { Amount } from "../../../model/amount.js";
import { counted } from "../../../model/count.js";
import { parseLayout } from "../../../model/layout.js";
import type { Rebalanced, RebalanceMove } from "../../../rebalance/result.js";
import { overCapacityFacts, someOf } from "../../../show/level-words.js";
import { everyRow, fleetCsv, movesCsv } from "../../../show/placement-csv.js";
import { rebalanceFacts, rebalanceGauge, rebalanceProblems } from "../../../show/rebalance-words.js";
import { showAmount } from "../../../show/words.js";
import { writeCsv } from "../../output/csv.js";
import { jobList, limitedWarner, moveList, shortId } from "../../output/lists.js";
import { machineTable } from "../../output/machine-table.js";
import { FINDING, print, printJson, table, warn } from "../../output/terminal.js";
import type { Flags, Task } from "./task.js";
import { showTradeOff } from "./trade-off.js";

export async function present(task: Task, result: Rebalanced, flags: Flags): Promise<void> {
  const { name, jobs, options, unit, groups } = task;
  if (flags.tradeOff) await showTradeOff(task, result, flags.format);
  else {
    const problems = rebalanceProblems(result, unit);
    if (problems.length > 0) process.exitCode = FINDING;
    await showPlan(task, result, flags);
    problems.forEach(limitedWarner("--format json lists them all."));
  }
  if (flags.report === undefined) return;
  const { writeRebalanceReport } = await import("../../output/page.js");
  await writeRebalanceReport(flags.report, { jobs, options, result, unit, groups }, basename(name));
}

function showPlan(task: Task, result: Rebalanced, flags: Flags): Promise<void> {
  const { format } = flags;
  const { groups, unit } = task;
  if (format === "table") return print(planTable(task, result, flags));
  if (format === "csv") {
    return writeCsv(fleetCsv(jobsAfter(task, result), parseLayout(task.options).tiers, groups));
  }
  if (format === "json") {
    const { exact, withinTolerance, hasCapacities, unplaced, overCapacity, machines } = result;
    const moves = [...everyRow(movesOf(task, result), groups)];
    const placements = [...everyRow(result.placements, groups)];
    const outcome = { withinTolerance, hasCapacities, unplaced, overCapacity };
    return printJson({ ...exact, unit, ...outcome, machines, moves, placements });
  }
  const fresh = newJobs(task, result).length;
  if (fresh > 0) warn(`the moves leave out ${counted(fresh, "new job")}. --format csv places every job.`);
  return writeCsv(movesCsv(movesOf(task, result), groups, true));
}

function planTable(task: Task, result: Rebalanced, flags: Flags): string[] {
  const { options, unit } = task;
  const { budget, maxMoves } = options;
  const layout = parseLayout(options);
  const rows = result.machines.map((machine) => ({ ...machine, standings: [machine.before, machine.after] }));
  const fresh = newJobs(task, result);
  const facts = [
    ...rebalanceFacts(result, unit, (budget ?? maxMoves) !== undefined),
    ...unsolved(result),
    ...limitFacts(task),
    ...emptyFacts(task, flags),
    ...task.facts,
  ];
  return [
    ...machineTable(rows, layout, rebalanceGauge(result), unit),
    ...moveList(movesOf(task, result), unit, flags.state !== undefined && !flags.dryRun),
    ...jobList("New job", fresh, fresh.length, layout, unit),
    // Last, so that the verdict is still on the screen after a hundred machines.
    "",
    ...table(facts, "ll"),
  ];
}

function unsolved({ unplaced, overCapacity }: Rebalanced): string[][] {
  const ids = unplaced.map(({ id }) => shortId(id));
  return [
    ...(ids.length > 0 ? [["Stranded", `${counted(ids.length, "job")}: ${someOf(ids)}`]] : []),
    ...overCapacityFacts(overCapacity),
  ];
}

/** As they were understood, so that a size given for a share shows at a glance. */
function limitFacts({ options: { budget, maxMoves, minSize }, unit }: Task): string[][] {
  const show = (amount: Amount): string =>
    /%/.test(`${amount}`) ? `${amount} of the total` : showAmount(`${amount}`, unit);
  const limits = [
    ...(budget === undefined ? [] : [`a budget of ${show(budget)}`]),
    ...(maxMoves === undefined ? [] : [`at most ${counted(maxMoves, "optional move")}`]),
  ];
  return [
    ...(limits.length > 0 ? [["Limit", limits.join(", and ")]] : []),
    ...(minSize === undefined
      ? []
      : [["Sizes", `loads and totals count every job as at least ${show(minSize)}`]]),
  ];
}

function emptyFacts({ jobs }: Task, { minSize, state }: Flags): string[][] {
  const empty = jobs.filter(({ size, machine }) => size === "0" && machine !== undefined).length;
  if (empty < 2 || (minSize ?? state) !== undefined) return [];
  return [["Empty", `${counted(empty, "job")} have size 0; if they will grow, --min-size spreads them out`]];
}

/** With the sizes that the jobs really have, whatever --min-size counts them as. */
function movesOf({ jobs, options }: Task, { moves }: Rebalanced): readonly RebalanceMove[] {
  if (options.minSize === undefined) return moves;
  const sizes = new Map(jobs.map(({ id, size }) => [id, size]));
  return moves.map((move) => ({ ...move, size: sizes.get(move.id) as string }));
}

/** A job that found no room has no machine. */
function* jobsAfter({ jobs }: Task, { placements }: Rebalanced): Generator<Task["jobs"][number]> {
  let at = 0;
  for (const job of jobs) {
    const machine = placements[at]?.id === job.id ? placements[at++].machine : undefined;
    yield machine === job.machine ? job : { ...job, machine };
  }
}

function newJobs(task: Task, result: Rebalanced): Task["jobs"] {
  return [...jobsAfter(task, result)].filter(
    ({ machine }, at) => machine !== undefined && task.jobs[at].machine === undefined,
  );
}
