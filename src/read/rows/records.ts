import { quote } from "../../model/errors.js";
import { candidates, isSurelySize } from "../columns/names.js";
import { looksLikeSize } from "../columns/sizes.js";
import type { Dialect, Jobs } from "../jobs/jobs.js";
import { READ_LIMITS, type Reading, type ReadOptions } from "../reading.js";

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function tooDeep(reading: Reading, line: number): Error {
  return reading.error(`the nesting is over ${READ_LIMITS.nesting} levels deep. Flatten it.`, line);
}

/** The keys under which a document may keep its jobs. */
export const WRAPPER = /^(jobs|tasks|tests|items|files|data|durations|timings)$/i;
/** An object with more fields than this, all of them sizes, is no job. */
const MOST_NUMBERS = 8;

/** Whether an object is one job, rather than a map from id to size or a wrapper round a list. */
export function isOneJob(fields: Fields, options: ReadOptions): boolean {
  const names = Object.keys(fields).filter((name) => typeof fields[name] !== "object");
  const [id, size] = (["id", "size"] as const).map((role) => names[candidates(names, role, options)[0]]);
  const hasId = id !== undefined && (/^(job.?)?id$/i.test(id) || !looksLikeSize(String(fields[id])));
  const lists = Object.entries(fields).filter(([, value]) => Array.isArray(value) && isFields(value[0]));
  if (lists.some(([name]) => WRAPPER.test(name)) && !(id === "id" && size === "size")) return false;
  const mayWrap = lists.length > 0 || Object.keys(fields).some((name) => WRAPPER.test(name));
  if (size === undefined) return hasId && !mayWrap;
  if (hasId || options.size !== undefined) return hasId || lists.length === 0;
  // A map may well hold a test named "time" or "test_file_size".
  const isMap = names.length > MOST_NUMBERS && names.every((name) => looksLikeSize(String(fields[name])));
  return isSurelySize(size) && lists.length === 0 && !isMap;
}

/** Jobs that name their own fields. The first sets the id and size; any may leave out the grade's. */
export class Records {
  #first: readonly string[] | undefined;
  #id: string | undefined;
  #size = "";
  /** The fields of the last record, and which of them decides the grade. */
  #names: readonly string[] = [];
  #grade: string | undefined;
  readonly #gradeByNames = new Map<string, string | undefined>();

  constructor(
    readonly jobs: Jobs,
    public dialect: Dialect,
  ) {}

  /** A bare size, a pair of id and size, or an object. */
  add(value: unknown, line: number): void {
    const fields = isFields(value) ? value : this.#fieldsOf(value);
    if (!fields) {
      this.jobs.reject(`a job is an object such as {"id":"a","size":3}, not ${quote(value)}.`, line);
      return;
    }
    const names = Object.keys(fields);
    try {
      if (names.length !== this.#names.length || names.some((name, at) => name !== this.#names[at])) {
        this.#learn(names);
      }
    } catch (error) {
      throw this.jobs.reading.locate(error, line);
    }
    const id = this.#id === undefined ? undefined : (fields[this.#id] ?? "");
    if (typeof id === "object") this.jobs.reject(`id is ${quote(id)}. It must be text or a number.`, line);
    else {
      const grade = this.#grade === undefined ? "" : textOf(fields[this.#grade]);
      this.jobs.add(id === undefined ? id : String(id), textOf(fields[this.#size]), grade, line);
    }
  }

  end(): void {
    try {
      if (this.#first) this.jobs.grades.requireColumn(this.#first);
    } catch (error) {
      // Their grades would be wrong, so the jobs that still wait must not be placed.
      this.jobs.discard();
      throw this.jobs.reading.locate(error);
    }
  }

  #fieldsOf(value: unknown): Fields | undefined {
    if (typeof value === "string" || typeof value === "number") return { size: value };
    if (!Array.isArray(value) || value.length < 2 || value.length > 3) return undefined;
    const [id, size, grade] = value;
    return value.length === 2 ? { id, size } : { id, size, grade };
  }

  #learn(names: readonly string[]): void {
    if (!this.#first) {
      const { id, size } = this.jobs.chooseColumns(names, this.dialect);
      [this.#first, this.#id, this.#size] = [names, names[id], names[size]];
    }
    const key = JSON.stringify(names);
    const known = this.#gradeByNames;
    if (known.size > 100) known.clear();
    if (!known.has(key)) known.set(key, names[this.jobs.grades.chooseColumn(names)]);
    [this.#names, this.#grade] = [names, known.get(key)];
  }
}

/** A list of tags becomes text too, so that a rule can match in it. */
function textOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "object" ? JSON.stringify(value) : String(value).trim();
}
