// --trade-off: how level each of several budgets gets the machines.

import { numeral } from "../../../model/count.js";
import type { TradeOffPoint } from "../../../rebalance/result.js";
import { tradeOff } from "../../../rebalance/trade-off.js";
import { idealInWords, levelPercent, showTimes } from "../../../show/level-words.js";
import { csvLine } from "../../../show/placement-csv.js";
import type { RebalanceReport } from "../../../show/rebalance-report.js";
import { measureOf, shortfallInWords } from "../../../show/resource-words.js";
import { makespanAt, type Resource } from "../../../show/resources.js";
import { labelled, percent, showAmount } from "../../../show/words.js";
import { bar } from "../../output/bars.js";
import { writeCsv } from "../../output/csv.js";
import { print, printJson, showProgress, table } from "../../output/terminal.js";
import { warningsField } from "../../output/warnings.js";
import type { Flags } from "./task.js";

export function showTradeOff(
  report: RebalanceReport,
  resources: readonly Resource[],
  format: Flags["format"],
): Promise<void> {
  showProgress("Trying several budgets");
  const points = tradeOff(report.jobs, report.options);
  if (format === "table") return print(pointTable(points, report, resources));
  if (format === "json") {
    const { total, lowerBound } = report.result.exact;
    const rows = points.map(({ exact, moveCount, makespans, worstRatio }) => ({
      ...exact,
      moveCount,
      makespans,
      worstRatio,
    }));
    return printJson({ total, lowerBound, unit: report.unit, tradeOff: rows, ...warningsField() });
  }
  const further = resources.slice(1).filter(({ levelled }) => levelled);
  const header = ["budget", "moved", "moves", "makespan", ...further.map(({ name }) => `makespan_${name}`)];
  const rows = points.map((point) => {
    const { budget, moved, makespan } = point.exact;
    return [budget, moved, point.moveCount, makespan, ...further.map((each) => makespanAt(point, each))];
  });
  return writeCsv([header, ...rows].map(csvLine));
}

function pointTable(
  points: readonly TradeOffPoint[],
  report: RebalanceReport,
  resources: readonly Resource[],
): string[] {
  const { result, unit, facts = [] } = report;
  const { total, lowerBound, hasCapacities } = result;
  const levelled = resources.filter((resource) => resource.levelled);
  const isSingle = levelled.length === 1;
  const [{ gauge }] = resources;
  const full = Math.max(gauge.whole, ...points.map(({ makespan }) => makespan));
  const levels = isSingle
    ? ["Fullest machine", hasCapacities ? "Full" : "Of share", "Times the ideal"]
    : [
        "",
        ...levelled.map((resource) => `${resource.name}, ${measureOf(resource)}`),
        "Worst, times its ideal",
      ];
  const rows = points.map((point) => {
    const { budget, moved, moveCount, makespan, worstRatio, exact } = point;
    return [
      // Rounded up, so that it is enough when it is given as --budget.
      `${Math.ceil((1000 * budget) / total - 1e-9) / 10 || 0}%`,
      showAmount(exact.moved, unit),
      percent(moved, total),
      numeral(moveCount),
      isSingle ? bar(makespan, full, hasCapacities ? 1 : undefined, 24) : "",
      ...levelled.map((resource) => levelPercent(makespanAt(point, resource), resource.gauge)),
      showTimes(worstRatio ?? (makespan / lowerBound || 1)),
    ];
  });
  const ideals = levelled.map(
    ({ name, lowerBound, gauge }) => `${levelPercent(lowerBound, gauge)} in ${name}`,
  );
  const short = resources.flatMap((resource) => shortfallInWords(resource, resources.length > 1));
  const ideal = isSingle
    ? [idealInWords(lowerBound, gauge)]
    : [`${ideals.join(", ")}: no placement gets the fullest machine lower`];
  const notes = [
    ...(isSingle ? [] : [["Levels", "each is that of the fullest machine"]]),
    ...(short.length > 0 ? labelled("No room", short) : labelled("Ideal", ideal)),
    ...(result.exact.required === "0"
      ? []
      : [
          [
            "Required",
            "what must leave a drained machine, or one that a rule forbids, is moved outside the budget",
          ],
        ]),
    ...facts,
    ["Next", "for one row's moves, give its --budget in place of --trade-off"],
  ];
  const header = ["Budget", "Moved", "", "Moves", ...levels];
  return [...table([header, ...rows], `rrrrl${"r".repeat(levels.length - 1)}`), "", ...table(notes, "ll")];
}
