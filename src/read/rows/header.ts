// Where a table starts: under which header, or with which row when it has none.
import { counted } from "../../model/count.js";
import { quote } from "../../model/errors.js";
import { mayCount } from "../columns/jobs.js";
import { candidates, measureOfColumn } from "../columns/names.js";
import type { Dialect } from "../columns/row.js";
import { looksLikeSize } from "../columns/sizes.js";
import { toolOf } from "../columns/tools.js";
import type { Intake } from "../jobs/intake.js";
import type { Reading } from "../reading.js";
import { isSacctHeader, noticingSteps, sacctRows } from "./sacct.js";
import { isBlank, isComment, isRuled, type Rows, Table, widthOf } from "./table.js";

/** A row before its columns have roles. */
export interface TextRow {
  readonly cells: string[];
  readonly line: number;
}

/** How sure a start is. A header with a size earns one more for each of an id and a grade. */
export const SCORES = { loneSizes: 1, unknownColumns: 2, header: 3, sure: 4 } as const;

export interface Start {
  /** The position of the header, or else of the first job. */
  readonly at: number;
  readonly score: number;
  /** Stands in for a header that is missing. */
  readonly names?: string[];
  /** The row that the names were judged by, if not the first. */
  readonly shownBy?: TextRow;
}

/** The likeliest start among the first rows of a table, none of which is blank. */
export function findStart(rows: readonly TextRow[], reading: Reading): Start | undefined {
  let best: Start | undefined;
  for (const [at, { cells }] of rows.entries()) {
    const score = headerScore(cells, reading);
    const isWider = score === best?.score && filled(cells) > filled(rows[best.at].cells);
    if (score > (best?.score ?? 0) || isWider) best = { at, score };
  }
  if (best) return best;

  const at = rows.findIndex(({ cells }) => !isComment(cells[0]) && hasSize(cells));
  if (at < 0) return reading.subject === "machines" ? listOfNames(rows) : withoutSizes(rows, reading);
  const above = rows.slice(0, at).filter(({ cells }) => !isComment(cells[0]));
  const header = above.findLast(({ cells }) => filled(cells) > 1);
  if (header) return { at: rows.indexOf(header), score: SCORES.unknownColumns };
  // Two numbers, as for a folder named 2023, leave it to a later row to show which is the size.
  const telling = rows
    .slice(at)
    .find(({ cells }) => widthOf(cells) !== 2 || !cells.slice(0, 2).every(looksLikeSize));
  const shown = telling && widthOf(telling.cells) === 2 ? telling : rows[at];
  const names = !telling && areDuSizes(rows.slice(at)) ? ["size", "id"] : namesFor(shown.cells, reading);
  // What starts with a digit is a bad job rather than a title.
  if (!names || above.some(({ cells }) => /^\s*\d/.test(cells[0]))) return undefined;
  const score = names.length > 1 ? SCORES.unknownColumns : SCORES.loneSizes;
  return { at, names, score, ...(shown !== rows[at] && { shownBy: shown }) };
}

/** A table that only says where jobs are is worth an error about its columns. */
function withoutSizes(rows: readonly TextRow[], reading: Reading): Start | undefined {
  const at = rows.findIndex(({ cells }) => {
    const names = judged(cells).map((cell) => cell.trim());
    return (["id", "machine"] as const).every((role) => candidates(names, role, reading).length > 0);
  });
  return at < 0 ? undefined : { at, score: SCORES.unknownColumns };
}

/** A file of machines may be no more than their names, one a line. */
function listOfNames(rows: readonly TextRow[]): Start | undefined {
  const isName = ({ cells }: TextRow): boolean => cells.length === 1 && /^\s*[^\s,;|]+\s*$/.test(cells[0]);
  const at = rows.findIndex(isName);
  if (at < 0 || !rows.every((row) => isName(row) || isComment(row.cells[0]))) return undefined;
  return { at, names: ["name"], score: SCORES.loneSizes };
}

/** What du -h prints, though each folder's name is a number too. */
function areDuSizes(rows: readonly TextRow[]): boolean {
  const count = (at: number): number =>
    rows.filter(({ cells }) => /^\s*[\d.,]+[BKMGTP]\s*$/.test(cells[at])).length;
  return count(0) > count(1) && rows.every(({ cells }) => /^\s*(\d{1,3}|[\d.,]+[BKMGTP])\s*$/.test(cells[0]));
}

/** A row may have a million cells, and is judged many times over. Its first show what it is. */
function judged(cells: readonly string[]): string[] {
  return cells.slice(0, 1000);
}

export function hasSize(cells: readonly string[]): boolean {
  return judged(cells).some(looksLikeSize);
}

function filled(cells: readonly string[]): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

