import { formatAmount, parseAmount, type Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { times } from "../../model/fraction.js";
import type { MeaningOfM, Reading } from "../reading.js";
import { type DecimalMarks, rewriteNumerals } from "./marks.js";
import { binaryText, type Measure, parseQuantity, type Quantity, withM } from "./quantity.js";

export const KINDS: Record<Unit, string> = { seconds: "a duration", bytes: "a data size" };

export function tryQuantity(text: string): Quantity | undefined {
  try {
    return parseQuantity(text);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether a cell is meant as a size, be it a valid one or not. It tells a row of data from a header. */
export function looksLikeSize(cell: string): boolean {
  // Failing to parse is slow, and most cells that are no size show it at once.
  if (!/^\s*[-+.\dP\uff01-\uff5e]/i.test(cell) || !/[\d\uff10-\uff19]/.test(cell)) return false;
  const text = rewriteNumerals(cell.trim().replace(/^-/, ""), ([mark]) => mark);
  return /^(?:\d+:\d+|\d+e[+-]?\d+)$/i.test(text) || tryQuantity(text) !== undefined;
}

/** A plain number in a column that has a measure, such as "duration_ms", as a quantity. */
export function measured(quantity: Quantity, measure: Measure | undefined): Quantity {
  if (quantity.unit || !measure) return quantity;
  const { unit, factor } = measure;
  if (factor.numerator === factor.denominator) return { amount: quantity.amount, unit };
  return { amount: formatAmount(times(parseAmount(quantity.amount, "size"), factor)), unit };
}

/** Holds all of a file's amounts to one kind of unit. */
export class FileUnit {
  unit: Unit | undefined;
  /** What set the unit, for the message when an amount disagrees. */
  #witness = "";
  #firstPlainLine: number | undefined;

  /** `what` is a plural, such as "sizes". */
  constructor(
    readonly reading: Reading,
    readonly what = "sizes",
    readonly onUnit?: (unit: Unit) => void,
  ) {}

  adopt(unit: Unit, witness: string): void {
    if (this.unit) return;
    this.unit = unit;
    this.#witness = witness;
    this.onUnit?.(unit);
  }

  check({ amount, unit }: Quantity, what: string, cell: string, line: number): void {
    if (unit && !this.unit) this.adopt(unit, `${quote(cell)} on line ${line}`);
    if (unit && this.unit && unit !== this.unit) {
      throw new InputError(
        `${what} ${quote(cell)} is ${KINDS[unit]}, but ${this.#witness} gives ${KINDS[this.unit]}. Use one kind of unit.`,
      );
    }
    if (!unit && amount !== "0") this.#firstPlainLine ??= line;
    if (this.unit && this.#firstPlainLine) {
      const message = `${this.what} without a unit are read as ${this.unit}, since others have one. Give each its unit.`;
      this.reading.noticeOnce(message, this.#firstPlainLine);
      this.#firstPlainLine = undefined;
    }
  }
}

/** How the amounts of one column are written. */
export interface Notation {
  /** What a plain number counts. */
  readonly measure?: Measure | undefined;
  readonly m?: MeaningOfM | undefined;
  /** In a column named for time, "5M" is five minutes. */
  readonly isTime?: boolean;
  /** What follows the amount in a cell, as in "2GiB / 8GiB". */
  readonly tail?: RegExp | undefined;
  /** Whether the GB of a cell is a power of 1,024. */
  readonly isBinary?: (cell: string) => boolean;
}

/** Nobody writes many minutes so, but Kubernetes writes most cores so. */
const MANY_MINUTES = 100;

const WHOLE = /^[1-9]\d{0,14}$/;

/** Reads a column of amounts. */
export class Sizes {
  readonly measure: Measure | undefined;
  /** While nothing has shown what "500m" is: such a cell, and whether some are plain numbers. */
  #doubt: { cell?: string; line?: number; hasPlain?: boolean } | undefined;
  #isPercent: boolean | undefined;
  /** A whole number has been read as itself, so the next has nothing new to show. */
  #keepsWholes = false;

  constructor(
    readonly fileUnit: FileUnit,
    readonly marks: DecimalMarks,
    readonly notation: Notation,
  ) {
    this.measure = notation.measure;
    this.#doubt = notation.m || notation.measure ? undefined : {};
  }

  /** Learns from a size ahead of its turn. */
  survey(cell: string, line: number): void {
    const text = this.#spelt(this.marks.survey(this.#bare(cell)), line);
    const unit = !this.fileUnit.unit && /[^\d.]/.test(text) && tryQuantity(text)?.unit;
    if (unit) this.fileUnit.adopt(unit, `${quote(cell)} on line ${line}`);
  }

  /** Exact text, in the file's unit. */
  read(cell: string, line: number): string {
    const isWhole = WHOLE.test(cell);
    if (isWhole && this.#keepsWholes) return cell;
    const { what } = this.marks;
    this.#checkPercent(cell);
    const text = this.#spelt(this.marks.withPoint(this.#bare(cell), line), line);
    if (this.#doubt?.cell) this.#ask(this.#doubt.cell, this.#doubt.line, this.#doubt.hasPlain);
    const quantity = measured(parseQuantity(text, what), this.measure);
    this.fileUnit.check(quantity, what, cell, line);
    if (isWhole) this.#keepsWholes = quantity.amount === cell;
    return quantity.amount;
  }

  #bare(cell: string): string {
    const { tail, isTime } = this.notation;
    const text = tail ? cell.replace(tail, "") : cell;
    if (text.endsWith("%")) return text.slice(0, -1).trimEnd();
    return isTime && text.endsWith("M") ? text.toLowerCase() : text;
  }

  /** "50%" is 50, which is right only among other percentages. */
  #checkPercent(cell: string): void {
    const { what } = this.marks;
    const isPercent = cell.endsWith("%");
    if (isPercent === this.#isPercent || cell === "0" || cell === "") return;
    if (isPercent && (this.fileUnit.unit || /^(capacity|free|used)$/.test(what))) {
      throw new InputError(`${what} ${quote(cell)} is a share. Give an amount, such as 12.5 or 4GB.`);
    }
    if (this.#isPercent !== undefined) {
      throw new InputError(
        `${what} ${quote(cell)} is unlike those above. Write all as percentages, or none.`,
      );
    }
    this.#isPercent = isPercent;
  }

  #spelt(text: string, line: number): string {
    const doubt = this.#doubt;
    if (!(text.charCodeAt(text.length - 1) > 57)) {
      if (doubt && !doubt.hasPlain && !text.includes(":")) doubt.hasPlain = Number(text) > 0;
      return text;
    }
    if (doubt) {
      if (!/^[\d.]+m$/.test(text)) this.#doubt = undefined;
      else if (!doubt.cell && Number.parseFloat(text) >= MANY_MINUTES)
        Object.assign(doubt, { cell: text, line });
    }
    const { m, isBinary } = this.notation;
    if (isBinary?.(text)) return withM(binaryText(text), m);
    const spelt = m && m !== "minutes" ? withM(text, m) : text;
    if (spelt !== text && m) this.fileUnit.reading.info.m = m;
    return spelt;
  }

  #ask(cell: string, line: number | undefined, hasPlain: boolean | undefined): void {
    const { what } = this.marks;
    const fix =
      this.fileUnit.what === "sizes"
        ? "Add --unit seconds or --unit cores"
        : "Put time or cpu in the column's name";
    const doubt = `${what} ${quote(cell)} could be minutes or thousandths of a core`;
    // Beside plain numbers, the two readings give different plans.
    if (hasPlain) throw new InputError(`${doubt}. ${fix}.`);
    this.fileUnit.reading.noticeOnce(`${doubt}, and is read as minutes. ${fix}.`, line);
  }
}
