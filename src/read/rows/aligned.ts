// Tables for the eye: aligned with spaces, or drawn with boxes.

interface Span {
  readonly start: number;
  readonly end: number;
}

/** A word, or words that are surely one cell: "1.8 TiB", "754MiB / 7.6GiB", and df's "Mounted on". */
const PART = /[\d.,]*\d (?:[kKMGTP]i?B|B|bytes|ms|s|min|h)(?!\S)|\S+/.source;
const TOKEN = new RegExp(`Mounted on\\b|[KMG]B blocks\\b|(?:${PART})(?: / (?:${PART}))?`, "g");
/** No table for the eye is wider, and each word is compared with all that is under the header. */
const MOST_WORDS = 200;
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

/** As `text.trim().split(/\s+/)`, in half the time. */
export function wordsIn(text: string): string[] {
  const words: string[] = [];
  for (let start = 0, at = 0; at <= text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 32 && (code < 127 || /\S/.test(text[at]))) continue;
    if (at > start) words.push(text.slice(start, at));
    start = at + 1;
  }
  return words.length > 0 ? words : [""];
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
    const words = tokensIn(header);
    const isPadded = words.length <= MOST_WORDS && [header, ...lines].some((text) => /\S {2}|^ /.test(text));
    const all = isPadded ? lines.map(tokensIn) : [];
    // A row that overflows says nothing of where the columns are.
    const blocks = joinedWhere(words, () => true);
    const rows = all.filter((row) => place(row, blocks));
    const gutters = blocks.slice(1).map((block, at) => gutterBetween(blocks[at], block, rows));
    // A table that is typed by hand has a word for each name, wherever it falls.
    const isUnder = (row: Span[]): boolean =>
      row.every((token, at) => at < words.length && overlaps(token, words[at])) ||
      (blocks.length > 1 &&
        Boolean(place(row, blocks)?.every((cell, at) => cell && isFlush(cell, blocks[at]))));
    const under = rows.filter(isUnder);
    const isTyped =
      2 * under.length <= all.length &&
      lines.every((text) => wordsIn(text).length === wordsIn(header).length);
    this.#isAligned = isPadded && !isTyped && 2 * rows.length > all.length && !gutters.includes(0);
    if (this.#isRuled) this.#columns = tokensIn(lines[0]);
    else this.#columns = this.#isAligned ? namesIn(header, blocks, rows, gutters) : words;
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
    const mayLackOne =
      this.#isAligned && columns.some((column) => isBlankAt(text, column)) && /\S {2,}\S|^ {2}/.test(text);
    if (words.length === columns.length && !mayLackOne) return words;
    const tokens = tokensIn(text);
    const isWhole = words.length === columns.length || tokens.length === columns.length;
    const placed = this.#isAligned && (mayLackOne || !isWhole) ? place(tokens, columns) : undefined;
    const isTidy = (cell: Span | undefined, at: number): boolean =>
      !cell || (isFlush(cell, columns[at]) && !text.slice(cell.start, cell.end).includes("  "));
    const spans = placed && (!isWhole || placed.every(isTidy)) ? placed : tokens;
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

function isFlush(a: Span, b: Span): boolean {
  return a.start === b.start || a.end === b.end;
}

function isBlankAt(text: string, { start, end }: Span): boolean {
  for (let at = start; at < end; at++) if (text.charCodeAt(at) > 32) return false;
  return true;
}

/** The words, of which those that are a single space apart are joined if `isOneName` says so. */
function joinedWhere(words: readonly Span[], isOneName: (first: Span, second: Span) => boolean): Span[] {
  const names: Span[] = [];
  for (const [at, word] of words.entries()) {
    const isJoined = at > 0 && word.start - words[at - 1].end === 1 && isOneName(words[at - 1], word);
    names.push({ start: isJoined ? (names.pop() as Span).start : word.start, end: word.end });
  }
  return names;
}

/** How many spaces in a row, up to two, run down the whole table between two names. */
function gutterBetween(left: Span, right: Span, rows: readonly Span[][]): number {
  const gap = { start: left.end, end: right.start };
  const inGap = rows
    .flatMap((row) => row.filter((token) => overlaps(token, gap)))
    .sort((a, b) => a.start - b.start);
  let [widest, from] = [0, gap.start];
  for (const { start, end } of [...inGap, { start: gap.end, end: gap.end }]) {
    widest = Math.max(widest, start - from);
    from = Math.max(from, end);
  }
  return Math.min(widest, 2);
}

/** A single space parts "shard prirep", but is inside "RAW USE". The cells beneath tell which. */
function namesIn(
  header: string,
  blocks: readonly Span[],
  rows: readonly Span[][],
  gutters: number[],
): Span[] {
  const words = tokensIn(header);
  const blockOf = (span: Span): number => blocks.findLastIndex(({ start }) => start < span.end);
  const hasOneForEach = (row: readonly Span[]): boolean =>
    row.length === words.length && row.every((token, at) => blockOf(token) === blockOf(words[at]));
  if (rows.every(hasOneForEach)) return words;

  const countAt = (first: Span, second: Span): { across: number; apart: number } => {
    const across = rows.filter((row) => row.some(({ start, end }) => start <= first.end && end > first.end));
    const hasBoth = (row: Span[]): boolean =>
      [first, second].every((word) => row.some((token) => overlaps(token, word)));
    return {
      across: across.length,
      apart: rows.filter((row) => !across.includes(row) && hasBoth(row)).length,
    };
  };
  const isSurelyGap = (first: Span, second: Span): boolean => {
    const { across, apart } = countAt(first, second);
    return second.start - first.end === 1 && across === 0 && 2 * apart > rows.length;
  };
  const hasNarrowGaps =
    gutters.length === 0 ||
    gutters.includes(1) ||
    words.slice(1).some((word, at) => isSurelyGap(words[at], word));
  return joinedWhere(words, (first, second) => {
    const { across, apart } = countAt(first, second);
    // With nothing under one of them, it is a short value's long name, or else a column that is empty.
    const isWordy = apart === 0 && !/[._]/.test(header.slice(first.start, second.end));
    return !hasNarrowGaps || across > apart || isWordy;
  });
}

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
