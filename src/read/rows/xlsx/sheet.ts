// The cells of one worksheet, as they show in Excel.
import { Unreadable } from "../../columns/row.js";
import type { TextRow } from "../header.js";
import { isBlank } from "../table.js";
import { dateOrDuration, type NumberStyle } from "./numbers.js";
import { type Attributes, unescaped, walk } from "./xml.js";

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  styleAt(index: number): NumberStyle;
  /** Whether the workbook says that its formulas are yet to be calculated. */
  readonly isStale: boolean;
  /** Counts cells towards the limit. */
  countCells(count: number): void;
}

export interface SheetRow extends TextRow {
  /** By column. Such a cell's text is only for show. */
  faults?: Map<number, Unreadable>;
  /** By column, how a number shows if it is a name. */
  labels?: Map<number, string>;
}

const MOST_COLUMNS = 16_384;

/** The rows that are not blank, in batches. Cells beyond `width` are left out. */
export function* rowsOf(part: Uint8Array, shared: Shared, width = MOST_COLUMNS): Generator<SheetRow[]> {
  const rows: SheetRow[] = [];
  let row: SheetRow = { cells: [], line: 0 };
  let cell: Attributes = {};
  let column = -1;
  let [saved, inline] = ["", ""];
  let hasFormula = false;
  let calculated: Set<string> | undefined;

  function isPlaceholder(value: string): boolean {
    // A formula that gives empty text is marked as text.
    if (value === "") return cell.t !== "str" && cell.t !== "inlineStr";
    if (!shared.isStale || Number(value) !== 0 || (cell.t ?? "n") !== "n") return false;
    calculated ??= calculatedColumns(part);
    return !calculated.has(lettersOf(cell));
  }

  function closeCell(): void {
    // Some writers save a cell's text both ways.
    const value = cell.t === "inlineStr" ? inline || saved : saved || inline;
    const isUnsaved = hasFormula && isPlaceholder(value);
    const text = isUnsaved ? "=" : textOf(cell, value, shared);
    if (column >= width || isBlank(text)) return;
    shared.countCells(Math.max(0, column + 1 - row.cells.length));
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = text;
    const label = (cell.t ?? "n") === "n" && !isUnsaved && shared.styleAt(Number(cell.s ?? 0)).label?.(value);
    if (label) row.labels = (row.labels ?? new Map()).set(column, label);
    if (!isUnsaved && cell.t !== "e") return;
    const fault = isUnsaved
      ? "is a formula with no saved value. Open the workbook in a spreadsheet program and save it."
      : `is the error ${text.replace(/[^\w#/!?]/g, "").slice(0, 20)}. Correct its formula.`;
    row.faults ??= new Map();
    row.faults.set(column, new Unreadable(fault));
  }

  const steps = walk(part, {
    open(element, attributes) {
      if (element === "row") {
        row = { cells: [], line: Number(attributes.r) || row.line + 1 };
        column = -1;
      } else if (element === "c") {
        [cell, saved, inline, hasFormula] = [attributes, "", "", false];
        column = attributes.r ? columnOf(attributes.r) : column + 1;
      } else if (element === "f") hasFormula = true;
    },
    text(text, element) {
      if (element === "v") saved += text;
      else inline += text;
    },
    close(element) {
      if (element === "c") closeCell();
      else if (element === "row" && row.cells.length > 0) rows.push(row);
    },
  });
  for (const _ of steps) yield rows.splice(0);
}

/** A program that cannot calculate saves 0 for every formula. Any other result shows that a column's are real. */
function calculatedColumns(part: Uint8Array): Set<string> {
  const columns = new Set<string>();
  let cell: Attributes = {};
  let hasFormula = false;
  const steps = walk(part, {
    open(element, attributes) {
      if (element === "c") [cell, hasFormula] = [attributes, false];
      else if (element === "f") hasFormula = true;
    },
    text(text) {
      if (hasFormula && Number(text) !== 0) columns.add(lettersOf(cell));
    },
    close() {},
  });
  Array.from(steps);
  return columns;
}

function lettersOf({ r = "" }: Attributes): string {
  return r.replace(/\d+/, "");
}

function textOf({ t: type = "n", s: style = "0" }: Attributes, value: string, shared: Shared): string {
  if (value === "") return "";
  if (type === "b") return String(value === "1" || value === "true");
  if (type === "n") return shared.styleAt(Number(style)).value(value);
  if (type === "d") return dateOrDuration(value);
  if (type !== "s") return unescaped(value);
  const text = shared.strings[Number(value)];
  if (text === undefined) throw new Error("a cell's text is missing");
  return text;
}

/** From 0, for a reference such as "AB12". */
function columnOf(reference: string): number {
  const [letters] = /^[A-Z]{1,3}(?![A-Z])/.exec(reference) ?? [];
  if (!letters) throw new Error("a cell has no place");
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return column - 1;
}

interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** A merged cell's value is saved in its first corner alone. */
export class Merges {
  /** Those still to come, the next one last. */
  readonly #ranges: Range[];
  /** By column, the latest range and the row that has its value. */
  readonly #active: [Range, SheetRow][] = [];

  constructor(
    part: Uint8Array,
    readonly shared: Shared,
  ) {
    // They are listed after the rows, but needed before.
    let tail = "";
    for (
      let length = 1 << 12;
      !tail.includes("sheetData") && length < 4 * part.length + (1 << 13);
      length *= 4
    ) {
      tail = new TextDecoder().decode(part.subarray(-length));
    }
    const ranges = tail.matchAll(/mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)/g);
    this.#ranges = Array.from(ranges, ([, left, top, right, bottom]) => ({
      top: Number(top),
      bottom: Number(bottom),
      left: columnOf(left),
      right: columnOf(right),
    })).sort((a, b) => b.top - a.top);
  }

  /** Gives a row the values of the cells that reach into it. Returns whether one came from a row above. */
  fill(row: SheetRow): boolean {
    const { cells, line } = row;
    while ((this.#ranges.at(-1)?.top ?? Number.POSITIVE_INFINITY) <= line) {
      const range = this.#ranges.pop() as Range;
      const end = range.top === line ? Math.min(range.right + 1, cells.length) : 0;
      this.shared.countCells(Math.max(0, end - range.left));
      for (let column = range.left; column < end; column++) this.#active[column] = [range, row];
    }
    let isFromAbove = false;
    for (const [column, active] of this.#active.entries()) {
      if (!active || active[0].bottom < line || cells[column] !== "") continue;
      const [{ left }, first] = active;
      cells[column] = first.cells[left];
      const label = first.labels?.get(left);
      if (label) row.labels = (row.labels ?? new Map()).set(column, label);
      const fault = first.faults?.get(left);
      if (fault) row.faults = (row.faults ?? new Map()).set(column, fault);
      isFromAbove ||= first !== row && cells[column] !== "";
    }
    return isFromAbove;
  }
}
