import { formatAmount, parseAmount } from "../../../model/amount.js";
import { parseMachines } from "../../../pair/options.js";
import type { Placement } from "../../../pair/scheduler.js";
import { readAll } from "../../../read/open.js";
import { everyRow, placementCsv } from "../../../show/placement-csv.js";
import { showExactly } from "../../../show/words.js";
import type { InputFlags } from "../../flags/input.js";
import { hindsight } from "../../flags/promise.js";
import { settleUnit } from "../../flags/units.js";
import { describeInput, openInput } from "../../input/jobs.js";
import { bars } from "../../output/bars.js";
import { writeCsv } from "../../output/csv.js";
import { MOST_ROWS, placementList } from "../../output/lists.js";
import { print, printJson, table } from "../../output/terminal.js";
import { warningsField } from "../../output/warnings.js";

interface Flags extends InputFlags {
  readonly timeLimit: number;
  readonly machines?: string[];
  readonly format: string;
}

export async function runOptimum(file: string, flags: Flags): Promise<void> {
  const machines = parseMachines(flags.machines);
  const input = openInput(file, flags);
  const jobs = await readAll(input);
  const unit = settleUnit(flags, input.info.unit);
  const { exact, proven, placement } = await hindsight(jobs, flags.timeLimit);
  const placements = (flags.format === "table" ? jobs.slice(0, MOST_ROWS) : jobs).map(
    ({ id, size, grade }, at): Placement => ({
      id,
      size: formatAmount(parseAmount(size, "size")),
      grade,
      machine: placement[at],
    }),
  );
  const { groups } = input.info;
  if (flags.format === "csv") return writeCsv(placementCsv(placements, machines, groups));
  if (flags.format === "json") {
    return printJson({
      ...exact,
      proven,
      unit,
      placements: [...everyRow(placements, groups)],
      ...warningsField(),
    });
  }

  // Exact as well, so that it can go back in as a capacity.
  const show = (amount: string): string => showExactly(amount, unit);
  const result = proven
    ? [["Optimum", `${show(exact.makespan)}, proven`]]
    : [
        ["Best found", `${show(exact.makespan)}, not proven`],
        ["Lower bound", show(exact.lowerBound)],
      ];
  const restricted = jobs.filter(({ grade }) => grade === 1).length;
  await print([
    ...bars(exact.loads, { machines, unit }),
    "",
    ...table([...result, ...describeInput(file, input, jobs.length, restricted)], "ll"),
    ...placementList(placements, jobs.length, { machines, unit }),
  ]);
}
