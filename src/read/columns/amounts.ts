// What the plain numbers of a column count, by its name, the option `unit` or the format.
import { quote } from "../../model/errors.js";
import { compare } from "../../model/fraction.js";
import type { Reading } from "../reading.js";
import { DecimalMarks } from "./marks.js";
import { isTime, measureOfColumn } from "./names.js";
import { type Measure, parseMeasure } from "./quantity.js";
import type { Dialect, Row } from "./row.js";
import { FileUnit, Sizes } from "./sizes.js";

/** A stream of events could otherwise name a new field on every line. */
const MOST_COLUMNS = 1000;

/** The readers of a file's columns of amounts, which share its unit. */
export class Amounts {
  readonly fileUnit: FileUnit;
  readonly #given: Measure | undefined;
  readonly #readers = new Map<string, Sizes>();

  constructor(readonly reading: Reading) {
    const { unit } = reading.options;
    this.fileUnit = new FileUnit(reading);
    this.#given = unit === undefined ? undefined : parseMeasure(unit, "--unit");
  }

  /** The reader for a column. `what` names its values in messages. */
  sizes(name: string, dialect: Dialect, what = "size"): Sizes {
    const key = `${what} ${name}`;
    if (this.#readers.size > MOST_COLUMNS) this.#readers.clear();
    const sizes = this.#readers.get(key) ?? this.#open(name, dialect, what);
    this.#readers.set(key, sizes);
    return sizes;
  }

  /** The exact text of a cell, or undefined if it is empty. */
  read(row: Row, at: number | undefined, what: string): string | undefined {
    const cell = row.textAt(at ?? -1);
    if (at === undefined || cell === "") return undefined;
    return this.sizes(row.columns.names[at], row.columns.dialect, what).read(cell, row.line);
  }

  #open(name: string, dialect: Dialect, what: string): Sizes {
    const { reading } = this;
    const onDoubt = dialect.points === "doubtful" ? reading.notice.bind(reading) : undefined;
    const marks = new DecimalMarks(what, dialect.points === "sure", onDoubt);
    // A weight is relative, so its unit is not the file's.
    if (what === "weight") return new Sizes(new FileUnit(reading), marks, measureOfColumn(name), false);
    const measure = this.#measureOf(name, dialect);
    if (measure) {
      this.fileUnit.adopt(measure.unit, measure === this.#given ? "--unit" : "the column's name");
      reading.info.unit ??= measure.unit;
    }
    return new Sizes(this.fileUnit, marks, measure, isTime(name));
  }

  #measureOf(name: string, dialect: Dialect): Measure | undefined {
    const given = this.#given;
    const usual = dialect.measures?.get(name) ?? dialect.measure;
    const named = measureOfColumn(name);
    // Some runners write milliseconds where JUnit wants seconds, but none writes bytes.
    if (!named && given && given.unit === (usual ?? given).unit) return given;
    const measure = named ?? usual;
    if (measure && measure.factor.numerator !== measure.factor.denominator) {
      this.reading.remark(`the sizes in column ${quote(name)} are converted to ${measure.unit}.`);
    }
    if (named && given && compare(given.factor, named.factor) !== 0) {
      this.reading.noticeOnce(`column ${quote(name)} names its own unit, so --unit does not apply to it.`);
    }
    return measure;
  }
}
