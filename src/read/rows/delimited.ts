// Delimited or aligned text. The first lines are read under every delimiter, and the best reading wins.

import type { LineReader } from "../bytes/lines.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS } from "../reading.js";
import { Cells, NO_DELIMITER, prepareFor, SPACES } from "./cells.js";
import { duRows } from "./du.js";
import { findStart, noHeader, openTable, type Row, reportTitles, SCORES, type Start } from "./header.js";
import { isBlank, isComment, type Rows } from "./table.js";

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
  /** A du listing needs none. */
  #cells: Cells | undefined;
  #rows: Rows | undefined;

  constructor(readonly intake: Intake) {
    if (intake.reading.options.format === "du") this.#rows = duRows(intake);
  }

  line(text: string, line: number): void {
    if (!this.#rows) this.#gather(text, line);
    else if (!this.#cells) this.#rows.row(duCells(text), line);
    else {
      const cells = this.#cells.push(text, line);
      if (!cells) {
        if (this.#cells.isRunaway) throw this.#unclosed(this.#cells);
      } else if (this.#cells.fault) this.intake.reject(this.#cells.fault, this.#cells.line);
      else this.#rows.row(cells, this.#cells.line);
    }
  }

  end(): void {
    if (!this.#rows && this.#head.length > 0) this.#open(this.#bestLayout());
    if (this.#cells?.isOpen) throw this.#unclosed(this.#cells);
    this.#rows?.end?.();
  }

  #unclosed({ line }: Cells): Error {
    return this.intake.reading.error("a quote opens here and is never closed.", line);
  }

  #gather(text: string, line: number): void {
    const head = this.#head;
    // Comments at the top may run to any length. The last is kept, as it can be the header: "# id,size".
    if (head.length === 1 && isComment(head[0].text) && isComment(text)) head.pop();
    if (head.length === 0) {
      const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(text);
      if (declared) this.#delimiters = [declared[1], NO_DELIMITER];
      if (declared || /^[\s,;|]*$/.test(text)) return;
    }
    head.push({ text, line });
    const isFull = this.#head.length > READ_LIMITS.linesAboveHeader;
    // A header is nearly always first, and judging the lines afresh after each would cost more than it saves.
    if (!isFull && !this.intake.reading.live && this.#head.length > 1) return;
    const layout = this.#bestLayout();
    if (isFull || (layout && this.#isSettled(layout))) this.#open(layout);
  }

  #isSettled({ delimiter, rows, start }: Layout): boolean {
    const isTitleLike = delimiter === SPACES || isComment(rows[start.at].cells[0]);
    if (start.score >= SCORES.sure && !isTitleLike) return true;
    const firstJob = start.names ? start.at : start.at + 1;
    return this.intake.reading.live && rows.slice(firstJob).some(({ cells }) => cells.some(looksLikeSize));
  }

  #bestLayout(): Layout | undefined {
    let best: Layout | undefined;
    for (const delimiter of this.#delimiters) {
      const rows = this.#rowsUnder(delimiter);
      const start = findStart(rows, this.intake.reading);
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
    if (!layout) throw noHeader(this.intake, { cells: [first.text], line: first.line });
    const { delimiter, rows, start } = layout;
    const { options, info } = this.intake.reading;
    const head = this.#head.filter(({ line }) => line >= rows[start.at].line);
    const isListing = start.names?.join() === "size,id" && (delimiter === "\t" || delimiter === SPACES);
    const isDu = isListing && options.format === undefined;
    const points = delimiter === ";" ? "doubtful" : undefined;
    reportTitles(this.intake.reading, rows, start);
    this.#rows = isDu ? duRows(this.intake) : openTable(this.intake, rows, start, { points });
    // sacct quotes nothing, so a quote in a job's name is only a character.
    const hasQuoting = info.format !== "sacct" || delimiter !== "|" || head[0].text.includes('"');
    if (!isDu) this.#cells = new Cells(delimiter, hasQuoting);
    // The header goes through again, to be passed over as any repeat of it is.
    for (const { text, line } of head) this.line(text, line);
  }
}

function duCells(text: string): string[] {
  return /^\s*(\S+)\s+(.*)$/s.exec(text)?.slice(1) ?? [text];
}

function isPlausible({ delimiter, rows, start }: Layout, head: readonly Line[]): boolean {
  const { cells } = rows[start.at];
  if (delimiter === NO_DELIMITER) {
    // Without a header, lines like "1,5" or "1 200" could as well be an id and a size.
    const lines = head.map(({ text }) => text.trim());
    const hasTwoNumbers =
      start.names !== undefined && lines.some((text) => /^\d+[ \t]+\d[\d.\s]*$/.test(text));
    return !hasTwoNumbers && !lines.every((text) => /^(\d+,\d+)?$/.test(text));
  }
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
  if (layout.delimiter === SPACES) return gain > 0 && rival.delimiter === NO_DELIMITER;
  const width = ({ rows, start }: Layout): number => rows[start.at].cells.length;
  const line = ({ rows, start }: Layout): number => rows[start.at].line;
  // Without a known header, the reading that passes over fewer lines is the likelier.
  const earlier = layout.start.score < SCORES.header ? line(rival) - line(layout) : 0;
  return (gain || earlier || width(layout) - width(rival)) > 0;
}
