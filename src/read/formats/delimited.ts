// Delimited or aligned text. The first lines are read under every delimiter, and the best reading wins.
import { findStart, noHeader, openTable, type Row, SCORES, type Start } from "../header.js";
import type { Jobs } from "../jobs.js";
import type { LineReader } from "../lines.js";
import { READ_LIMITS } from "../reading.js";
import { looksLikeSize } from "../sizes.js";
import { isBlank, type Rows } from "../table.js";
import { Cells, NO_DELIMITER, prepareFor, SPACES } from "./cells.js";
import { duRows } from "./du.js";

interface Line {
  readonly text: string;
  readonly line: number;
}

interface Layout {
  readonly delimiter: string;
  readonly rows: Row[];
  readonly start: Start;
}

export class DelimitedReader implements LineReader {
  readonly prepare = prepareFor;
  #delimiters = ["\t", ";", "|", ",", NO_DELIMITER, SPACES];
  /** The lines so far, until the table's start is known. */
  readonly #head: Line[] = [];
  #cells: Cells | undefined;
  #rows: Rows | undefined;
  #isDu: boolean;

  constructor(readonly jobs: Jobs) {
    this.#isDu = jobs.reading.options.format === "du";
    if (this.#isDu) this.#rows = duRows(jobs);
  }

  line(text: string, line: number): void {
    if (!this.#rows) this.#gather(text, line);
    else if (!this.#cells) this.#rows.row(duCells(text), line);
    else {
      const cells = this.#cells.push(text, line);
      if (!cells) {
        if (this.#cells.isRunaway) throw this.#unclosed(this.#cells);
      } else if (this.#cells.fault) this.jobs.reject(this.#cells.fault, this.#cells.line);
      else this.#rows.row(cells, this.#cells.line);
    }
  }

  end(): void {
    if (!this.#rows && this.#head.length > 0) this.#open(this.#bestLayout());
    if (this.#cells?.isOpen) throw this.#unclosed(this.#cells);
    this.#rows?.end?.();
  }

  #unclosed({ line }: Cells): Error {
    return this.jobs.reading.error("a quote opens here and is never closed.", line);
  }

  #gather(text: string, line: number): void {
    if (/^[\s,;|]*$/.test(text)) return;
    const declared = this.#head.length === 0 && /^"?sep=(.)"?[\s,;]*$/i.exec(text);
    if (declared) {
      this.#delimiters = [declared[1], NO_DELIMITER];
      return;
    }
    // Comments may run to any length, but one of them can be the header: "# id,size".
    if (text[0] === "#" && this.#head.at(-1)?.text[0] === "#") this.#head.pop();
    this.#head.push({ text, line });
    const isFull = this.#head.length > READ_LIMITS.linesAboveHeader;
    // A header is nearly always first, and judging the lines afresh after each would cost more than it saves.
    if (!isFull && !this.jobs.reading.live && this.#head.length > 1) return;
    const layout = this.#bestLayout();
    if (isFull || (layout && this.#isSettled(layout))) this.#open(layout);
  }

  #isSettled({ delimiter, rows, start }: Layout): boolean {
    const isTitleLike = delimiter === SPACES || rows[start.at].cells[0].startsWith("#");
    if (start.score >= SCORES.sure && !isTitleLike) return true;
    const firstJob = start.names ? start.at : start.at + 1;
    return this.jobs.reading.live && rows.slice(firstJob).some(({ cells }) => cells.some(looksLikeSize));
  }

  #bestLayout(): Layout | undefined {
    let best: Layout | undefined;
    for (const delimiter of this.#delimiters) {
      const rows = this.#rowsUnder(delimiter);
      const start = findStart(rows, this.jobs.reading.options);
      const layout = start && { delimiter, rows, start };
      if (layout && isPlausible(layout, this.#head) && (!best || isBetter(layout, best))) best = layout;
    }
    return best;
  }

  #rowsUnder(delimiter: string): Row[] {
    if (delimiter !== NO_DELIMITER && !this.#head.some(({ text }) => text.includes(delimiter))) return [];
    const splitter = new Cells(delimiter);
    return this.#head.flatMap(({ text, line }) => {
      const cells = splitter.push(text, line);
      return cells && !cells.every(isBlank) ? [{ cells, line: splitter.line }] : [];
    });
  }

  #open(layout: Layout | undefined): void {
    const [first] = this.#head;
    if (!layout) throw noHeader(this.jobs, { cells: [first.text], line: first.line });
    const { delimiter, rows, start } = layout;
    const isListing = start.names?.join() === "size,id" && (delimiter === "\t" || delimiter === SPACES);
    this.#isDu = isListing && this.jobs.reading.options.format === undefined;
    const points = delimiter === ";" ? "doubtful" : undefined;
    this.#rows = openTable(this.jobs, rows, start, { points }, this.#isDu);
    this.#cells = this.#isDu ? undefined : new Cells(delimiter);
    const head = this.#head.filter(({ line }) => line >= rows[start.at].line);
    // The header goes through again, to be passed over as any repeat of it is.
    for (const { text, line } of head) this.line(text, line);
  }
}

function duCells(text: string): string[] {
  return /^\s*(\S+)\s+(.*)$/s.exec(text)?.slice(1) ?? [text];
}

function isPlausible({ delimiter, rows, start }: Layout, head: readonly Line[]): boolean {
  const { cells } = rows[start.at];
  // Every line like "1,5" could as well be an id and a size.
  if (delimiter === NO_DELIMITER) return !head.every(({ text }) => /^\d+,\d+$/.test(text.trim()));
  if (delimiter !== SPACES) return cells.length > 1;
  // Prose has spaces too, so the words must line up with those of a next row, or read like a du listing.
  if (start.names?.[0] === "size") return cells.length > 1 && /^[\d.,]+[KMGTP]$/.test(cells[0]);
  const next = rows[start.at + 1]?.cells;
  const linesUp =
    next?.length === cells.length && next.some((cell) => looksLikeSize(cell) || /^--/.test(cell));
  return cells.length > 1 && linesUp;
}

function isBetter(layout: Layout, rival: Layout): boolean {
  const gain = layout.start.score - rival.start.score;
  // Spaces are a last resort: "Job name,Run time" and "1 h" have them too.
  if (layout.delimiter === SPACES) return gain > 0 && rival.start.score < SCORES.header && isStray(rival);
  const width = ({ rows, start }: Layout): number => rows[start.at].cells.length;
  return gain > 0 || (gain === 0 && width(layout) > width(rival));
}

/** Whether a reading passes over lines to reach its start. */
function isStray({ start }: Layout): boolean {
  return start.at > 0;
}
