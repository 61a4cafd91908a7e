import { quote } from "../model/errors.js";
import { candidates } from "./columns.js";
import type { Dialect, Jobs } from "./jobs.js";
import { READ_LIMITS, type Reading, type ReadOptions } from "./reading.js";
import { looksLikeSize } from "./sizes.js";

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function tooDeep(reading: Reading, line: number): Error {
  return reading.error(`the nesting is over ${READ_LIMITS.nesting} levels deep. Flatten it.`, line);
}

/** Whether an object is one job, rather than a list of jobs under a name or a map from id to size. */
export function isOneJob(fields: Fields, options: ReadOptions): boolean {
  const names = Object.keys(fields);
  const [id, size, grade] = (["id", "size", "grade"] as const).map(
    (role) => candidates(names, role, options)[0],
  );
  const isPlain = (at: number | undefined): boolean =>
    at !== undefined && typeof fields[names[at]] !== "object";
  const isText = (value: unknown): boolean => typeof value === "string" && !looksLikeSize(value);
  const values = Object.values(fields);
  if (!isPlain(size)) return isPlain(id) && isText(values[id]) && !values.some(Array.isArray);
  // A map may well hold tests named "file size" and "user name", but its values are all sizes.
  const isNamed = (at: number | undefined): boolean => at !== undefined && /^\s*\w+\s*$/.test(names[at]);
  if (values.some(Array.isArray) && !isPlain(id)) return false;
  if (values.some((value) => typeof value === "boolean" || isText(value)))
    return isNamed(size) || isText(values[id]);
  return (
    isNamed(size) &&
    (names.length === 1 || /id$/i.test(names[id] ?? "") || isNamed(grade) || names[size] === "size")
  );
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
