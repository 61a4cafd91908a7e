// Tables for the eye: aligned with spaces, or drawn with boxes.

interface Span {
  readonly start: number;
  readonly end: number;
}

/** A word, or words that are surely one cell: "1.8 TiB", "754MiB / 7.6GiB", and df's "Mounted on". */
const PART = /[\d.,]*\d (?:[kKMGTP]i?B|B|bytes|ms|s|min|h)(?!\S)|\S+/.source;
const TOKEN = new RegExp(`Mounted on\\b|[KMG]B blocks\\b|(?:${PART})(?: / (?:${PART}))?`, "g");
const RULED = /^ *--+( +-+)+ *$/;

export const BOX_EDGE = /[│┃║┆┌┬┐┏┳┓└┴┘]/;
const OUTER_EDGE = /^\s*(?:\d+\. ?)?[│┃║┌┏└]/;
const BOX_RULE = /^[\s\u2500-\u257f]*$/;

/** ClickHouse writes the names into the top of the box, and a row's number and a comment outside it. */
export function boxedCells(text: string): string[] {
  if (BOX_RULE.test(text)) return [""];
  const cells = text.split(BOX_EDGE).map((cell) => cell.replace(/^[─━]+|(?<![─━])[─━]+$/g, "").trim());
  return OUTER_EDGE.test(text) && cells.length > 2 ? cells.slice(1, -1) : cells;
}

export function wordsIn(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** Cuts rows into the columns of a header, though a name or a cell may hold spaces, and a cell may be empty. */
export class Aligned {
  readonly #header: string;
  readonly #columns: readonly Span[];
  /** A line of dashes under the header shows where the columns are. */
  readonly #isRuled: boolean;
  /** Otherwise single spaces separate the cells, wherever those fall. */
  readonly #isAligned: boolean;

  /** `lines` are the first under the header. */
  constructor(header: string, lines: readonly string[]) {
    this.#header = header;
    this.#isRuled = RULED.test(lines[0] ?? "");
    const rows = lines.map(tokensIn);
    this.#columns = this.#isRuled ? rows[0] : columnsOf(header, rows);
    const whole = rows.filter((row) => row.length === this.#columns.length);
    const fitting = whole.filter((row) => row.every((token, at) => overlaps(token, this.#columns[at])));
    this.#isAligned =
      whole.length > 0
        ? 2 * fitting.length > whole.length
        : [header, ...lines].some((text) => /\S {2,}\S/.test(text));
  }

  cells(text: string): string[] {
    const columns = this.#columns;
    // A cell that overflows its column shifts the rest, and then only the spaces tell them apart.
    if (this.#isRuled && columns.every(({ start }) => (text[start - 1] ?? " ") === " ")) {
      return columns.map(({ start }, at) => text.slice(start, columns[at + 1]?.start));
    }
    if (text === this.#header && !this.#isRuled)
      return columns.map(({ start, end }) => text.slice(start, end));
    const words = wordsIn(text);
    // df gives a long device name a line of its own.
    if (words.length === 1 && this.#header.startsWith("Filesystem ")) return [""];
    const mayLackOne = this.#isAligned && columns.some((column) => isBlankAt(text, column));
    if (words.length === columns.length && !mayLackOne) return words;
    const tokens = tokensIn(text);
    const isWhole = words.length === columns.length || tokens.length === columns.length;
    const placed = this.#isAligned && (mayLackOne || !isWhole) ? place(tokens, columns) : undefined;
    const isFlush = (cell: Span | undefined, at: number): boolean =>
      !cell || cell.start === columns[at].start || cell.end === columns[at].end;
    const spans = placed && (!isWhole || placed.every(isFlush)) ? placed : tokens;
    if (spans === tokens && words.length === columns.length) return words;
    return spans.map((span) => (span ? text.slice(span.start, span.end) : ""));
  }
}

function tokensIn(text: string): Span[] {
  return Array.from(text.matchAll(TOKEN), ({ index, 0: token }) => ({
    start: index,
    end: index + token.length,
  }));
}

function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

function isBlankAt(text: string, { start, end }: Span): boolean {
  for (let at = start; at < end; at++) if (text.charCodeAt(at) > 32) return false;
  return true;
}

/** The header's words, joined where a single space is part of a name, as in "RAW USE". */
function columnsOf(header: string, rows: readonly Span[][]): Span[] {
  const words = tokensIn(header);
  const wideGaps = (spans: readonly Span[]): number =>
    spans.filter(({ start }, at) => at > 0 && start - spans[at - 1].end > 1).length;
  const isRegular =
    words.length > MOST_WORDS || 2 * rows.filter((row) => row.length === words.length).length >= rows.length;
  const isWidelySpaced = wideGaps(words) > 0 && rows.every((row) => wideGaps(row) === wideGaps(words));
  const isOneName = (first: Span, second: Span): boolean => {
    const name = header.slice(first.start, second.end);
    if (isRegular || second.start - first.end > 1) return false;
    if (isWidelySpaced) return true;
    let [joined, separate] = [0, 0];
    for (const row of rows) {
      const [left, right] = [first, second].map((word) => row.filter((token) => overlaps(token, word)));
      if (left.some((token) => token.end > first.end) || right.some((token) => token.start < second.start))
        joined++;
      else if (left.length > 0 && right.length > 0) separate++;
    }
    // Under one of them is nothing at all: a short value, or a column that is empty.
    return joined > separate || (separate === 0 && !/[._]/.test(name));
  };
  const columns: Span[] = [];
  for (const [at, word] of words.entries()) {
    const start = at > 0 && isOneName(words[at - 1], word) ? (columns.pop() as Span).start : word.start;
    columns.push({ start, end: word.end });
  }
  return columns;
}

/** No table for the eye is wider, and each word is compared with all that is under the header. */
const MOST_WORDS = 200;

/** The cell under each name. Undefined if a word is under two. */
function place(tokens: readonly Span[], columns: readonly Span[]): (Span | undefined)[] | undefined {
  const cells: (Span | undefined)[] = columns.map(() => undefined);
  let next = 0;
  let last = { at: 0, end: -2 };
  for (const token of tokens) {
    while (next < columns.length && columns[next].end <= token.start) next++;
    const [before, under, after] = [columns[next - 1], columns[next], columns[next + 1]];
    if (after && overlaps(token, after)) return undefined;
    let at = next;
    if (!under || !overlaps(token, under)) {
      const isNearerBefore = !under || (before && token.start - before.end < under.start - token.end);
      at = token.start - last.end === 1 ? last.at : Math.max(last.at, isNearerBefore ? next - 1 : next);
    }
    cells[at] = { start: cells[at]?.start ?? token.start, end: token.end };
    last = { at, end: token.end };
  }
  return cells;
}
