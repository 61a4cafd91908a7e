import { counted } from "../../model/count.js";
import type { Columns, Dialect, Unreadable } from "../columns/row.js";
import { type Intake, isTotal } from "../jobs/intake.js";

type Faults = ReadonlyMap<number, Unreadable>;

/** Takes the rows under a header. */
export interface Rows {
  /** `faults` are the cells that could not be read, by position. */
  row(cells: string[], line: number, faults?: Faults): void;
  end?(): void;
}

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** "#12" is more likely an id. */
export function isComment(text: string): boolean {
  return /^#+(\s|$)/.test(text);
}

/** How many cells there are, less the blank ones at the end. */
export function widthOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** tierfit's own CSV keeps ids to the letter, but for an apostrophe that disarms a formula. */
const OWN_HEADER =
  /^id,size,grade,machine(,machine_name|,pinned)?(,apart)?(,spread)?(,needs)?(,uses\.[^,]+)*(,group)?$/;

/** How psql, sqlcmd, mysql, ClickHouse, sqlplus, DuckDB and Ceph end a table. */
const FOOTER =
  /^(\(\d+ +rows?( +affected)?\)|\d+ +rows? +(in set\b.*|selected\.?|\d+ columns?)|MIN\/MAX +VAR:.*)$/;
/** DuckDB gives each column's type under its name. */
const TYPE = /^(varchar|u?int\d+|double|float|boolean|decimal\(.*\)|date|timestamp.*)$/;

export function isFooter(text: string): boolean {
  return FOOTER.test(text.trim());
}

export function isRuled(text: string): boolean {
  return /^[-=+|:\s]+$/.test(text) && /---|===/.test(text);
}

/** Rows whose cells stand under named columns. */
export class Table implements Rows {
  readonly columns: Columns;
  readonly #names: string[];
  readonly #isOwn: boolean;

  constructor(
    readonly intake: Intake,
    header: readonly string[],
    line: number | undefined,
    dialect: Dialect = {},
  ) {
    const names = header.map((name) => name.trim());
    this.#names = names.slice(0, widthOf(names));
    this.#isOwn = OWN_HEADER.test(names.join());
    try {
      this.columns = intake.chooser.forTable(this.#names, { ...dialect, isOwn: this.#isOwn });
    } catch (error) {
      throw intake.reading.locate(error, line);
    }
  }

  row(cells: string[], line: number, faults?: Faults): void {
    const size = cells[this.columns.size] ?? "";
    // Nearly every row has the right width and a size that starts with a digit.
    if (
      cells.length !== this.#names.length ||
      !(size >= "0" && size < ":") ||
      size === this.#names[this.columns.size]
    ) {
      if (/^-+(\+-+)+$/.test(cells[0])) this.intake.chooser.amounts.isPsql = true;
      if (this.#isFiller(cells) || !this.#fits(cells, line)) return;
    }
    if (!this.#isOwn) for (const at of this.columns.id) cells[at] &&= cells[at].trim();
    const texts = this.#isOwn ? cells.map(rearmed) : cells;
    this.intake.add(this.columns, faults ? texts.map((text, at) => faults.get(at) ?? text) : texts, line);
  }

  /** A blank row, a comment, a ruled line, a count of rows, or the header again, as in files that were joined. */
  #isFiller(cells: readonly string[]): boolean {
    const text = cells.join("").trim();
    if (text === "" || text === "\x1a" || isRuled(text)) return true;
    if (isFooter(cells.join(" ")) || (cells.length > 1 && cells.every((cell) => TYPE.test(cell))))
      return true;
    if (isComment(cells[0]) && cells.length < Math.max(2, this.#names.length)) return true;
    return this.#names.every((name, at) => name === cells[at]?.trim());
  }

  #fits(cells: readonly string[], line: number): boolean {
    const width = this.#names.length;
    const { size, at } = this.columns;
    // An event has only the cells that it needs.
    const mayStop = cells.length > (at.event ?? width) || (cells.length > size && isTotal(cells[0].trim()));
    const isShort = cells.length < width && !mayStop;
    if (!isShort && cells.slice(width).every(isBlank)) return true;
    const fix = isShort ? "Fill in what is missing" : "Put quotes round a cell that holds the delimiter";
    this.intake.reject(`the row has ${counted(cells.length, "cell")}, not ${width}. ${fix}.`, line);
    return false;
  }
}

function rearmed(cell: string): string {
  return cell[0] === "'" ? cell.replace(/^'(?='*[=+\-@\t\n])/, "") : cell;
}