function headerScore(cells: readonly string[], reading: Reading): number {
  const names = judged(cells).map((cell) => cell.trim());
  const [size = sizeless(names, reading)] = candidates(names, "size", reading);
  const tool = toolOf(names, reading.subject);
  if (tool?.size || tool?.id) return SCORES.sure;
  if (size === undefined) return isSacctHeader(names) ? SCORES.sure : 0;
  const others = (["id", "grade"] as const).filter((role) =>
    candidates(names, role, reading).some((at) => at !== size),
  );
  // Neither a title, "Jobs by size", nor a job that happens to be named "time".
  const isTitle = filled(names) === 1 && /[,;|\t]|\S \S+ \S/.test(names[size]) && !reading.wanted.size;
  if (isTitle || (others.length === 0 && names.some(looksLikeSize))) return 0;
  return SCORES.header + others.length;
}

/** Events, machines and jobs that are counted can do without a size, and then another column shows the header. */
function sizeless(names: readonly string[], reading: Reading): number | undefined {
  if (reading.subject === "events") return candidates(names, "event", reading)[0];
  if (mayCount(reading))
    return candidates(names, "machine", reading)[0] ?? candidates(names, "id", reading)[0];
  if (reading.subject !== "machines") return undefined;
  // "node-h" is a machine, not a column of hours.
  const columns = (["id", "grade"] as const).flatMap((role) => candidates(names, role, reading));
  return columns.find((at) => !measureOfColumn(names[at]));
}

/** The columns of a row without a header, where its shape leaves no doubt. */
function namesFor(cells: readonly string[], { subject }: Reading): string[] | undefined {
  const width = widthOf(cells);
  const [first, second] = cells.slice(0, 2).map(looksLikeSize);
  if (width === 1) return ["size"];
  if (width === 2 && first !== second) return second ? ["id", "size"] : ["size", "id"];
  if (width === 3 && subject !== "machines" && second && /^\s*[12]\s*$/.test(cells[2]))
    return ["id", "size", "grade"];
  return undefined;
}

/** First lines of listings that cannot be read, each with the way to one that can. */
const LISTINGS: [RegExp, string][] = [
  [/^total \S+$|^[-dl][-rwxsStT]{9}/, "In place of ls -l, use du -s * or find . -type f -printf '%s %p\\n'."],
  [
    /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d +\d|^ +PRE /,
    "For aws s3 ls --recursive, cut off the dates with cut -c20-, and add --input-format du.",
  ],
  [/^\d+\t\d+$/, "Add a header such as id,size, or --input-format du if the sizes come first."],
];

export function noHeader(reading: Reading, { cells, line }: TextRow): Error {
  const doubt = `${quote(cells.join(" ").trim())} does not show which is which`;
  const [size] = reading.wanted.size ?? [];
  if (reading.subject === "machines") {
    return reading.error(`there is no header, and ${doubt}. Add one such as name,tier,capacity.`, line);
  }
  // Without a header there is no column for --size to choose, so that is no advice to give.
  const lack = size === undefined ? "a size column" : `the column ${quote(size)}`;
  const [, advice = "Give a table with a header such as id,size,grade."] =
    LISTINGS.find(([pattern]) => pattern.test(cells.join(" "))) ?? [];
  return reading.error(`no header names ${lack}, and ${doubt}. ${advice}`, line);
}

export function reportTitles(reading: Reading, rows: readonly TextRow[], start: Start): void {
  if (start.shownBy) {
    const which = start.names?.[0] === "size" ? "first" : "second";
    reading.notice(
      `there is no header, and this line suggests that the ${which} column is the size.`,
      start.shownBy.line,
    );
  }
  const titles = rows
    .slice(0, start.at)
    .filter(({ cells }) => !isComment(cells[0]) && !isRuled(cells.join("")));
  if (titles.length === 0) return;
  const [{ cells, line }] = titles;
  const text = quote(cells.join(" ").trim());
  // Above a header, only a line with a number may have been meant as a job.
  const mayBeJob = start.names !== undefined || titles.some(({ cells }) => hasSize(cells));
  reading[mayBeJob ? "notice" : "remark"](
    `ignored ${counted(titles.length, "line")} above the table, starting ${text}.`,
    line,
  );
}

/** Sets up the table that `start` found among `rows`. */
export function openTable(intake: Intake, rows: readonly TextRow[], start: Start, dialect: Dialect): Rows {
  const { cells, line } = rows[start.at];
  const names = start.names ?? cells.map((cell) => cell.trim());
  const { format } = intake.reading.options;
  if (format === "sacct" || (format === undefined && isSacctHeader(names)))
    return sacctRows(intake, names, line);
  const table = new Table(intake, names, line, dialect);
  return format === undefined ? noticingSteps(table, names) : table;
}
