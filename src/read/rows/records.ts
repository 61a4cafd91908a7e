import { quote } from "../../model/errors.js";
import { candidates, isSurelySize } from "../columns/names.js";
import type { Columns, Dialect } from "../columns/row.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../reading.js";

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function tooDeep(reading: Reading, line: number): Error {
  return reading.error(`the nesting is over ${READ_LIMITS.nesting} levels deep. Flatten it.`, line);
}

/** Whether a document may keep its list under this key. */
export function isWrapper(key: string, { subject }: Reading): boolean {
  if (subject === "machines") return /^(machines|nodes|hosts|servers|disks|fleet)$/i.test(key);
  return /^(jobs|tasks|tests|items|files|data|durations|timings)$/i.test(key);
}

/** An object with more fields than this, all of them sizes, is no job. */
const MOST_NUMBERS = 8;

/** Whether an object is one job, rather than a map from id to size or a wrapper round a list. */
export function isOneJob(fields: Fields, reading: Reading): boolean {
  const names = Object.keys(fields).filter((name) => typeof fields[name] !== "object");
  const [id, size, event] = (["id", "size", "event"] as const).map(
    (role) => names[candidates(names, role, reading)[0]],
  );
  const hasId = id !== undefined && (/^(job.?)?id$/i.test(id) || !looksLikeSize(String(fields[id])));
  const lists = Object.entries(fields).filter(([, value]) => Array.isArray(value) && isFields(value[0]));
  if (lists.some(([name]) => isWrapper(name, reading)) && !(id === "id" && size === "size")) return false;
  const mayWrap = lists.length > 0 || Object.keys(fields).some((name) => isWrapper(name, reading));
  if (event !== undefined && !mayWrap && !looksLikeSize(String(fields[event]))) return true;
  if (size === undefined) return hasId && !mayWrap;
  if (hasId || reading.wanted.size) return hasId || lists.length === 0;
  // A map may well hold a test named "time" or "test_file_size".
  const isMap = names.length > MOST_NUMBERS && names.every((name) => looksLikeSize(String(fields[name])));
  return isSurelySize(size) && lists.length === 0 && !isMap;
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
    const fields = isFields(value) ? value : this.#fieldsOf(value);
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
