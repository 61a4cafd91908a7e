// The plan log: one JSON record a line. docs/plan-log.md is its specification.
import type { Unit } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { type Grade, isMachine, type Machine, type Move } from "../model/job.js";

export const LOG_VERSION = 1;

export interface StartRecord {
  readonly type: "start";
  readonly version: number;
  readonly machines: readonly string[];
  readonly policy: string;
  readonly migration: string;
  readonly capacity?: string;
  readonly total?: string;
  readonly guarantee?: string;
  readonly unit?: Unit;
  /** Only in the output of a resumed run: how many earlier jobs it leaves out. */
  readonly resumed?: number;
}

/** What is too large for the promise: one job, the restricted jobs, all the jobs, or a guaranteed makespan. */
export type DisproofKind = "job" | "restricted" | "sum" | "makespan";

/** Evidence that the capacity or total was too small: when job `id` arrived, `amount` passed `limit`. */
export interface Disproof {
  readonly kind: DisproofKind;
  readonly id: string;
  readonly amount: string;
  readonly limit: string;
}

export interface JobRecord {
  readonly type: "job";
  readonly id: string;
  readonly size: string;
  readonly grade: Grade;
  readonly machine: Machine;
  readonly moves: readonly Move[];
  readonly reason: string;
  /** Only on the arrival that first disproves the promise. */
  readonly disproof?: Disproof;
}

export interface SummaryRecord {
  readonly type: "summary";
  readonly jobs: number;
  readonly loads: readonly string[];
  readonly makespan: string;
  readonly moved: string;
  /** How much of a stated total has not arrived. The guarantee is still against half the stated total. */
  readonly shortfall?: string;
  readonly disproof?: Disproof;
}

export type LogRecord = StartRecord | JobRecord | SummaryRecord;

/** One line of a plan log, without its line end. */
export function formatRecord(record: LogRecord): string {
  if (record.type !== "job" || record.disproof || record.moves.length > 0) return JSON.stringify(record);
  // The same text as JSON.stringify, in a third of the time, for the record that fills nearly every log.
  const { id, size, grade, machine, reason } = record;
  return `{"type":"job","id":${inQuotes(id)},"size":"${size}","grade":${grade},"machine":${machine},"moves":[],"reason":${inQuotes(reason)}}`;
}

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

function inQuotes(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** The lines of a log, given whole or already split. */
export function linesOf(log: string | Iterable<string>): Iterable<string> {
  if (typeof log === "string") return log.split("\n");
  if (ArrayBuffer.isView(log)) throw new InputError('a plan log is text, not bytes. Read it as "utf8".');
  if (typeof log?.[Symbol.iterator] === "function") return log;
  throw new InputError(`a plan log is text or a list of lines, not ${quote(log)}.`);
}

type Test = (value: unknown) => boolean;
type Fields = Readonly<Record<string, unknown>>;

const isText: Test = (value) => typeof value === "string" && value !== "";
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isPair: Test = (value) => Array.isArray(value) && value.length === 2 && value.every(isText);
const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isMove: Test = (move) =>
  isObject(move) && isText(move.id) && isMachine(move.from) && isMachine(move.to);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);

const SHAPES = new Map<unknown, [string, Test][]>([
  [
    "start",
    Object.entries({
      version: (value: unknown) => value === LOG_VERSION,
      machines: isPair,
      policy: isText,
      migration: isText,
      capacity: optional(isText),
      total: optional(isText),
      guarantee: optional(isText),
      unit: optional((value) => value === "seconds" || value === "bytes"),
      resumed: optional(isCount),
    }),
  ],
  [
    "job",
    Object.entries({
      id: isText,
      size: isText,
      grade: isMachine,
      machine: isMachine,
      moves: (value: unknown) => Array.isArray(value) && value.every(isMove),
      reason: optional(isText),
      disproof: optional(isObject),
    }),
  ],
  ["summary", Object.entries({ jobs: isCount, loads: isPair, makespan: isText, moved: isText })],
]);

/** Reads one line of a plan log and checks its shape. Fields that it does not know are ignored. */
export function parseRecord(line: string): LogRecord {
  let record: unknown;
  try {
    record = JSON.parse(line.trim());
  } catch {
    throw new InputError(`${quote(line)} is not JSON. A plan log has one JSON record a line.`);
  }
  const fields = isObject(record) ? record : {};
  const shape = SHAPES.get(fields.type);
  if (!shape)
    throw new InputError(`the record type is ${quote(fields.type)}, not "start", "job" or "summary".`);
  if (fields.type === "start" && typeof fields.version === "number" && fields.version > LOG_VERSION) {
    throw new InputError(
      `the log is version ${fields.version}, newer than version ${LOG_VERSION}. Upgrade tierfit.`,
    );
  }
  for (const [name, test] of shape) {
    if (test(fields[name])) continue;
    const fault = fields[name] === undefined ? "is missing" : `cannot be ${quote(fields[name])}`;
    throw new InputError(`"${name}" of a ${fields.type} record ${fault}.`);
  }
  return record as LogRecord;
}
