// The rule of --restrict: "gpu", "!portable", "processors>32" or "id~integration". Parsed, never evaluated.
import { parseAmount, type Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { DecimalMarks } from "./marks.js";
import { measureOfColumn } from "./names.js";
import { type Measure, parseQuantity } from "./quantity.js";
import { KINDS, looksLikeSize, measured, tryQuantity } from "./sizes.js";

/** Whether a cell makes its job restricted, or undefined if the cell is empty and so cannot say. */
export type CellTest = (cell: string, line: number) => boolean | undefined;

export interface Rule {
  readonly column: string;
  /** The test for the column that was found, whose name may give a unit. If not, its numbers count `measure`. */
  testFor(name: string, measure?: Measure): CellTest;
}

const ORDERS: Record<string, (order: number) => boolean> = {
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
};

export function parseRule(text: string, onDoubt?: (message: string) => void): Rule {
  if (/&&|\|\|/.test(text)) {
    throw new InputError(
      `--restrict ${quote(text)} joins rules, but it takes only one. Add a yes/no column.`,
    );
  }
  const [, not, left, operator, right] = /^\s*(!?)([^<>=!~]*)([<>=!]=|!~|[<>=~]|)(.*)$/s.exec(text) ?? [];
  const column = unquoted(left);
  const value = unquoted(right);
  const wellFormed = operator ? !not && /^\s*[^\s<>=~]/.test(right) : right === "";
  if (column === "" || !wellFormed || (operator.endsWith("~") && value === "")) {
    throw new InputError(
      `--restrict ${quote(text)} is not a rule. Write it like gpu, 'processors>32' or 'id~integration'.`,
    );
  }
  const negated = not === "!" || operator.startsWith("!");
  const lower = value.toLowerCase();
  const rule = (testFor: Rule["testFor"]): Rule => ({ column, testFor });

  if (!operator) return rule((name) => (cell) => isYes(cell, name) !== negated);
  if (operator.endsWith("~")) return rule(() => (cell) => cell.toLowerCase().includes(lower) !== negated);
  if (operator in ORDERS) {
    parseQuantity(value.replace(/^-/, ""), `--restrict ${quote(text)}:`);
    return rule((name, measure) => {
      const order = comparer(name, measure, value, onDoubt);
      return (cell, line) => (cell === "" ? undefined : ORDERS[operator](order(cell, line)));
    });
  }
  return rule((name, measure) => {
    const order = tryQuantity(value.replace(/^-/, "")) && comparer(name, measure, value, onDoubt);
    return (cell, line) => {
      const equal =
        cell.toLowerCase() === lower || (!!order && looksLikeSize(cell) && order(cell, line) === 0);
      return equal !== negated;
    };
  });
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, "$2");
}

export function isYes(
  cell: string,
  column: string,
  fix = ", or give --restrict a comparison or a text match",
): boolean {
  if (/^(yes|y|true|t|on|x|1(\.0+)?|✓|✔)$/i.test(cell)) return true;
  if (/^(no|n|false|f|off|0(\.0+)?|-|)$/i.test(cell)) return false;
  throw new InputError(`${quote(cell)} in column ${quote(column)} is neither yes nor no. Correct it${fix}.`);
}

/** Orders the cells of a column against a value, exactly. */
function comparer(
  name: string,
  usual: Measure | undefined,
  value: string,
  onDoubt?: (message: string) => void,
): (cell: string, line: number) => number {
  const what = `column ${quote(name)}:`;
  const measure = measureOfColumn(name) ?? usual;
  const marks = new DecimalMarks(what, false);
  const signed = (text: string): [Fraction, Unit | undefined] => {
    const { amount, unit } = measured(parseQuantity(text.replace(/^-/, ""), what), measure);
    const { numerator, denominator } = parseAmount(amount, what);
    return [fraction(text.startsWith("-") ? -numerator : numerator, denominator), unit];
  };
  const [bound, boundUnit] = signed(value);
  return (cell, line) => {
    const [amount, unit] = signed(marks.withPoint(cell, line));
    if (unit && boundUnit && unit !== boundUnit) {
      throw new InputError(
        `${what} ${quote(cell)} is ${KINDS[unit]}, but --restrict compares it with ${KINDS[boundUnit]}.`,
      );
    }
    if (unit && !boundUnit) onDoubt?.(`--restrict: ${value} has no unit, so it is read as ${unit}.`);
    return compare(amount, bound);
  };
}
