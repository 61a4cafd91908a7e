// The plan log: one JSON record a line. docs/plan-log.md is its specification.

import type { Unit } from "../model/amount.js";
import {
  inQuotes,
  isCount,
  isObject,
  isText,
  isUnit,
  optional,
  parseLine,
  type Shapes,
  type Test,
} from "../model/log-lines.js";
import { type Grade, isMachine, type Machine, type Move } from "./job.js";

export const LOG_VERSION = 1;

export interface StartRecord {
  readonly type: "start";
  readonly version: number;
  readonly machines: readonly string[];
  readonly policy: string;
  readonly migration: string;
  /** Left out, it is 0. */
  readonly tolerance?: string;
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

const isPair: Test = (value) => Array.isArray(value) && value.length === 2 && value.every(isText);
const isMove: Test = (move) =>
  isObject(move) && isText(move.id) && isMachine(move.from) && isMachine(move.to);

const SHAPES: Shapes = {
  start: {
    version: (value) => value === LOG_VERSION,
    machines: isPair,
    policy: isText,
    migration: isText,
    tolerance: optional(isText),
    capacity: optional(isText),
    total: optional(isText),
    guarantee: optional(isText),
    unit: optional(isUnit),
    resumed: optional(isCount),
  },
  job: {
    id: isText,
    size: isText,
    grade: isMachine,
    machine: isMachine,
    moves: (value) => Array.isArray(value) && value.every(isMove),
    reason: optional(isText),
    disproof: optional(isObject),
  },
  summary: { jobs: isCount, loads: isPair, makespan: isText, moved: isText },
};

export function parseRecord(line: string): LogRecord {
  return parseLine(line, LOG_VERSION, SHAPES) as LogRecord;
}
