// What every version of the plan log has in common: one JSON record a line, each of a known shape.
import { InputError, PolicyError, quote } from "./errors.js";

/** A pair writes version 1, and a fleet version 2. */
const NEWEST_VERSION = 2;

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

/** The same text as JSON.stringify, sooner. */
export function inQuotes(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** The lines of a log, given whole or already split. */
export function linesOf(log: string | Iterable<string>): Iterable<string> {
  if (typeof log === "string") return log.split("\n");
  if (ArrayBuffer.isView(log)) throw new InputError('a plan log is text, not bytes. Read it as "utf8".');
  if (typeof log?.[Symbol.iterator] === "function") return log;
  throw new InputError(`a plan log is text or a list of lines, not ${quote(log)}.`);
}

/** Builds something from a log's start record and then from each later one. An error gains its line's number. */
export function replayLog<Entry extends { readonly type: string }, Built>(
  log: string | Iterable<string>,
  steps: {
    parse(line: string): Entry;
    begin(start: Extract<Entry, { type: "start" }>): Built;
    take(built: Built, record: Exclude<Entry, { type: "start" }>): Built;
    end?(): void;
  },
): Built {
  let built: Built | undefined;
  let summarised = false;
  let line = 0;
  try {
    for (const text of linesOf(log)) {
      line++;
      if (text.trim() === "") continue;
      const record = steps.parse(text);
      if (summarised) throw new InputError("nothing may follow the summary.");
      summarised = record.type === "summary";
      if (record.type === "start" && built) throw new InputError("a log has only one start record.");
      if (record.type === "start" && "resumed" in record && record.resumed)
        throw new InputError("this is the output of a resumed run. Use its state file.");
      if (record.type === "start") built = steps.begin(record as never);
      else if (built) built = steps.take(built, record as never);
      else throw new InputError("a log begins with a start record.");
    }
    steps.end?.();
  } catch (error) {
    if (line === 0 || !(error instanceof InputError || error instanceof PolicyError)) throw error;
    throw new InputError(`line ${line}: ${error.message}`, { cause: error });
  }
  if (!built) throw new InputError("the log is empty. A log begins with a start record.");
  return built;
}

export type Test = (value: unknown) => boolean;
export type Fields = Readonly<Record<string, unknown>>;

export const isText: Test = (value) => typeof value === "string" && value !== "";
export const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
export const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
export const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);

export const isUnit: Test = (value) => value === "seconds" || value === "bytes";

/** For each type of record, a test for each of its fields. */
export type Shapes = Readonly<Record<string, Readonly<Record<string, Test>>>>;

/** Reads one line of a plan log and checks its shape. Fields that it does not know are ignored. */
export function parseLine(line: string, expected: 1 | 2, shapes: Shapes): unknown {
  let record: unknown;
  try {
    record = JSON.parse(line.trim());
  } catch {
    throw new InputError(`${quote(line)} is not JSON. A plan log has one JSON record a line.`);
  }
  const fields = isObject(record) ? record : {};
  const { type, version } = fields;
  if (typeof type !== "string" || !Object.hasOwn(shapes, type)) {
    const known = Object.keys(shapes).map(quote);
    throw new InputError(
      `the record type is ${quote(type)}, not ${known.slice(0, -1).join(", ")} or ${known.at(-1)}.`,
    );
  }
  if (type === "start" && typeof version === "number" && version > NEWEST_VERSION) {
    throw new InputError(
      `the log is version ${version}, newer than version ${NEWEST_VERSION}. Upgrade tierfit.`,
    );
  }
  if (type === "start" && version === 3 - expected) {
    const [is, isNot] =
      version === 1 ? ["a two-machine schedule", "a fleet"] : ["a fleet", "a two-machine schedule"];
    throw new InputError(`the log is version ${version}, which holds ${is}, not ${isNot}.`);
  }
  const shape = shapes[type];
  for (const name in shape) {
    if (shape[name](fields[name])) continue;
    const fault = fields[name] === undefined ? "is missing" : `cannot be ${quote(fields[name])}`;
    throw new InputError(`"${name}" of a ${type} record ${fault}.`);
  }
  return record;
}

/** A log's first line that is not blank, and all its lines again. */
export function peekLine(log: Iterable<string>): [first: string, lines: Iterable<string>] {
  const rest = log[Symbol.iterator]();
  const head: string[] = [];
  for (let next = rest.next(); !next.done; next = rest.next()) {
    head.push(next.value);
    if (next.value.trim() !== "") break;
  }
  function* lines(): Generator<string> {
    yield* head;
    yield* { [Symbol.iterator]: () => rest };
  }
  return [head.at(-1)?.trim() ?? "", lines()];
}

/** The version that a log's first record claims, and all its lines again. */
export function peekVersion(log: Iterable<string>): [version: unknown, lines: Iterable<string>] {
  const [first, lines] = peekLine(log);
  try {
    return [JSON.parse(first).version, lines];
  } catch {
    return [undefined, lines];
  }
}
