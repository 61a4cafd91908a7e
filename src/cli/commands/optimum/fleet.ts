import { type FleetOptimum, fleetOptimum } from "../../../fleet/optimum.js";
import { formatAmount, parseSum, type Unit } from "../../../model/amount.js";
import { quote } from "../../../model/errors.js";
import type { StandingJob } from "../../../model/fleet.js";
import { fraction } from "../../../model/fraction.js";
import { type Layout, parseLayout } from "../../../model/layout.js";
import { fullestInWords, gaugeOf, highest, idealInWords, someOf } from "../../../show/level-words.js";
import { everyRow, fleetCsv } from "../../../show/placement-csv.js";
import { nearest, showExactly } from "../../../show/words.js";
import { checkRows } from "../../input/check-rows.js";
import { type FleetFlags, fitFleet, requireFleet, settleFleetUnit } from "../../input/fleet.js";
import { describeInput, readPlacementInput } from "../../input/jobs.js";
import { writeCsv } from "../../output/csv.js";
import { jobList } from "../../output/lists.js";
import { type MachineRow, machineTable } from "../../output/machine-table.js";
import { FINDING, print, printJson, showProgress, table, warn } from "../../output/terminal.js";
import { caution, noteWarning, warningsField } from "../../output/warnings.js";

interface Flags extends FleetFlags {
  readonly timeLimit: number;
  readonly format: string;
}

export async function runOptimum(file: string, flags: Flags): Promise<void> {
  const given = await requireFleet(flags);
  const placement = await readPlacementInput(file, flags, given);
  const { jobs: rows, ...info } = placement;
  const rules = [
    info.columns.apart,
    info.columns.spread,
    info.columns.needs,
    ...(info.resources ?? []).map(({ column }) => column),
  ];
  for (const column of rules.filter((name) => name !== undefined)) {
    noteWarning(
      `optimum cannot honour column ${quote(column)}, and ignores it. Use rebalance, or add --ignore ${column}.`,
    );
  }
  const stated = await fitFleet(flags, given, placement);
  const { machines, tiers } = stated;
  const layout = parseLayout(stated);
  const unit = settleFleetUnit(flags, info.unit, stated);
  const jobs = rows.map(({ uses, apart, spread, needs, ...job }) =>
    job.pinned ? job : { ...job, machine: undefined },
  );
  const restricted = checkRows(file, jobs, layout);
  if (rows.some(({ machine, pinned }) => machine !== undefined && !pinned)) {
    caution(
      `optimum places the jobs afresh. To start from where they are, use tierfit rebalance; if not, add --ignore ${info.columns.machine}.`,
    );
  }
  showProgress(`Looking for the optimum, for up to ${flags.timeLimit}s`);
  const best = fleetOptimum(jobs, { machines, tiers, timeLimit: flags.timeLimit });
  const { exact, proven, overCapacity } = best;
  warnOf(best);

  const placed = jobs.map(({ line: _, ...job }, at) => ({ ...job, machine: best.placement[at] }));
  if (flags.format === "csv") return writeCsv(fleetCsv(placed, layout.tiers, info.groups));
  if (flags.format === "json") {
    const placements = [...everyRow(placed, info.groups)];
    return printJson({
      ...exact,
      proven,
      unit,
      machines: best.machines,
      overCapacity,
      placements,
      ...warningsField(),
    });
  }
  await print(
    optimumTable(best, placed, layout, unit, describeInput(file, { info }, jobs.length, restricted)),
  );
}

function warnOf({ proven, overCapacity, lowerBound }: FleetOptimum): void {
  if (!proven) warn("the optimum is not proven. A longer --time-limit may settle it.");
  if (overCapacity.length === 0) return;
  process.exitCode = FINDING;
  const verdict = lowerBound > 1 ? "No placement fits." : "No placement that fits was found.";
  warn(`this placement overfills ${someOf(overCapacity)}. ${verdict}`);
}

function optimumTable(
  best: FleetOptimum,
  placed: readonly StandingJob[],
  layout: Layout,
  unit: Unit | undefined,
  read: readonly string[][],
): string[] {
  const { makespan, lowerBound, exact, proven } = best;
  const rows = machineRows(best, layout);
  const weights = rows.map(({ weight }) => weight);
  const total = best.loads.reduce((sum, load) => sum + load);
  const gauge = gaugeOf(layout.machines[0].capacity !== undefined, total, weights);
  const { name, standings } = highest(rows, ({ standings }) => nearest(standings[0].level));
  const load = `${showExactly(standings[0].load, unit)} on the fullest machine`;
  const facts = [
    proven ? ["Optimum", `${load}, proven`] : ["Best found", `${load}, not proven`],
    ...(makespan > 0 ? [["", fullestInWords(name, makespan, lowerBound, gauge)]] : []),
    ...(exact.makespan === exact.lowerBound ? [] : [["Ideal", idealInWords(lowerBound, gauge)]]),
  ];
  return [
    ...machineTable(rows, layout, gauge, unit),
    "",
    ...table([...facts, ...read], "ll"),
    ...jobList("Job", placed, placed.length, layout, unit),
  ];
}

function machineRows({ placement, exact }: FleetOptimum, { machines }: Layout): MachineRow[] {
  const counts = new Map<string, number>();
  for (const name of placement) counts.set(name, (counts.get(name) ?? 0) + 1);
  return machines.map(({ name, tier, capacity, weight = capacity as string }, at) => {
    const [load, share] = [exact.loads[at], weight].map((amount) => parseSum(amount, "amount"));
    const level = fraction(load.numerator * share.denominator, load.denominator * share.numerator);
    const standing = { load: exact.loads[at], level: formatAmount(level), jobs: counts.get(name) ?? 0 };
    return { name, tier, weight, standings: [standing] };
  });
}
