import { counted } from "../../model/count.js";
import { type Dialect, isTotal, type Jobs } from "../jobs/jobs.js";

/** Takes the rows under a header. */
export interface Rows {
  row(cells: string[], line: number): void;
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

/** Rows whose cells stand under named columns. */
export class Table implements Rows {
  readonly id: number;
  readonly size: number;
  readonly #grade: number;
  readonly #names: string[];
  /** tierfit's own CSV keeps ids to the letter, but for an apostrophe that disarms a formula. */
  readonly #isPlacement: boolean;

  constructor(
    readonly jobs: Jobs,
    header: readonly string[],
    line: number | undefined,
    dialect: Dialect = {},
  ) {
    const names = header.map((name) => name.trim());
    this.#names = names.slice(0, widthOf(names));
    this.#isPlacement = /^id,size,grade,machine(,machine_name)?$/.test(names.join());
    try {
      ({ id: this.id, size: this.size } = jobs.chooseColumns(this.#names, dialect));
      this.#grade = jobs.grades.chooseColumn(this.#names);
      jobs.grades.requireColumn(this.#names);
    } catch (error) {
      throw jobs.reading.locate(error, line);
    }
  }

  row(cells: string[], line: number): void {
    const size = cells[this.size]?.trim() ?? "";
    // Nearly every row has the right width and a size that starts with a digit.
    if (cells.length !== this.#names.length || !(size >= "0" && size < ":")) {
      if (this.#isFiller(cells) || !this.#fits(cells, line)) return;
    }
    const id = this.id < 0 ? undefined : this.#idOf(cells[this.id] ?? "");
    const grade = this.#grade < 0 ? "" : (cells[this.#grade] ?? "").trim();
    this.jobs.add(id, size, grade, line, id || cells[0].trim());
  }

  #idOf(cell: string): string {
    return this.#isPlacement ? cell.replace(/^'(?='*[=+\-@\t\n])/, "") : cell.trim();
  }

  /** A blank row, a comment, a ruled line, or the header again, as in files that were joined. */
  #isFiller(cells: readonly string[]): boolean {
    const text = cells.join("").trim();
    if (text === "" || text === "\x1a" || (/^[-=+|:\s]+$/.test(text) && /---|===/.test(text))) return true;
    if (isComment(cells[0]) && cells.length < Math.max(2, this.#names.length)) return true;
    return this.#names.every((name, at) => name === cells[at]?.trim());
  }

  #fits(cells: readonly string[], line: number): boolean {
    const width = this.#names.length;
    const isShort = cells.length < width && !(cells.length > this.size && isTotal(cells[0].trim()));
    if (!isShort && cells.slice(width).every(isBlank)) return true;
    const mend = isShort ? "Fill in what is missing" : "Put quotes round a cell that holds the delimiter";
    this.jobs.reject(`the row has ${counted(cells.length, "cell")}, not ${width}. ${mend}.`, line);
    return false;
  }
}
