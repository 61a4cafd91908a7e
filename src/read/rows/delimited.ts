// Delimited or aligned text. The first lines are read under every delimiter, and the best reading wins.
import type { LineReader } from "../bytes/lines.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS } from "../reading.js";
import { Aligned, BOX_EDGE } from "./aligned.js";
import { BOX, Cells, NO_DELIMITER, prepareFor, SPACES } from "./cells.js";
import {
  findStart,
  hasSize,
  noHeader,
  openTable,
  reportTitles,
  SCORES,
  type Start,
  type TextRow,
} from "./header.js";
import { areDu, duListing, isSurelyDu, type Listing, timesListing } from "./listings.js";
import { isBlank, isComment, isFooter, type Rows } from "./table.js";

interface Line {
  readonly text: string;
  readonly line: number;
}

interface Layout {
  readonly delimiter: string;
  readonly rows: TextRow[];
  readonly start: Start;
  readonly aligned?: Aligned;
}

export class DelimitedReader implements LineReader {
  readonly prepare = prepareFor;
  #delimiters = [BOX, "\t", ";", "|", ",", NO_DELIMITER, SPACES];
  /** The lines so far, until the table's start is known. */
  readonly #head: Line[] = [];
  #cells: Cells | undefined;
  #rows: Rows | undefined;
  /** In place of those two. */
  #listing: Listing | undefined;

  constructor(readonly intake: Intake) {
    if (intake.reading.options.format === "du") this.#listing = duListing(intake);
  }

