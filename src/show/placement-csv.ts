// CSV that a spreadsheet shows as it is and never runs, and that the readers take back to the letter.
import { DEFAULT_MACHINES } from "../pair/options.js";
import type { Placement } from "../pair/scheduler.js";
import type { Groups } from "../read/reading.js";

interface Placed {
  readonly id: string;
  readonly size: string;
  readonly grade?: number | string | undefined;
  readonly machine?: string | undefined;
  readonly pinned?: boolean | undefined;
}

interface Moved {
  readonly id: string;
  readonly size: string;
  readonly from: string | number;
  readonly to: string | number;
  readonly required?: boolean | undefined;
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

/** A fleet's placement. A job that may use any of the `tiers` has an empty grade. */
export function fleetCsv(placements: Iterable<Placed>, tiers: number, groups?: Groups): Generator<string> {
  return csv(
    "id,size,grade,machine,pinned",
    placements,
    groups,
    ({ grade = tiers, machine = "", pinned }) =>
      `${Number(grade) >= tiers ? "" : cell(String(grade))},${cell(machine)},${pinned ? "true" : ""}`,
  );
}

export function movesCsv(moves: Iterable<Moved>, groups?: Groups, marksRequired = false): Generator<string> {
  const mark = (text: string): string => (marksRequired ? `,${text}` : "");
  return csv(
    `id,size,from,to${mark("required")}`,
    moves,
    groups,
    ({ from, to, required }) => `${cell(`${from}`)},${cell(`${to}`)}${mark(required ? "true" : "")}`,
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
function* csv<Item extends { readonly id: string; readonly size: string }>(
  header: string,
  items: Iterable<Item>,
  groups: Groups | undefined,
  rest: (item: Item) => string,
): Generator<string> {
  yield groups ? `${header},group\n` : `${header}\n`;
  const rows: Iterable<Item & { readonly group?: string }> = groups ? everyRow(items, groups) : items;
  for (const row of rows) {
    yield `${cell(row.id)},${row.size},${rest(row)}${groups ? `,${cell(row.group ?? "")}` : ""}\n`;
  }
}

function cell(text: string): string {
  // A leading apostrophe makes a spreadsheet take a formula as text. Text that looks so already gets another.
  const inert = /^'*[=+\-@\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
