// The step that every format feeds: the id, size and grade cells of a row in, a checked job out.
import { counted } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { Grades } from "../columns/grades.js";
import { DecimalMarks } from "../columns/marks.js";
import { findColumn, isTime, measureOfColumn } from "../columns/names.js";
import type { Measure } from "../columns/quantity.js";
import { Sizes } from "../columns/sizes.js";
import { type FileJob, READ_LIMITS, type Reading } from "../reading.js";
import { Seen } from "./seen.js";

/** What a format knows about its rows that the names of its columns do not say. */
export interface Dialect {
  /** The columns to use unless the options name others. */
  readonly id?: string | undefined;
  readonly size?: string | undefined;
  /** What a plain size counts. */
  readonly measure?: Measure | undefined;
  /** Whether "1.234" is surely a decimal, as in JSON, or may well be thousands, as among semicolons. */
  readonly points?: "sure" | "doubtful" | undefined;
  /** When a last row named Total is left out. By default, when it equals the sum of the others. */
  readonly total?: "always" | "never" | undefined;
}

const SKIPS_SHOWN = 5;

/** Such as "Total time": enough for a notice, but not to leave the row out. */
const LIKE_A_TOTAL = /^(?:grand |sub)?(?:totals?|sum)(?:$|[:\s(])/i;

export function isTotal(label: string): boolean {
  return /^(?:grand |sub)?(?:totals?|sum):?$/i.test(label);
}

export class Jobs {
  readonly grades: Grades;
  #batch: FileJob[] = [];
  #sizes!: Sizes;
  #total: Dialect["total"];
  readonly #seen = new Seen();
  #rows = 0;
  #invalid = 0;
  /** Rounded, as a spreadsheet's own total is. It serves only to recognise one. */
  #sum = 0;
  /** A file's first rows wait here while they are surveyed. */
  #surveyed: (() => void)[] | undefined;
  /** A row that is the total if it turns out to be the last. */
  #heldTotal: { readonly line: number; readonly take: () => void } | undefined;

  constructor(readonly reading: Reading) {
    this.grades = new Grades(reading);
    this.#surveyed = reading.live ? undefined : [];
  }

  /** Chooses the id and size columns, and returns their positions. Without ids, `id` is -1. */
  chooseColumns(names: readonly string[], dialect: Dialect): { id: number; size: number } {
    const { reading } = this;
    const { options, info } = reading;
    const chosen = { ...options, id: options.id ?? dialect.id, size: options.size ?? dialect.size };
    const size = findColumn(names, "size", chosen);
    const id = findColumn(names, "id", chosen);
    if (id < 0 && options.requireIds) {
      throw new InputError(
        "the jobs have no ids, and names by position would collide between runs. Add an id column, or choose one with --id.",
      );
    }
    if (id >= 0) info.columns.id = names[id];
    else if (names.length > 1)
      reading.notice("no column is known as an id, so jobs are named by position. Choose one with --id.");
    info.columns.size = names[size];

    const named = measureOfColumn(names[size]);
    if (named && named.factor.numerator !== named.factor.denominator) {
      reading.notice(`the sizes in column ${quote(names[size])} are converted to ${named.unit}.`);
    }
    const measure = named ?? (names[size] === (dialect.size ?? names[size]) ? dialect.measure : undefined);
    const onDoubt = dialect.points === "doubtful" ? reading.notice.bind(reading) : undefined;
    const marks = new DecimalMarks("size", dialect.points === "sure", onDoubt);
    this.#sizes = new Sizes(reading, marks, measure, isTime(names[size]));
    this.#total = dialect.total;
    if (measure) info.unit = measure.unit;
    return { id, size };
  }

  /** A job without an id is named by its position. `label` is where a row would say that it is the total. */
  add(id: string | undefined, size: string, grade: string, line: number, label = id): void {
    if (!this.#surveyed) {
      this.#take(id, size, grade, line, label);
      return;
    }
    this.#sizes.survey(size, line);
    this.#defer(this.#take.bind(this, id, size, grade, line, label));
  }

  /** A row that a format cannot make sense of. */
  reject(message: string, line: number): void {
    this.#defer(() => {
      this.#nextRow(line);
      this.#refuse(new InputError(message), line);
    });
  }

  /** Ends the survey: the rows that were waiting become jobs. */
  release(): void {
    const waiting = this.#surveyed ?? [];
    this.#surveyed = undefined;
    for (const take of waiting) take();
  }

  discard(): void {
    this.#surveyed = undefined;
  }

  end(): void {
    this.release();
    if (this.#heldTotal) {
      this.reading.notice(
        "the last row is the total of the others, so it is not a job.",
        this.#heldTotal.line,
      );
    }
    if (this.#invalid > SKIPS_SHOWN) {
      this.reading.notice(`skipped ${counted(this.#invalid - SKIPS_SHOWN, "more invalid row")}.`);
    }
    if (this.#seen.count > 0) this.grades.end();
  }

  /** The jobs made since the last call. */
  drain(): FileJob[] {
    const batch = this.#batch;
    this.#batch = [];
    return batch;
  }

  #defer(step: () => void): void {
    if (!this.#surveyed) step();
    else if (this.#surveyed.push(step) >= READ_LIMITS.surveyedRows) this.release();
  }

  #nextRow(line: number): void {
    const held = this.#heldTotal;
    this.#heldTotal = undefined;
    held?.take();
    if (++this.#rows > LIMITS.jobs) {
      throw this.reading.error(`there are over ${counted(LIMITS.jobs, "job")}. Split the file.`, line);
    }
  }

  #take(id: string | undefined, cell: string, grade: string, line: number, label: string | undefined): void {
    this.#nextRow(line);
    let size: string;
    try {
      size = this.#sizes.read(cell, line);
    } catch (error) {
      this.#refuse(error, line);
      return;
    }
    if (label === undefined || this.#total === "never" || !LIKE_A_TOTAL.test(label)) {
      this.#make(id, size, grade, line);
      return;
    }
    const take = this.#makeTotal.bind(this, id, size, grade, line);
    const isSum = this.#total === "always" || Math.abs(approximate(size) - this.#sum) <= this.#sum * 1e-9;
    if (isSum && this.#rows > 1 && isTotal(label)) this.#heldTotal = { line, take };
    else take();
  }

  #makeTotal(id: string | undefined, size: string, grade: string, line: number): void {
    this.reading.noticeOnce(
      "the row is named like a total, but is counted as a job. If it is none, remove it.",
      line,
    );
    this.#make(id, size, grade, line);
  }

  #make(given: string | undefined, size: string, cell: string, line: number): void {
    try {
      const id = given === undefined ? String(this.#rows) : detached(given);
      if (id === "") throw new InputError("id is missing.");
      const earlier = this.#seen.lineOf(id);
      if (earlier !== undefined) {
        throw new InputError(
          `id ${quote(id)} is already on line ${earlier}. Rename one, or choose another column with --id.`,
        );
      }
      const grade = this.grades.read(cell, line);
      // The unit is fixed by the first job, since a caller acts on it from then on.
      if (this.#seen.count === 0 && this.#sizes.unit) this.reading.info.unit = this.#sizes.unit;
      this.#seen.add(id, line);
      this.#sum += approximate(size);
      this.#batch.push({ id, size, grade, line });
    } catch (error) {
      this.#refuse(error, line);
    }
  }

  #refuse(error: unknown, line: number): void {
    const { reading } = this;
    if (!reading.options.skipInvalid || !(error instanceof InputError)) throw reading.locate(error, line);
    reading.info.skipped++;
    if (++this.#invalid <= SKIPS_SHOWN) reading.notice(`skipped: ${error.message}`, line);
  }
}

function approximate(size: string): number {
  const slash = size.indexOf("/");
  return slash < 0 ? Number(size) : Number(size.slice(0, slash)) / Number(size.slice(slash + 1));
}

/** V8 keeps a substring of 13 characters or more as a view, which would hold its whole chunk in memory. */
function detached(id: string): string {
  return id.length < 13 ? id : ` ${id}`.slice(1);
}
