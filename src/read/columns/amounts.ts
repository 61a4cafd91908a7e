// What the numbers of a column count, by its name, the options or the format.
import { quote } from "../../model/errors.js";
import { compare } from "../../model/fraction.js";
import type { FileResource, Reading } from "../reading.js";
import { DecimalMarks } from "./marks.js";
import { isTime, measureOfColumn, mInColumn } from "./names.js";
import { asBinary, type Measure, parseMeasure } from "./quantity.js";
import type { Dialect } from "./row.js";
import { FileUnit, type Notation, Sizes } from "./sizes.js";

/** A stream of events could otherwise name a new field on every line. */
const MOST_COLUMNS = 1000;
/** What PostgreSQL's pg_size_pretty writes. */
const PRETTY = /^\d+ [kMGTP]B$/;

/** The readers of a file's columns of amounts. Sizes and capacities share a unit, and each resource has its own. */
export class Amounts {
  readonly fileUnit: FileUnit;
  /** psql printed the table. */
  isPsql = false;
  readonly #given: Measure | undefined;
  readonly #readers = new Map<string, Sizes>();
  readonly #resourceUnits = new Map<string, FileUnit>();

  constructor(readonly reading: Reading) {
    const { unit, binary } = reading.options;
    this.fileUnit = new FileUnit(reading);
    const given = unit === undefined ? undefined : parseMeasure(unit, "--unit");
    this.#given = binary ? asBinary(given) : given;
  }

  /** The reader for a column. `what` names its values in messages. A name without a unit takes that of `like`. */
  sizes(name: string, dialect: Dialect, what = "size", like = name): Sizes {
    return this.#reader(`${what} ${name}`, () => {
      const { reading } = this;
      const { m, placement } = reading.options;
      const notation = this.#notation(name, dialect);
      // A weight is relative, so its unit is not the file's.
      if (what === "weight")
        return this.#open(new FileUnit(reading), what, dialect, { ...notation, isTime: false });
      const measure = this.#measureOf(measureOfColumn(name) ? name : like, dialect);
      if (measure) {
        this.fileUnit.adopt(measure.unit, measure === this.#given ? "--unit" : "the column's name");
        reading.info.unit ??= measure.unit;
      }
      const isTimed = reading.subject === "timings" || placement?.unit === "seconds";
      const usual = isTimed ? "minutes" : mInColumn(placement?.columns.size ?? "");
      return this.#open(this.fileUnit, what, dialect, { ...notation, measure, m: m ?? notation.m ?? usual });
    });
  }

  /** The reader for a column of a further resource, which is reported as soon as it is met. */
  resource(name: string, column: string, dialect: Dialect): Sizes {
    return this.#reader(`uses ${name} ${column}`, () => {
      const { reading } = this;
      let fileUnit = this.#resourceUnits.get(name);
      if (!fileUnit) {
        const resource: FileResource = { name, column };
        reading.info.resources = [...(reading.info.resources ?? []), resource];
        fileUnit = new FileUnit(reading, `amounts of ${quote(name)}`, (unit) =>
          Object.assign(resource, { unit }),
        );
        this.#resourceUnits.set(name, fileUnit);
      }
      const notation = this.#notation(column, dialect);
      if (notation.measure) fileUnit.adopt(notation.measure.unit, "the column's name");
      return this.#open(fileUnit, name, dialect, { ...notation, m: notation.m ?? mInColumn(name) });
    });
  }

  #reader(key: string, open: () => Sizes): Sizes {
    if (this.#readers.size > MOST_COLUMNS) this.#readers.clear();
    const sizes = this.#readers.get(key) ?? open();
    this.#readers.set(key, sizes);
    return sizes;
  }

  #open(fileUnit: FileUnit, what: string, { points }: Dialect, notation: Notation): Sizes {
    const onDoubt = points === "doubtful" ? this.reading.notice.bind(this.reading) : undefined;
    return new Sizes(fileUnit, new DecimalMarks(what, points === "sure", onDoubt), notation);
  }

  #notation(name: string, dialect: Dialect): Notation {
    const { options, info } = this.reading;
    const isBinary = (cell: string): boolean => {
      if (options.binary !== undefined) return options.binary;
      const isPretty = (this.isPsql || name === "pg_size_pretty") && PRETTY.test(cell);
      if (!isPretty && !(dialect.isBinary && /[kmgtp]b$/.test(cell))) return false;
      info.binary = true;
      return true;
    };
    const tail = name.includes(" / ") ? / \/ .*/s : undefined;
    const measure = this.#named(name) ?? dialect.measures?.get(name);
    return { measure, m: mInColumn(name), isTime: isTime(name), tail, isBinary };
  }

  #named(name: string): Measure | undefined {
    return this.reading.options.binary ? asBinary(measureOfColumn(name)) : measureOfColumn(name);
  }

  #measureOf(name: string, dialect: Dialect): Measure | undefined {
    const given = this.#given;
    const usual = dialect.measures?.get(name) ?? dialect.measure;
    // --unit describes the jobs, and what df prints does not depend on them.
    if (usual && this.reading.subject === "machines") return usual;
    const named = this.#named(name);
    // Some runners write milliseconds where JUnit wants seconds, but none writes bytes.
    if (!named && given && given.unit === (usual ?? given).unit) return given;
    const measure = named ?? usual;
    if (measure && measure.factor.numerator !== measure.factor.denominator) {
      this.reading.remark(`the sizes in column ${quote(name)} are converted to ${measure.unit}.`);
    }
    if (named && given && compare(given.factor, named.factor) !== 0) {
      this.reading.remark(`column ${quote(name)} names its own unit, so --unit does not apply to it.`);
    }
    return measure;
  }
}
