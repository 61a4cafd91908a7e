// The step that every format feeds. Rows are surveyed, a total is left out, bad rows are refused or skipped, and a
// maker turns the rest into jobs, events, machines or timings.
import { counted } from "../../model/count.js";
import { InputError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Chooser } from "../columns/chooser.js";
import { type Columns, Row } from "../columns/row.js";
import { Unused } from "../columns/unused.js";
import { READ_LIMITS, type Reading } from "../reading.js";

export interface Maker<Item> {
  /** Throws an InputError for a bad row. Undefined means that the row gives nothing yet. */
  make(row: Row): Item | undefined;
  /** What had to wait for the last row. */
  end?(): Item[];
}

const SKIPS_SHOWN = 5;

/** Such as "Total time": enough for a notice, but not to leave the row out. */
const LIKE_A_TOTAL = /^\s*(?:grand |sub)?(?:totals?|sum)(?:$|[:\s(])/i;

export function isTotal(label: string): boolean {
  return /^\s*(?:grand |sub)?(?:totals?|sum):?\s*$/i.test(label);
}

export class Intake<Item = unknown> {
  readonly reading: Reading;
  #batch: Item[] = [];
  readonly #unused: Unused;
  #rows = 0;
  #invalid = 0;
  #hasSizes = false;
  #hasEvents = false;
  /** Rounded, as a spreadsheet's own total is. It serves only to recognise one. */
  #sum = 0;
  /** A file's first rows wait here while they are surveyed. */
  #surveyed: (() => void)[] | undefined;
  /** A row that is the total if it turns out to be the last. */
  #heldTotal: Row | undefined;

  constructor(
    readonly chooser: Chooser,
    readonly maker: Maker<Item>,
  ) {
    this.reading = chooser.reading;
    this.#unused = new Unused(this.reading);
    this.#surveyed = this.reading.live ? undefined : [];
  }

  add(columns: Columns, cells: readonly unknown[], line: number): void {
    const row = new Row(columns, cells, line);
    const doubt = columns.dialect.doubt?.(row);
    if (doubt) this.reading.noticeOnce(doubt);
    if (columns.dialect.omits && this.#omits(row)) return;
    this.#unused.watch(row);
    if (!this.#surveyed) {
      this.#take(row);
      return;
    }
    const size = { at: columns.size, sizes: columns.sizes };
    for (const { at, sizes } of [size, ...columns.resources, ...Object.values(columns.amounts)]) {
      const cell = cells[at];
      if (typeof cell === "string") sizes.survey(cell.trim(), line);
    }
    this.#defer(() => this.#take(row));
  }

  #omits(row: Row): boolean {
    try {
      return row.columns.dialect.omits?.(row) ?? false;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reject(error.message, row.line);
      return true;
    }
  }

  /** A row that a format cannot make sense of. */
  reject(message: string, line: number): void {
    this.#defer(() => {
      this.#nextRow(line);
      this.#refuse(new InputError(message), line);
    });
  }

  /** Ends the survey: the rows that were waiting are taken. */
  release(): void {
    const waiting = this.#surveyed ?? [];
    this.#surveyed = undefined;
    for (const take of waiting) take();
  }

  /** Ends the survey, and the rows that were waiting are lost. */
  discard(): void {
    this.#surveyed = undefined;
  }

  end(): void {
    const { reading } = this;
    this.release();
    if (this.#heldTotal) {
      reading.remark("the last row is the total of the others, so it is not a job.", this.#heldTotal.line);
    }
    if (this.#invalid > SKIPS_SHOWN) {
      reading.notice(`skipped ${counted(this.#invalid - SKIPS_SHOWN, "more invalid row")}.`);
    }
    if (reading.info.binary)
      reading.remark("kB, MB and GB are read as this tool means them, in powers of 1,024.");
    if (this.#hasSizes) this.chooser.grades.end();
    this.#unused.end();
    this.#batch = this.#batch.concat(this.maker.end?.() ?? []);
  }

  /** What was made since the last call. */
  drain(): Item[] {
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
    if (held) this.#make(held, true);
    // Jobs that leave make room for others, so events may go on for ever.
    if (++this.#rows > LIMITS.jobs && !this.#hasEvents) {
      throw this.reading.error(`there are over ${counted(LIMITS.jobs, "job")}. Split the file.`, line);
    }
  }

  #take(row: Row): void {
    const { dialect, at } = row.columns;
    this.#hasEvents ||= at.event !== undefined;
    this.#nextRow(row.line);
    row.position = this.#rows;
    const isLikeTotal = dialect.total !== "never" && !this.#hasEvents && LIKE_A_TOTAL.test(row.label());
    if (isLikeTotal && this.#isTotal(row)) this.#heldTotal = row;
    else this.#make(row, isLikeTotal);
  }

  #isTotal(row: Row): boolean {
    if (this.#rows === 1 || !isTotal(row.label())) return false;
    try {
      const gap = Math.abs(approximate(row.size()) - this.#sum);
      return row.columns.dialect.total === "always" || gap <= this.#sum * 1e-9;
    } catch {
      // It is refused in its turn.
      return false;
    }
  }

  #make(row: Row, isLikeTotal: boolean): void {
    const { reading } = this;
    try {
      const item = this.maker.make(row);
      if (item) this.#batch.push(item);
    } catch (error) {
      this.#refuse(error, row.line);
      return;
    }
    if (isLikeTotal) {
      reading.noticeOnce(
        "the row is named like a total, but is counted as a job. If it is none, remove it.",
        row.line,
      );
    }
    if (!this.#hasSizes) {
      // The unit is fixed by the first job, since a caller acts on it from then on.
      const { unit } = this.chooser.amounts.fileUnit;
      if (unit) reading.info.unit = unit;
      this.#hasSizes = row.amount !== undefined;
    }
    if (row.amount !== undefined) this.#sum += approximate(row.amount);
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
