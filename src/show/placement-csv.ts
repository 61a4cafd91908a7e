// CSV that a spreadsheet shows as it is and never runs, and that the readers take back to the letter.

import type { Amount, Unit } from "../model/amount.js";
import type { StandingJob } from "../model/fleet.js";
import { DEFAULT_MACHINES } from "../pair/options.js";
import type { Placement } from "../pair/scheduler.js";
import { labelsCell } from "../read/columns/labels.js";
import type { Groups } from "../read/reading.js";
import type { RebalanceTask } from "./rebalance-report.js";

/** A job itself, or one of the rows that a group is made of. */
type Row = Pick<StandingJob, "id" | "size" | "uses">;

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
  units: RebalanceTask["units"] = {},
): Generator<string> {
  const jobs = [...placements];
  const columns = ruleColumns(jobs, units);
  return csv(
    ["id,size,grade,machine,pinned", ...columns.map(([name]) => cell(name))].join(),
    jobs,
    groups,
    (job, row) => {
      const { grade = tiers, machine = "", pinned } = job;
      let text = `${Number(grade) >= tiers ? "" : cell(String(grade))},${cell(machine)},${pinned ? "true" : ""}`;
      for (const [, textOf] of columns) text += `,${cell(textOf(job, row))}`;
      return text;
    },
  );
}

type RuleColumn = readonly [name: string, textOf: (job: StandingJob, row: Row) => string];

const RULE_COLUMNS: readonly RuleColumn[] = [
  ["apart", ({ apart }) => apart ?? ""],
  ["spread", ({ spread }) => spread ?? ""],
  ["needs", ({ needs }) => (needs ? labelsCell(needs) : "")],
];

function ruleColumns(jobs: readonly StandingJob[], units: NonNullable<RebalanceTask["units"]>): RuleColumn[] {
  const resources = new Set<string>();
  for (const { uses } of jobs) if (uses) for (const name of Object.keys(uses)) resources.add(name);
  const usesColumn = (name: string): RuleColumn => [
    `uses.${name}`,
    // With its unit, since a name such as mem_gb would otherwise be read as that.
    (_, { uses }) => (uses && Object.hasOwn(uses, name) ? withUnit(uses[name], units[name]) : ""),
  ];
  return [
    ...RULE_COLUMNS.filter(([, textOf]) => jobs.some((job) => textOf(job, job) !== "")),
    ...[...resources].map(usesColumn),
  ];
}

/** An exact amount with its unit, as the readers take it: "310GB", "1500B" or "2.5s". */
export function withUnit(amount: Amount, unit: Unit | undefined): string {
  if (unit !== "bytes") return `${amount}${unit === "seconds" ? "s" : ""}`;
  const [, digits = amount, zeros = ""] = /^(\d+?)((?:000){0,4})$/.exec(`${amount}`) ?? [];
  return `${digits}${["B", "kB", "MB", "GB", "TB"][zeros.length / 3]}`;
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

/** In place of a job that is a group, each of its rows, with the row's own id and amounts. */
export function* everyRow<Item extends { readonly id: string }>(
  items: Iterable<Item>,
  groups: Groups | undefined,
): Generator<Item & { readonly group?: string }> {
  for (const item of items) {
    const rows = groups?.get(item.id);
    if (!rows) yield item;
    else
      for (const { id, size, uses } of rows)
        yield { ...item, id, size, ...("uses" in item && { uses }), group: item.id };
  }
}

/** A line for each item, which starts with its id and size and goes on with `rest`. */
function* csv<Item extends { readonly id: string; readonly size: Amount }>(
  header: string,
  items: Iterable<Item>,
  groups: Groups | undefined,
  rest: (item: Item, row: Row) => string,
): Generator<string> {
  yield groups ? `${header},group\n` : `${header}\n`;
  for (const item of items) {
    const rows = groups?.get(item.id);
    const end = groups ? `,${rows ? cell(item.id) : ""}\n` : "\n";
    for (const row of rows ?? [item]) yield `${cell(row.id)},${row.size},${rest(item, row)}${end}`;
  }
}

function cell(text: string): string {
  // A leading apostrophe makes a spreadsheet take a formula as text. Text that looks so already gets another.
  const inert = /^'*[=+\-@\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
