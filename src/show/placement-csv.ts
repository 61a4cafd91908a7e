// CSV that a spreadsheet shows as it is and never runs, and that the readers take back to the letter.

import type { Amount } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import { DEFAULT_MACHINES } from "../pair/options.js";
import type { Placement } from "../pair/scheduler.js";
import type { Groups } from "../read/reading.js";
import { useOf } from "./resources.js";

interface Moved {
  readonly id: string;
  readonly size: string;
  readonly from: string | number;
  readonly to: string | number;
  readonly required?: boolean | undefined;
  readonly wave?: number | undefined;
}

/** A pair's placement. Machines that the user has named get a column for the name. */
export function* placementCsv(
  placements: Iterable<Placement>,
  machines: readonly string[] = DEFAULT_MACHINES,
  groups?: Groups,
): Generator<string> {
  const named = machines.join() !== DEFAULT_MACHINES.join();
  const names = machines.map((name) => (named ? `,${cell(name)}` : ""));
  yield* csv(
    `id,size,grade,machine${named ? ",machine_name" : ""}`,
    placements,
    groups,
    ({ grade, machine }) => `${grade},${machine}${names[machine - 1]}`,
  );
}

/** A fleet's placement. A job that may use any of the `tiers` has an empty grade. A rule gets a column if any job has it. */
export function fleetCsv(
  placements: Iterable<StandingJob>,
  tiers: number,
  groups?: Groups,
): Generator<string> {
  const jobs = [...placements];
  const columns = ruleColumns(jobs);
  return csv(
    ["id,size,grade,machine,pinned", ...columns.map(([name]) => cell(name))].join(),
    jobs,
    groups,
    (job, isFirstRow) => {
      const { grade = tiers, machine = "", pinned } = job;
      let text = `${Number(grade) >= tiers ? "" : cell(String(grade))},${cell(machine)},${pinned ? "true" : ""}`;
      for (const [, textOf] of columns) text += `,${cell(textOf(job, isFirstRow))}`;
      return text;
    },
  );
}

type RuleColumn = readonly [name: string, textOf: (job: StandingJob, isFirstRow: boolean) => string];

const RULE_COLUMNS: readonly RuleColumn[] = [
  ["apart", ({ apart }) => apart ?? ""],
  ["spread", ({ spread }) => spread ?? ""],
  ["needs", ({ needs }) => needs?.join() ?? ""],
];

function ruleColumns(jobs: readonly StandingJob[]): RuleColumn[] {
  const resources = new Set<string>();
  for (const { uses } of jobs) if (uses) for (const name of Object.keys(uses)) resources.add(name);
  return [
    // What a group uses stands on its first row alone, so that its rows still add up to it.
    ...[...resources].map(
      (name): RuleColumn => [name, (job, isFirst) => `${isFirst ? useOf(job, name) : 0}`],
    ),
    ...RULE_COLUMNS.filter(([, textOf]) => jobs.some((job) => textOf(job, true) !== "")),
  ];
}

export function movesCsv(
  moves: Iterable<Moved>,
  groups?: Groups,
  marksRequired = false,
  hasWaves = false,
): Generator<string> {
  const optional = (required: string, wave: string | number): string =>
    `${marksRequired ? `,${required}` : ""}${hasWaves ? `,${wave}` : ""}`;
  return csv(
    `id,size,from,to${optional("required", "wave")}`,
    moves,
    groups,
    ({ from, to, required, wave = "" }) =>
      `${cell(`${from}`)},${cell(`${to}`)}${optional(required ? "true" : "", wave)}`,
  );
}

export function csvLine(cells: readonly (string | number)[]): string {
  return `${cells.map((value) => cell(String(value))).join()}\n`;
}

/** In place of a job that is a group, each of its rows, with the row's own id and size. */
export function* everyRow<Item extends { readonly id: string }>(
  items: Iterable<Item>,
  groups: Groups | undefined,
): Generator<Item & { readonly group?: string }> {
  for (const item of items) {
    const rows = groups?.get(item.id);
    if (!rows) yield item;
    else for (const { id, size } of rows) yield { ...item, id, size, group: item.id };
  }
}

/** A line for each item, which starts with its id and size and goes on with `rest`. */
function* csv<Item extends { readonly id: string; readonly size: Amount }>(
  header: string,
  items: Iterable<Item>,
  groups: Groups | undefined,
  rest: (item: Item, isFirstRow: boolean) => string,
): Generator<string> {
  yield groups ? `${header},group\n` : `${header}\n`;
  for (const item of items) {
    const rows = groups?.get(item.id);
    const end = groups ? `,${rows ? cell(item.id) : ""}\n` : "\n";
    for (const row of rows ?? [item])
      yield `${cell(row.id)},${row.size},${rest(item, !rows || row === rows[0])}${end}`;
  }
}

function cell(text: string): string {
  // A leading apostrophe makes a spreadsheet take a formula as text. Text that looks so already gets another.
  const inert = /^'*[=+\-@\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
