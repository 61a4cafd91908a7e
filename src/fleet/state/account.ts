import { formatAmount, parseSum } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { type Fraction, floorTimes, fraction, max } from "../../model/fraction.js";
import type { CheckpointRecord } from "../log.js";

type Totals = Pick<CheckpointRecord, "credit" | "added" | "moved" | "moveCount">;

/** What a fleet has earned and spent, at its ledger's scale. */
export class Account {
  added = 0n;
  moved = 0n;
  moveCount = 0;
  /** The credit is M × `added` less this, so that an arrival has one sum to keep. It is times M's denominator. */
  #spent = 0n;

  constructor(readonly migration: Fraction) {}

  /** Rounded down, as the sizes that it pays for are whole. */
  get credit(): bigint {
    return this.#fineCredit / this.migration.denominator;
  }

  get #fineCredit(): bigint {
    return this.migration.numerator * this.added - this.#spent;
  }

  charge(size: bigint): void {
    this.#spent += size * this.migration.denominator;
  }

  raiseTo(reserve: bigint): void {
    this.#spent -= max(0n, reserve * this.migration.denominator - this.#fineCredit);
  }

  rescale(factor: Fraction): void {
    this.added = floorTimes(factor, this.added);
    this.moved = floorTimes(factor, this.moved);
    this.#spent = floorTimes(factor, this.#spent);
  }

  exactCredit(scale: bigint): Fraction {
    return fraction(this.#fineCredit, scale * this.migration.denominator);
  }

  totals(scale: bigint): Totals {
    return {
      credit: formatAmount(this.exactCredit(scale)),
      added: formatAmount(fraction(this.added, scale)),
      moved: formatAmount(fraction(this.moved, scale)),
      moveCount: this.moveCount,
    };
  }

  restore(totals: Totals, scale: bigint): void {
    const whole = (name: "credit" | "added" | "moved", factor: bigint): bigint => {
      const { numerator, denominator } = parseSum(totals[name], name);
      if ((numerator * factor) % denominator === 0n) return (numerator * factor) / denominator;
      throw new InputError(`the checkpoint's ${name} does not match its scale.`);
    };
    this.added = whole("added", scale);
    this.moved = whole("moved", scale);
    this.moveCount = totals.moveCount;
    this.#spent = this.migration.numerator * this.added - whole("credit", scale * this.migration.denominator);
  }
}
