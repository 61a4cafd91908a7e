// What a file can be read as. All of them take every format, through the one way in that open.ts lays out.

import type { Unit } from "../model/amount.js";
import type { FleetMachine } from "../model/fleet.js";
import type { Source } from "./bytes/source.js";
import { events, type FileEvent } from "./jobs/events.js";
import { pairJobs } from "./jobs/jobs.js";
import { machines } from "./jobs/machines.js";
import { type FileStandingJob, standingJobs } from "./jobs/placement.js";
import { type TestTiming, timings } from "./jobs/timings.js";
import { type Batches, open, readWhole } from "./open.js";
import type { FileInfo, FileJob, FleetReadOptions, MachineReadOptions, ReadOptions } from "./reading.js";

export interface JobStream extends Batches<FileJob> {}
export interface EventStream extends Batches<FileEvent> {}

export type TimingReadOptions = Omit<
  ReadOptions,
  "grade" | "group" | "groups" | "linked" | "restrict" | "requireIds"
>;

/** Reads a job file as it arrives. A bad row throws an InputError, after the jobs before it are yielded. */
export function openJobs(source: Source, options: ReadOptions = {}): JobStream {
  return open("jobs", pairJobs, source, options);
}

/** Reads a whole job file. */
export async function readJobs(
  source: Source,
  options: ReadOptions = {},
): Promise<FileInfo & { jobs: FileJob[] }> {
  const [jobs, info] = await readWhole("jobs", pairJobs, source, options);
  return { jobs, ...info };
}

/** Reads a fleet's events as they arrive. A row that names no event is an arrival. */
export function openEvents(source: Source, options: FleetReadOptions = {}): EventStream {
  // The released type names fewer kinds of event, and `fleet.apply` takes them all.
  return open("events", events, source, options) as EventStream;
}

/** Reads a fleet's jobs as they stand, each with its machine if it has one. */
export async function readPlacement(
  source: Source,
  options: FleetReadOptions = {},
): Promise<FileInfo & { jobs: FileStandingJob[] }> {
  const [jobs, info] = await readWhole("placement", standingJobs, source, options);
  return { jobs, ...info };
}

/**
 * Reads a table of machines. Tiers come as numbers, and `unit` is that of the capacities. With `free`, the name of a
 * column, each capacity is what is free plus the machine's jobs in the option `placement`.
 */
export async function readMachines(
  source: Source,
  options: MachineReadOptions = {},
): Promise<{ machines: FleetMachine[]; unit?: Unit; free?: string; rounded?: true }> {
  const [list, { unit, columns, rounded }] = await readWhole("machines", machines, source, options);
  return {
    machines: list,
    ...(unit && list[0].capacity !== undefined && { unit }),
    ...(columns.free && { free: columns.free }),
    ...(rounded && { rounded }),
  };
}

/** Reads a test report, or any other file of names and times. */
export async function readTimings(
  source: Source,
  options: TimingReadOptions = {},
): Promise<FileInfo & { tests: TestTiming[] }> {
  const [tests, info] = await readWhole("timings", timings, source, { ...options, requireIds: true });
  return { tests, ...info };
}
