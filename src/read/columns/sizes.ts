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

/** Reads the size column, and holds it to one kind of unit. */
export class Sizes {
  unit: Unit | undefined;
  /** What set the unit, for the message when a size disagrees. */
  #witness = "the column's name";
  #firstPlainLine: number | undefined;

  /** In a column named for time, "5M" is five minutes. */
  constructor(
    readonly reading: Reading,
    readonly marks: DecimalMarks,
    readonly measure: Measure | undefined,
    readonly isTime: boolean,
  ) {
    this.unit = measure?.unit;
  }

  /** Learns from a size ahead of its turn. */
  survey(cell: string, line: number): void {
    const text = this.marks.survey(this.#cased(cell));
    if (!this.unit && /[^\d.]/.test(text)) this.#adopt(tryQuantity(text)?.unit, cell, line);
  }

  /** Exact text, in the column's unit. */
  read(cell: string, line: number): string {
    const text = this.marks.withPoint(this.#cased(cell), line);
    const { amount, unit } = measured(parseQuantity(text, "size"), this.measure);
    if (!this.unit) this.#adopt(unit, cell, line);
    if (unit && this.unit && unit !== this.unit) {
      throw new InputError(
        `size ${quote(cell)} is ${KINDS[unit]}, but ${this.#witness} gives ${KINDS[this.unit]}. Use one kind of unit.`,
      );
    }
    if (!unit && amount !== "0") this.#firstPlainLine ??= line;
    if (this.unit && this.#firstPlainLine) {
      const message = `sizes without a unit are read as ${this.unit}, since others have one.`;
      this.reading.noticeOnce(message, this.#firstPlainLine);
      this.#firstPlainLine = undefined;
    }
    return amount;
  }

  #cased(cell: string): string {
    return this.isTime && cell.endsWith("M") ? cell.toLowerCase() : cell;
  }

  #adopt(unit: Unit | undefined, cell: string, line: number): void {
    if (!unit) return;
    this.unit = unit;
    this.#witness = `${quote(cell)} on line ${line}`;
  }
}
