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
import type { CountedCause } from "../rebalance/result.js";
import type { FleetChange, FleetPlacement, LoggedMachineRules, LoggedRules } from "./job.js";

export const FLEET_LOG_VERSION = 2;

export interface NamedMachineRules extends LoggedMachineRules {
  readonly name: string;
}

export type DescribedMachine = LoggedMachine & LoggedMachineRules;

export interface FleetStartRecord {
  readonly type: "start";
  readonly version: number;
  /** As the fleet was made. */
  readonly machines: readonly LoggedMachine[];
  /** Of the machines that have a zone, labels or limits. */
  readonly machineRules?: readonly NamedMachineRules[];
  readonly tiers: number;
  readonly tierNames?: readonly string[];
  readonly migration: string;
  readonly tolerance: string;
  readonly maxMoves?: number;
  /** The first job that arrives or is adopted counts as using a rule. */
  readonly keepLimits?: boolean;
  readonly unit?: Unit;
  /** Only in the output of a resumed run: how many earlier events it leaves out. */
  readonly resumed?: number;
}

export interface LoggedJob extends Omit<FleetPlacement, "pinned"> {
  readonly pinned?: boolean;
}

/** What happened, without what was decided about it. An arrival's machine is both. */
export type Happening =
  | ({ readonly type: "job" | "adopt" } & LoggedJob)
  | { readonly type: "remove" | "pin" | "unpin"; readonly id: string }
  | { readonly type: "resize"; readonly id: string; readonly size: string }
  | ({ readonly type: "addMachine" } & DescribedMachine)
  | { readonly type: "drain"; readonly name: string }
  | RebalanceHappening;

export interface RebalanceHappening {
  readonly type: "rebalance";
  readonly budget?: string;
  readonly maxMoves?: number;
  /** Machines that it empties, outside those limits. */
  readonly draining?: readonly string[];
  readonly level?: readonly string[];
  readonly atOnce?: number;
}

export type AnyHappening =
  | Happening
  | { readonly type: "addAll"; readonly jobs: readonly LoggedJob[] }
  | ({ readonly type: "updateJob" } & Pick<LoggedJob, "id" | "size" | "uses">)
  | ({ readonly type: "updateMachine" } & DescribedMachine);

interface Decision extends FleetChange {
  readonly number: number;
  readonly key?: string;
  /** How many jobs break a rule afterwards, if any do. */
  readonly violations?: number;
  /** Only on the first event that uses a rule. */
  readonly machineRules?: readonly NamedMachineRules[];
}

/** An event and its decision. They are numbered from 1, without gaps. */
export type EventRecord = Happening & Decision;
/** As `AnyFleetEvent` is to `FleetEvent`. */
export type AnyEventRecord = AnyHappening & Decision;

export interface RefusedJob extends LoggedRules {
  readonly id: string;
  readonly size: string;
  readonly grade: number;
}

/** An arrival that found no room. It changes nothing, so it has no number. */
export interface RefusedRecord extends RefusedJob {
  readonly type: "refused";
  /** "full" if no room exists, and "not-found" if none was found. */
  readonly reason: string;
  /** Only where rules are used. */
  readonly causes?: readonly CountedCause[];
  /** For `addAll`: all the jobs, this one included. */
  readonly jobs?: readonly RefusedJob[];
}

/** The whole state after event `number`. A `held` record for each of its `jobs` follows at once. */
export interface CheckpointRecord {
  readonly type: "checkpoint";
  readonly number: number;
  readonly machines: readonly LoggedMachine[];
  readonly machineRules?: readonly NamedMachineRules[];
  readonly jobs: number;
  readonly credit: string;
  /** The size of all arrivals and growth so far. */
  readonly added: string;
  /** The size and the count of all moves so far. */
  readonly moved: string;
  readonly moveCount: number;
  /**
   * Every size so far is a whole multiple of 1/scale. The search rounds to that, so it is part of the state.
   * A fleet that uses rules writes "1/scale", so that a release without rules refuses the checkpoint.
   */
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
  /** How many jobs break a rule, if any do. */
  readonly violations?: number;
}

