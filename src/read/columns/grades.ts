import { InputError, quote } from "../../model/errors.js";
import type { Grade } from "../../pair/job.js";
import type { Reading } from "../reading.js";
import { columnsNamed, findColumn, isYesNo, noSuchColumn } from "./names.js";
import type { Measure } from "./quantity.js";
import { type CellTest, isYes, parseRule, type Rule } from "./rule.js";

/** Finds the column that decides a job's grade, be it a grade column or a rule's, and reads its cells. */
export class Grades {
  readonly #rule: Rule | undefined;
  #test: CellTest | undefined;
  /** Whether the column holds grades, rather than yes or no. */
  #hasTiers: boolean | undefined;
  #anyRestricted = false;

  constructor(readonly reading: Reading) {
    const { grade, restrict } = reading.options;
    if (restrict === undefined) return;
    if (grade !== undefined)
      throw new InputError("--grade and --restrict both set the grade. Give one of them.");
    this.#rule = parseRule(restrict, (message) => reading.noticeOnce(message));
    reading.info.graded = true;
  }

  /** The position of the deciding column among `names`, or -1. Records with other fields may ask again. */
  chooseColumn(names: readonly string[], measureAt: (position: number) => Measure | undefined): number {
    const { options, info } = this.reading;
    const rule = this.#rule;
    if (!rule) {
      const at = findColumn(names, "grade", this.reading);
      if (at < 0) return at;
      this.#hasTiers ??= !isYesNo(names[at]);
      this.#test ??= gradeTest(names[at]);
      info.columns.grade ??= names[at];
      info.graded = true;
      return at;
    }
    info.columns.grade = options.restrict;
    // "id" and "size" also mean whichever columns have those roles.
    const role = rule.column === "id" || rule.column === "size" ? info.columns[rule.column] : undefined;
    const [at = -1] = [rule.column, role ?? rule.column].flatMap((name) => columnsNamed(names, name));
    if (at >= 0) this.#test ??= rule.testFor(names[at], measureAt(at));
    const [ignored = at] = columnsNamed(names, "grade");
    if (ignored !== at) this.reading.remark(`--restrict takes the place of column ${quote(names[ignored])}.`);
    return at;
  }

  /** Throws if an option names a column that was never found. */
  requireColumn(names: readonly string[]): void {
    if (this.#test) return;
    const { wanted, subject } = this.reading;
    if (this.#rule) throw noSuchColumn(names, this.#rule.column, "--restrict");
    if (wanted.grade)
      throw noSuchColumn(names, wanted.grade[0], subject === "machines" ? "--fleet-column tier" : "--grade");
  }

  read(cell: string, line: number): Grade {
    const test = this.#test ?? this.#testForNow(line);
    if (!test) return 2;
    const restricted = test(cell, line);
    if (restricted === undefined) {
      this.reading.noticeOnce(
        "nothing says the job's grade, so it is ordinary, as are others like it.",
        line,
      );
    }
    if (restricted) this.#anyRestricted = true;
    return restricted ? 1 : 2;
  }

  /** A fleet's grade: a tier's number or name, or undefined for any machine. */
  readTier(cell: string, line: number): number | string | undefined {
    const { options } = this.reading;
    if (!this.#rule && this.#hasTiers) return parseTier(cell, options.tiers, "grade");
    return this.read(cell, line) === 1 ? 1 : undefined;
  }

  end(): void {
    if (!this.#rule || this.#anyRestricted) return;
    this.reading.notice(`--restrict ${quote(this.reading.options.restrict)} matches no job.`);
  }

  /** Records may lack the field that an option names, until one shows it. */
  #testForNow(line: number): CellTest | undefined {
    const column = this.#rule?.column ?? this.reading.options.grade;
    if (column === undefined) return undefined;
    this.reading.noticeOnce(`no job so far has a field ${quote(column)}, so it is taken as empty.`, line);
    return this.#rule?.testFor(column);
  }
}

function gradeTest(column: string): CellTest {
  if (isYesNo(column)) return (cell) => isYes(cell, column);
  return (cell) => {
    if (cell === "1" || cell === "2") return cell === "1";
    if (/^(0*1([.,]0+)?|restricted)$/i.test(cell)) return true;
    if (/^(0*2([.,]0+)?|ordinary)$/i.test(cell)) return false;
    if (cell === "") return undefined;
    throw new InputError(
      `grade ${quote(cell)} is neither 1 (restricted) nor 2 (ordinary). Correct it, or derive the grade with --restrict.`,
    );
  };
}

/** A tier by number or name. Given the `names`, always by number. Undefined means none in particular. */
export function parseTier(
  cell: string,
  names: readonly string[] | undefined,
  what: string,
): number | string | undefined {
  if (cell === "") return undefined;
  if (/^0*[1-9]\d{0,8}(?:[.,]0+)?$/.test(cell)) return Number.parseInt(cell, 10);
  const lower = cell.toLowerCase();
  const rank =
    names && (names.indexOf(cell) + 1 || names.findIndex((name) => name.toLowerCase() === lower) + 1);
  if (rank) return rank;
  if (what === "grade" && /^(restricted|ordinary|any|-)$/.test(lower))
    return lower === "restricted" ? 1 : undefined;
  if (!names && /\p{L}/u.test(cell)) return cell;
  const others = names?.length ? `one of ${names.join(", ")}` : "a name from --tiers";
  throw new InputError(`${what} ${quote(cell)} is not a tier. Write a whole number from 1, or ${others}.`);
}
