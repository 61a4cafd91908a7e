// A fleet's plan log, which is version 2. docs/plan-log.md is its specification. Amounts are exact text.
import type { Unit } from "../model/amount.js";
import type { LoggedMachine } from "../model/fleet.js";
import {
  isCount,
  isObject,
  isText,
  isUnit,
  optional,
  parseLine,
  type Shapes,
  type Test,
} from "../model/log-lines.js";
import type { FleetChange, FleetPlacement } from "./job.js";

export const FLEET_LOG_VERSION = 2;

export interface FleetStartRecord {
  readonly type: "start";
  readonly version: number;
  /** As the fleet was made. */
  readonly machines: readonly LoggedMachine[];
  readonly tiers: number;
  readonly tierNames?: readonly string[];
  readonly migration: string;
  readonly tolerance: string;
  readonly maxMoves?: number;
  readonly unit?: Unit;
  /** Only in the output of a resumed run: how many earlier events it leaves out. */
  readonly resumed?: number;
}

interface LoggedJob extends Omit<FleetPlacement, "pinned"> {
  readonly pinned?: boolean;
}

/** What happened, without what was decided about it. An arrival's machine is both. */
export type Happening =
  | ({ readonly type: "job" | "adopt" } & LoggedJob)
  | { readonly type: "remove" | "pin" | "unpin"; readonly id: string }
  | { readonly type: "resize"; readonly id: string; readonly size: string }
  | ({ readonly type: "addMachine" } & LoggedMachine)
  | { readonly type: "drain"; readonly name: string }
  | {
      readonly type: "rebalance";
      readonly budget?: string;
      readonly maxMoves?: number;
      /** Machines that it empties, outside those limits. */
      readonly draining?: readonly string[];
    };

/** An event and its decision. They are numbered from 1, without gaps. */
export type EventRecord = Happening & FleetChange & { readonly number: number; readonly key?: string };

/** An arrival that found no room. It changes nothing, so it has no number. */
export interface RefusedRecord {
  readonly type: "refused";
  readonly id: string;
  readonly size: string;
  readonly grade: number;
  /** "full" if no room exists, and "not-found" if none was found. */
  readonly reason: string;
}

/** The whole state after event `number`. A `held` record for each of its `jobs` follows at once. */
export interface CheckpointRecord {
  readonly type: "checkpoint";
  readonly number: number;
  readonly machines: readonly LoggedMachine[];
  readonly jobs: number;
  readonly credit: string;
  /** The size of all arrivals and growth so far. */
  readonly added: string;
  /** The size and the count of all moves so far. */
  readonly moved: string;
  readonly moveCount: number;
  /** Every amount so far is a whole multiple of 1/scale. The search rounds to that, so it is part of the state. */
  readonly scale: string;
  /** Decisions that a store has discarded, but whose keys may still be retried. */
  readonly keyed?: readonly EventRecord[];
}

export interface HeldRecord extends LoggedJob {
  readonly type: "held";
}

export interface FleetSummaryRecord {
  readonly type: "summary";
  /** The number of the last event. */
  readonly number: number;
  readonly jobs: number;
  /** The machines that are left, in order of joining, and the load of each. */
  readonly machines: readonly string[];
  readonly loads: readonly string[];
  readonly makespan: string;
  readonly lowerBound: string;
  readonly credit: string;
  readonly moved: string;
  readonly moveCount: number;
  readonly overCapacity: readonly string[];
}

export type FleetRecord =
  FleetStartRecord | EventRecord | RefusedRecord | CheckpointRecord | HeldRecord | FleetSummaryRecord;

const isPositive: Test = (value) => isCount(value) && value !== 0;
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const having =
  (shape: Shapes[string]): Test =>
  (value) =>
    isObject(value) && Object.entries(shape).every(([name, test]) => test(value[name]));

const MACHINE = { name: isText, tier: isPositive, weight: optional(isText), capacity: optional(isText) };
const JOB = {
  id: isText,
  size: isText,
  grade: isPositive,
  machine: isText,
  pinned: optional((value) => typeof value === "boolean"),
};
const EVENT = {
  moves: listOf((move) => isObject(move) && isText(move.id) && isText(move.from) && isText(move.to)),
  reason: isText,
  number: isPositive,
  key: optional(isText),
};
const TOTALS = { number: isCount, jobs: isCount, credit: isText, moved: isText, moveCount: isCount };

const SHAPES: Shapes = {
  start: {
    version: (value) => value === FLEET_LOG_VERSION,
    machines: listOf(having(MACHINE)),
    tiers: isPositive,
    tierNames: optional(listOf(isText)),
    migration: isText,
    tolerance: isText,
    maxMoves: optional(isCount),
    unit: optional(isUnit),
    resumed: optional(isCount),
  },
  job: { ...JOB, ...EVENT },
  adopt: { ...JOB, ...EVENT },
  remove: { id: isText, ...EVENT },
  resize: { id: isText, size: isText, ...EVENT },
  pin: { id: isText, ...EVENT },
  unpin: { id: isText, ...EVENT },
  addMachine: { ...MACHINE, ...EVENT },
  drain: { name: isText, ...EVENT },
  rebalance: {
    budget: optional(isText),
    maxMoves: optional(isCount),
    draining: optional(listOf(isText)),
    ...EVENT,
  },
  refused: { id: isText, size: isText, grade: isPositive, reason: isText },
  checkpoint: {
    ...TOTALS,
    machines: listOf(having(MACHINE)),
    added: isText,
    scale: isText,
    keyed: optional(listOf(having(EVENT))),
  },
  held: JOB,
  summary: {
    ...TOTALS,
    machines: listOf(isText),
    loads: listOf(isText),
    makespan: isText,
    lowerBound: isText,
    overCapacity: listOf(isText),
  },
};

export function parseFleetRecord(line: string): FleetRecord {
  return parseLine(line, FLEET_LOG_VERSION, SHAPES) as FleetRecord;
}
