import { quote } from "../../model/errors.js";
import { type Fields, flattened, isFields } from "../columns/fields.js";
import type { Columns, Dialect } from "../columns/row.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../reading.js";

export function tooDeep(reading: Reading, line: number): Error {
  return reading.error(`the nesting is over ${READ_LIMITS.nesting} levels deep. Flatten it.`, line);
}

/** Jobs that name their own fields. */
export class Records {
  /** Those of the last record. */
  #columns: Columns | undefined;
  readonly #columnsByNames = new Map<string, Columns>();

  constructor(
    readonly intake: Intake,
    public dialect: Dialect,
  ) {}

  /** A bare size, a pair of id and size, or an object. */
  add(value: unknown, line: number): void {
    const fields = isFields(value) ? flattened(value) : this.#fieldsOf(value);
    if (!fields) {
      this.intake.reject(`a job is an object such as {"id":"a","size":3}, not ${quote(value)}.`, line);
      return;
    }
    const names = Object.keys(fields);
    const last = this.#columns?.names;
    if (!this.#columns || names.length !== last?.length || names.some((name, at) => name !== last[at])) {
      this.#columns = this.#columnsFor(names, line);
    }
    this.intake.add(this.#columns, Object.values(fields), line);
  }

  end(): void {
    try {
      this.intake.chooser.requireColumns();
    } catch (error) {
      // Their grades would be wrong, so the jobs that still wait must not be placed.
      this.intake.discard();
      throw this.intake.reading.locate(error);
    }
  }

  #fieldsOf(value: unknown): Fields | undefined {
    if (typeof value === "string" || typeof value === "number") {
      const isName = this.intake.reading.subject === "machines" && !looksLikeSize(String(value));
      return isName ? { name: value } : { size: value };
    }
    if (!Array.isArray(value) || value.length < 2 || value.length > 3) return undefined;
    const [id, size, grade] = value;
    return value.length === 2 ? { id, size } : { id, size, grade };
  }

  #columnsFor(names: readonly string[], line: number): Columns {
    const key = JSON.stringify(names);
    const known = this.#columnsByNames;
    if (known.size > 100) known.clear();
    try {
      const columns = known.get(key) ?? this.intake.chooser.forRecord(names, this.dialect);
      known.set(key, columns);
      return columns;
    } catch (error) {
      throw this.intake.reading.locate(error, line);
    }
  }
}