  line(text: string, line: number): void {
    if (this.#listing) this.#listing(text, line);
    else if (!this.#rows || !this.#cells) this.#gather(text, line);
    else {
      const cells = this.#cells.push(text, line);
      if (!cells) {
        if (this.#cells.isRunaway) throw this.#unclosed(this.#cells);
      } else if (this.#cells.fault) this.intake.reject(this.#cells.fault, this.#cells.line);
      else this.#rows.row(cells, this.#cells.line);
    }
  }

  end(): void {
    if (!this.#rows && !this.#listing && this.#head.length > 0) this.#open(this.#bestLayout());
    if (this.#cells?.isOpen) throw this.#unclosed(this.#cells);
    this.#rows?.end?.();
  }

  #unclosed({ line }: Cells): Error {
    return this.intake.reading.error("a quote opens here and is never closed.", line);
  }

  #gather(text: string, line: number): void {
    const head = this.#head;
    const { live } = this.intake.reading;
    // Comments at the top may run to any length. The last is kept, as it can be the header: "# id,size".
    if (head.length === 1 && isComment(head[0].text) && isComment(text)) head.pop();
    if (head.length === 0) {
      const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(text);
      if (declared) this.#delimiters = [declared[1], NO_DELIMITER];
      if (declared || /^[\s,;|]*$/.test(text)) return;
    }
    head.push({ text, line });
    const isFull =
      head.length > READ_LIMITS.linesAboveHeader ||
      head.reduce((length, { text }) => length + text.length, 0) > READ_LIMITS.lineCharacters;
    // A header is nearly always first, and judging the lines afresh after each would cost more than it saves.
    if (!isFull && !live && head.length > 1) return;
    const layout = this.#bestLayout();
    const isListing = live && head.length === 1 && isSurelyDu(text);
    if (isFull || isListing || (layout && this.#isSettled(layout))) this.#open(layout);
  }

  #isSettled({ delimiter, rows, start }: Layout): boolean {
    const isTitleLike = delimiter === SPACES || isComment(rows[start.at].cells[0]);
    if (start.score >= SCORES.sure && !isTitleLike) return true;
    const firstJob = start.names ? start.at : start.at + 1;
    return this.intake.reading.live && rows.slice(firstJob).some(({ cells }) => hasSize(cells));
  }

  #bestLayout(): Layout | undefined {
    let best: Layout | undefined;
    for (const delimiter of this.#delimiters) {
      const layout = this.#layoutUnder(delimiter);
      if (layout && isPlausible(layout, this.#head) && (!best || isBetter(layout, best))) best = layout;
    }
    return best;
  }

  #layoutUnder(delimiter: string): Layout | undefined {
    const { reading } = this.intake;
    const occurs = ({ text }: Line): boolean =>
      delimiter === BOX ? BOX_EDGE.test(text) : text.includes(delimiter);
    if (delimiter !== NO_DELIMITER && !this.#head.some(occurs)) return undefined;
    const words = rowsOf(this.#head, new Cells(delimiter));
    const first = findStart(words, reading);
    if (!first || first.names || delimiter !== SPACES)
      return first && { delimiter, rows: words, start: first };
    // The words have shown which line is the header, and the lines under it show which words are one name.
    const lines = this.#head.filter(({ text, line }) => line >= words[first.at].line && !isBlank(text));
    const [header, ...rest] = lines.map(({ text }) => text);
    const aligned = new Aligned(
      header,
      rest.filter((text) => !isFooter(text) && !isComment(text) && text !== header),
    );
    const rows = rowsOf(lines, new Cells(delimiter, false, aligned));
    const score = Math.max(first.score, findStart(rows.slice(0, 1), reading)?.score ?? 0);
    return {
      delimiter,
      rows: [...words.slice(0, first.at), ...rows],
      start: { at: first.at, score },
      aligned,
    };
  }

  #open(layout: Layout | undefined): void {
    const [first] = this.#head;
    this.#listing = this.#listingFor(layout);
    if (!this.#listing) {
      if (!layout) throw noHeader(this.intake.reading, { cells: [first.text], line: first.line });
      this.#openTable(layout);
    }
    const start = layout && (!this.#listing || isDu(layout)) ? layout.rows[layout.start.at].line : 0;
    // The header goes through again, to be passed over as any repeat of it is.
    for (const { text, line } of this.#head) if (line >= start) this.line(text, line);
  }

  #openTable({ delimiter, rows, start, aligned }: Layout): void {
    const { reading } = this.intake;
    reportTitles(reading, rows, start);
    this.#rows = openTable(this.intake, rows, start, { points: delimiter === ";" ? "doubtful" : undefined });
    const header = this.#head.find(({ line }) => line === rows[start.at].line);
    // sacct quotes nothing, so a quote in a job's name is only a character.
    const hasQuoting = reading.info.format !== "sacct" || delimiter !== "|" || header?.text.includes('"');
    this.#cells = new Cells(delimiter, hasQuoting, aligned);
  }

  #listingFor(layout: Layout | undefined): Listing | undefined {
    const { intake } = this;
    const { delimiter = NO_DELIMITER, rows = [], start } = layout ?? {};
    const isGuessing = intake.reading.options.format === undefined;
    if (isGuessing && layout && isDu(layout)) {
      reportTitles(intake.reading, rows, layout.start);
      return duListing(intake);
    }
    // A path may hold a delimiter or a word such as "size", but hardly so that all lines make a table.
    const isTable =
      delimiter !== NO_DELIMITER &&
      rows.slice(start?.at).every(({ cells }, _, [header]) => cells.length === header.cells.length);
    const lines = this.#head.map(({ text }) => text).filter((text) => !isBlank(text) && !isComment(text));
    if (isTable || lines.length === 0) return undefined;
    return isGuessing && areDu(lines) ? duListing(intake) : timesListing(lines, intake);
  }
}

function rowsOf(lines: readonly Line[], splitter: Cells): TextRow[] {
  return lines.flatMap(({ text, line }) => {
    const cells = splitter.push(text, line);
    return cells && !cells.every(isBlank) ? [{ cells, line: splitter.line }] : [];
  });
}

function isDu({ delimiter, start }: Layout): boolean {
  return start.names?.join() === "size,id" && (delimiter === "\t" || delimiter === SPACES);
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
  if (cells.length < 2 || next?.length !== cells.length) return false;
  const isTable = !start.names && rows.slice(start.at).every((row) => row.cells.length === cells.length);
  return isTable || hasSize(next) || next.some((cell) => cell.startsWith("--"));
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
