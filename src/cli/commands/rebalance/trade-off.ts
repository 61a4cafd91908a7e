// --trade-off: how level each of several budgets gets the machines.

import { numeral } from "../../../model/count.js";
import type { Rebalanced, TradeOffPoint } from "../../../rebalance/result.js";
import { tradeOff } from "../../../rebalance/trade-off.js";
import { idealInWords, levelPercent, showTimes } from "../../../show/level-words.js";
import { csvLine } from "../../../show/placement-csv.js";
import { rebalanceGauge } from "../../../show/rebalance-words.js";
import { percent, showAmount } from "../../../show/words.js";
import { bar } from "../../output/bars.js";
import { writeCsv } from "../../output/csv.js";
import { print, printJson, showProgress, table } from "../../output/terminal.js";
import type { Flags, Task } from "./task.js";

export function showTradeOff(task: Task, result: Rebalanced, format: Flags["format"]): Promise<void> {
  showProgress("Trying several budgets");
  const points = tradeOff(task.jobs, task.options);
  if (format === "table") return print(pointTable(points, task, result));
  const rows = points.map(({ exact, moveCount }) => ({ ...exact, moveCount }));
  const { total, lowerBound } = result.exact;
  if (format === "json") return printJson({ total, lowerBound, unit: task.unit, tradeOff: rows });
  const cells = rows.map(({ budget, moved, moveCount, makespan }) => [budget, moved, moveCount, makespan]);
  return writeCsv([["budget", "moved", "moves", "makespan"], ...cells].map(csvLine));
}

function pointTable(points: readonly TradeOffPoint[], { unit, facts }: Task, result: Rebalanced): string[] {
  const { total, lowerBound, hasCapacities } = result;
  const gauge = rebalanceGauge(result);
  const full = Math.max(gauge.whole, ...points.map(({ makespan }) => makespan));
  const header = ["Budget", "Moved", "", "Moves", "Fullest machine", hasCapacities ? "Full" : "Of share"];
  const rows = points.map(({ budget, moved, moveCount, makespan, exact }) => [
    // Rounded up, so that it is enough when it is given as --budget.
    `${Math.ceil((1000 * budget) / total - 1e-9) / 10 || 0}%`,
    showAmount(exact.moved, unit),
    percent(moved, total),
    numeral(moveCount),
    bar(makespan, full, hasCapacities ? 1 : undefined, 24),
    levelPercent(makespan, gauge),
    showTimes(makespan / lowerBound || 1),
  ]);
  const notes = [
    ["Ideal", idealInWords(lowerBound, gauge)],
    ...(result.exact.required === "0"
      ? []
      : [["Required", "what must leave a drained or forbidden machine is moved outside the budget"]]),
    ...facts,
    ["Next", "for one row's moves, give its --budget in place of --trade-off"],
  ];
  return [...table([[...header, "Times the ideal"], ...rows], "rrrrlrr"), "", ...table(notes, "ll")];
}
