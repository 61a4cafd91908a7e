import { formatAmount, parseAmount, type Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { times } from "../../model/fraction.js";
import type { Reading } from "../reading.js";
import { type DecimalMarks, rewriteNumerals } from "./marks.js";
import { type Measure, parseQuantity, type Quantity } from "./quantity.js";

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

  constructor(readonly reading: Reading) {}

  adopt(unit: Unit, witness: string): void {
    if (this.unit) return;
    this.unit = unit;
    this.#witness = witness;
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
      const message = `sizes without a unit are read as ${this.unit}, since others have one.`;
      this.reading.noticeOnce(message, this.#firstPlainLine);
      this.#firstPlainLine = undefined;
    }
  }
}

/** Reads a column of amounts. */
export class Sizes {
  /** In a column named for time, "5M" is five minutes. */
  constructor(
    readonly fileUnit: FileUnit,
    readonly marks: DecimalMarks,
    readonly measure: Measure | undefined,
    readonly isTime: boolean,
  ) {}

  /** Learns from a size ahead of its turn. */
  survey(cell: string, line: number): void {
    const text = this.marks.survey(this.#cased(cell));
    const unit = !this.fileUnit.unit && /[^\d.]/.test(text) && tryQuantity(text)?.unit;
    if (unit) this.fileUnit.adopt(unit, `${quote(cell)} on line ${line}`);
  }

  /** Exact text, in the file's unit. */
  read(cell: string, line: number): string {
    const { what } = this.marks;
    const quantity = measured(
      parseQuantity(this.marks.withPoint(this.#cased(cell), line), what),
      this.measure,
    );
    this.fileUnit.check(quantity, what, cell, line);
    return quantity.amount;
  }

  #cased(cell: string): string {
    return this.isTime && cell.endsWith("M") ? cell.toLowerCase() : cell;
  }
}
