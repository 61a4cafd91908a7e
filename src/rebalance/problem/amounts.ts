import { commonScale } from "../../model/amount.js";
import { AmountColumn } from "../../model/column.js";
import { type Fraction, floorTimes } from "../../model/fraction.js";

/** One resource's amount in each row, in whole multiples of 1/scale. A row that was never set has 0. */
export class Amounts {
  scale = 1n;
  readonly #column = new AmountColumn();

  /** The amount at this scale, which grows if it has to. */
  scaled(amount: Fraction): bigint {
    if (amount.denominator === this.scale) return amount.numerator;
    const column = this.#column;
    const factor = commonScale(this.scale, amount) / this.scale;
    if (factor > 1n) for (let row = 0; row < column.length; row++) column.set(row, factor * column.at(row));
    this.scale *= factor;
    return floorTimes(amount, this.scale);
  }

  /** Rows are set in rising order. */
  set(row: number, amount: Fraction): void {
    const scaled = this.scaled(amount);
    while (this.#column.length < row) this.#column.push(0n);
    this.#column.push(scaled);
  }

  inOrder(rows: Uint32Array): AmountColumn {
    const [column, sorted] = [this.#column, new AmountColumn()];
    while (column.length < rows.length) column.push(0n);
    for (let job = 0; job < rows.length; job++) sorted.push(column.at(rows[job]));
    return sorted;
  }
}
