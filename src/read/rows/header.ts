// Where a table starts: under which header, or with which row when it has none.
import { counted } from "../../model/count.js";
import { quote } from "../../model/errors.js";
import { candidates } from "../columns/names.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Dialect, Jobs } from "../jobs/jobs.js";
import type { Reading, ReadOptions } from "../reading.js";
import { isSacctHeader, sacctRows } from "./sacct.js";
import { isBlank, isComment, type Rows, Table, widthOf } from "./table.js";

export interface Row {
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
}

/** The likeliest start among the first rows of a table, none of which is blank. */
export function findStart(rows: readonly Row[], options: ReadOptions): Start | undefined {
  let best: Start | undefined;
  for (const [at, { cells }] of rows.entries()) {
    const score = headerScore(cells, options);
    const isWider = score === best?.score && filled(cells) > filled(rows[best.at].cells);
    if (score > (best?.score ?? 0) || isWider) best = { at, score };
  }
  if (best) return best;

  const at = rows.findIndex(({ cells }) => !isComment(cells[0]) && cells.some(looksLikeSize));
  if (at < 0) return undefined;
  const above = rows.slice(0, at).filter(({ cells }) => !isComment(cells[0]));
  const header = above.findLast(({ cells }) => filled(cells) > 1);
  if (header) return { at: rows.indexOf(header), score: SCORES.unknownColumns };
  const names = namesFor(rows[at].cells);
  // What starts with a digit is a bad job rather than a title.
  if (!names || above.some(({ cells }) => /^\s*\d/.test(cells[0]))) return undefined;
  return { at, names, score: names.length > 1 ? SCORES.unknownColumns : SCORES.loneSizes };
}

function filled(cells: readonly string[]): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

function headerScore(cells: readonly string[], options: ReadOptions): number {
  const names = cells.map((cell) => cell.trim());
  const [size] = candidates(names, "size", options);
  if (size === undefined) return isSacctHeader(names) ? SCORES.sure : 0;
  const others = (["id", "grade"] as const).filter((role) =>
    candidates(names, role, options).some((at) => at !== size),
  );
  // Neither a title, "Jobs by size", nor a job that happens to be named "time".
  const isTitle = filled(names) === 1 && /[,;|\t]|\S \S+ \S/.test(names[size]) && options.size === undefined;
  if (isTitle || (others.length === 0 && names.some(looksLikeSize))) return 0;
  return SCORES.header + others.length;
}

/** The columns of a row without a header, where its shape leaves no doubt. */
function namesFor(cells: readonly string[]): string[] | undefined {
  const width = widthOf(cells);
  const [first, second] = cells.map(looksLikeSize);
  if (width === 1) return ["size"];
  if (width === 2 && first !== second) return second ? ["id", "size"] : ["size", "id"];
  if (width === 3 && second && /^\s*[12]\s*$/.test(cells[2])) return ["id", "size", "grade"];
  return undefined;
}

export function noHeader(jobs: Jobs, { cells, line }: Row): Error {
  const message = `no header names a size column, and ${quote(cells.join(" "))} does not show which is which.`;
  return jobs.reading.error(`${message} Add a header such as id,size,grade, or choose with --size.`, line);
}

export function reportTitles(reading: Reading, rows: readonly Row[], start: Start): void {
  const titles = rows.slice(0, start.at).filter(({ cells }) => !isComment(cells[0]));
  if (titles.length === 0) return;
  const [{ cells, line }] = titles;
  const text = quote(cells.join(" ").trim());
  reading.notice(`ignored ${counted(titles.length, "line")} above the table, starting ${text}.`, line);
}

/** Sets up the table that `start` found among `rows`. */
export function openTable(jobs: Jobs, rows: readonly Row[], start: Start, dialect: Dialect): Rows {
  const { cells, line } = rows[start.at];
  const names = start.names ?? cells.map((cell) => cell.trim());
  const { format } = jobs.reading.options;
  if (format === "sacct" || (format === undefined && isSacctHeader(names)))
    return sacctRows(jobs, names, line);
  return new Table(jobs, names, line, dialect);
}