export type FleetRecord =
  FleetStartRecord | EventRecord | RefusedRecord | CheckpointRecord | HeldRecord | FleetSummaryRecord;

export type AnyFleetRecord = FleetRecord | AnyEventRecord;

/** How `scale` begins in a checkpoint of a fleet that uses rules. */
export const RULED_SCALE = "1/";

const isPositive: Test = (value) => isCount(value) && value !== 0;
const isString: Test = (value) => typeof value === "string";
const isFlag: Test = (value) => typeof value === "boolean";
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const having =
  (shape: Shapes[string]): Test =>
  (value) =>
    isObject(value) && Object.entries(shape).every(([name, test]) => test(value[name]));

const MACHINE = { name: isText, tier: isPositive, weight: optional(isText), capacity: optional(isText) };
const isAmounts: Test = (value) =>
  isObject(value) && !Array.isArray(value) && Object.values(value).every(isString);
const MACHINE_RULES = {
  zone: optional(isText),
  labels: optional(listOf(isString)),
  has: optional(isAmounts),
};
const machineRules = optional(listOf(having({ name: isText, ...MACHINE_RULES })));
const REFUSED = {
  id: isText,
  size: isText,
  grade: isPositive,
  apart: optional(isText),
  spread: optional(isText),
  needs: optional(listOf(isText)),
  uses: optional(isAmounts),
};
const JOB = { ...REFUSED, machine: isText, pinned: optional(isFlag) };
const ARRIVAL = { ...JOB, pinned: (value: unknown) => JOB.pinned(value) || value === 0 || value === 1 };
const isMove: Test = (move) =>
  isObject(move) &&
  isText(move.id) &&
  isText(move.from) &&
  isText(move.to) &&
  (move.wave === undefined || isPositive(move.wave));
const EVENT = {
  moves: listOf(isMove),
  reason: isText,
  number: isPositive,
  key: optional(isText),
  violations: optional(isCount),
  machineRules,
};
const TOTALS = { number: isCount, jobs: isCount, credit: isText, moved: isText, moveCount: isCount };

const SHAPES: Shapes = {
  start: {
    version: (value) => value === FLEET_LOG_VERSION,
    machines: listOf(having(MACHINE)),
    machineRules,
    tiers: isPositive,
    tierNames: optional(listOf(isText)),
    migration: isText,
    tolerance: isText,
    maxMoves: optional(isCount),
    keepLimits: optional(isFlag),
    unit: optional(isUnit),
    resumed: optional(isCount),
  },
  job: { ...ARRIVAL, ...EVENT },
  addAll: { jobs: listOf(having(JOB)), ...EVENT },
  adopt: { ...ARRIVAL, ...EVENT },
  remove: { id: isText, ...EVENT },
  resize: { id: isText, size: isText, ...EVENT },
  updateJob: { id: isText, size: isText, uses: REFUSED.uses, ...EVENT },
  pin: { id: isText, ...EVENT },
  unpin: { id: isText, ...EVENT },
  addMachine: { ...MACHINE, ...MACHINE_RULES, ...EVENT },
  updateMachine: { ...MACHINE, ...MACHINE_RULES, ...EVENT },
  drain: { name: isText, ...EVENT },
  rebalance: {
    budget: optional(isText),
    maxMoves: optional(isCount),
    draining: optional(listOf(isText)),
    level: optional(listOf(isText)),
    atOnce: optional(isPositive),
    ...EVENT,
  },
  refused: { ...REFUSED, reason: isText, jobs: optional(listOf(having(REFUSED))) },
  checkpoint: {
    ...TOTALS,
    machines: listOf(having(MACHINE)),
    machineRules,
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
    violations: EVENT.violations,
  },
};

export function parseFleetRecord(line: string): AnyFleetRecord {
  return parseLine(line, FLEET_LOG_VERSION, SHAPES) as AnyFleetRecord;
}
