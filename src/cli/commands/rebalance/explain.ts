// --explain: for one job, which rules allow or forbid each machine.
import { counted } from "../../../model/count.js";
import { parseLayout } from "../../../model/layout.js";
import { explainer } from "../../../rebalance/explain.js";
import type { Verdict } from "../../../rebalance/result.js";
import { choicesInWords, copiesOf, fateOf, findJob, verdictInWords } from "../../../show/explanation.js";
import { jobNotes } from "../../../show/fleet-words.js";
import { someOf } from "../../../show/level-words.js";
import type { RebalanceReport } from "../../../show/rebalance-report.js";
import { labelled, shortId, showAmount } from "../../../show/words.js";
import { MOST_ROWS } from "../../output/lists.js";
import { MOST_MACHINES } from "../../output/machine-table.js";
import { print, printJson, table } from "../../output/terminal.js";
import { warningsField } from "../../output/warnings.js";

export function showExplanation(report: RebalanceReport, wanted: string, isJson: boolean): Promise<void> {
  const { jobs, options, result, unit } = report;
  const job = findJob(report, wanted);
  const { id, machine } = job;
  const zones = new Map(result.machines.map(({ name, zone }) => [name, zone]));
  const verdicts = explainer(
    jobs,
    options,
  )(id).map((verdict) => ({ ...verdict, zone: zones.get(verdict.machine) }));
  const copies = copiesOf(jobs, job).map(({ id, machine }) => ({
    id,
    machine,
    zone: zones.get(machine ?? ""),
  }));
  if (isJson) {
    const isIt = (item: { readonly id: string }): boolean => item.id === id;
    const [move, unplaced] = [result.moves.find(isIt), result.unplaced.find(isIt)];
    const placement = result.placements.find(isIt);
    return printJson({
      id,
      machine,
      after: placement?.machine,
      move,
      unplaced,
      copies,
      verdicts,
      ...warningsField(),
    });
  }
  const where = (name: string | undefined): string => {
    if (name === undefined) return "not placed yet";
    return `on ${shortId(name)}${zones.get(name) === undefined ? "" : ` in zone ${zones.get(name)}`}`;
  };
  const tiers = parseLayout({ machines: result.machines, tiers: options.tiers });
  const about = [
    shortId(id),
    `size ${showAmount(`${job.size}`, unit)}`,
    where(machine),
    ...jobNotes(job, tiers),
  ];
  const listed = copies.slice(0, MOST_ROWS).map((copy) => `${shortId(copy.id)}, ${where(copy.machine)}`);
  const more = copies.length > MOST_ROWS ? [`and ${copies.length - MOST_ROWS} more`] : [];
  const facts = [
    ["Job", about.join(", ")],
    ...labelled("Copies", [...listed, ...more]),
    ["Now", `as things stand, ${choicesInWords(verdicts)}`],
    ["Plan", fateOf(job, result)],
  ];
  const lines = verdicts.length > MOST_MACHINES ? countedTable(verdicts) : verdictTable(verdicts);
  return print([...lines, "", ...table(facts, "ll")]);
}

function verdictTable(verdicts: readonly (Verdict & { readonly zone: string | undefined })[]): string[] {
  const zoned = verdicts[0].zone === undefined ? [] : ["Zone"];
  const rows = verdicts.map((verdict) => [
    `  ${shortId(verdict.machine)}`,
    ...zoned.map(() => shortId(verdict.zone ?? "")),
    ...verdictInWords(verdict),
  ]);
  return table([["Machine", ...zoned, "Verdict", "Why"], ...rows], "llll");
}

/** Machines with the same verdict share a row. */
function countedTable(verdicts: readonly Verdict[]): string[] {
  const groups = new Map<string, { words: string[]; names: string[] }>();
  for (const verdict of verdicts) {
    const words = verdictInWords(verdict);
    const group = groups.get(words.join()) ?? { words, names: [] };
    group.names.push(shortId(verdict.machine));
    groups.set(words.join(), group);
  }
  const rows = [...groups.values()].map(({ words, names }) => [`  ${someOf(names, 2)}`, ...words]);
  return [
    ...table([["Machines", "Verdict", "Why"], ...rows], "lll"),
    `--format json has a verdict for each of the ${counted(verdicts.length, "machine")}.`,
  ];
}
