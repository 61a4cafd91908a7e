// An event that comes again: with a key that is remembered, or as the arrival of what is there already.
import type { Fleet } from "../../fleet/fleet.js";
import type { AnyFleetEvent, FleetPlacement, MachineUpdate } from "../../fleet/job.js";
import { changedRules, parseJobRules, sameRules, writeRules } from "../../fleet/job-rules.js";
import type { AnyEventRecord, DescribedMachine, LoggedJob } from "../../fleet/log.js";
import { loggedJob } from "../../fleet/status.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, JobRules } from "../../model/fleet.js";
import { idOf } from "../../model/ids.js";
import { parseGrade } from "../../model/layout.js";
import { parseLabels, parseName } from "../../rebalance/rules/fields.js";
import { checkSameJob, exact } from "../agreement.js";

/** Nothing is stored, so it has no number. */
interface Known {
  readonly moves: readonly [];
  readonly reason: "known";
  readonly number?: undefined;
}

/** The answer to an `add` of a job that is there already. */
export interface KnownRecord extends Omit<FleetPlacement, "pinned">, Known {
  readonly type: "job";
  readonly pinned?: boolean;
}

/** The answer to an `addAll` of jobs that are all there already. */
export interface KnownGroupRecord extends Known {
  readonly type: "addAll";
  readonly jobs: readonly LoggedJob[];
}

export function knownRecord(fleet: Fleet, event: AnyFleetEvent): KnownRecord | KnownGroupRecord | undefined {
  const isThere = (job: FleetJob): boolean => fleet.machineOf(idOf(job)) !== undefined;
  if (event.event === "add" && isThere(event)) {
    return { type: "job", ...checkedJob(fleet, event), moves: [], reason: "known" };
  }
  if (event.event !== "addAll" || !Array.isArray(event.jobs) || event.jobs.length === 0) return undefined;
  if (!event.jobs.every(isThere)) return undefined;
  return {
    type: "addAll",
    jobs: event.jobs.map((job) => checkedJob(fleet, job)),
    moves: [],
    reason: "known",
  };
}

function checkedJob(fleet: Fleet, job: FleetJob): LoggedJob {
  const known = fleet.placementOf(job.id) as FleetPlacement;
  const advice =
    "change its size with a resize event or by giving rebalance a listing, and its grade with adopt";
  checkSameJob("fleet", known, { size: job.size, grade: parseGrade(job, fleet.start) }, advice);
  if (sameRules(known, job)) return loggedJob(known);
  throw new InputError(
    `job ${quote(job.id)} is in the fleet with another apart, spread, needs or uses. To change those, use adopt or give rebalance a listing.`,
  );
}

/** A key that is reused by mistake must not make another event read as done. */
export function checkedRetry(event: AnyFleetEvent, original: AnyEventRecord): AnyEventRecord {
  const was = original.type === "job" ? "add" : original.type;
  if (event.event === was && isRetryOf(event, original)) return original;
  const { id, name }: Subject = original.type === "addAll" ? original.jobs[0] : (original as Subject);
  const what = (id ?? name) === undefined ? was : `${was} of ${quote(id ?? name)}`;
  throw new InputError(
    `key ${quote(event.key)} belongs to a different event: number ${original.number}, the ${what}. A new event needs a new key.`,
  );
}

interface Subject extends JobRules {
  readonly id?: string;
  readonly name?: string;
  readonly size?: unknown;
  readonly machine?: string;
}

/** The two are of one kind. A field that the event leaves out may be anything in the record. */
function isRetryOf(event: AnyFleetEvent, original: AnyEventRecord): boolean {
  const given = event as Subject;
  switch (original.type) {
    case "rebalance":
      return true;
    case "addAll": {
      const { jobs } = event as { jobs?: Subject[] };
      return (
        jobs?.length === original.jobs.length && original.jobs.every((job, at) => isSameJob(jobs[at], job))
      );
    }
    case "adopt":
      return given.machine === original.machine && isSameJob(given, original);
    case "job":
      return isSameJob(given, original);
    case "resize":
      return isSameJob({ id: given.id as string, size: given.size }, original);
    case "updateJob":
      return isSameJob({ id: given.id as string, size: given.size, uses: given.uses }, original);
    case "updateMachine":
      return given.name === original.name && isSameUpdate(event as MachineUpdate, original);
    default:
      return "id" in original ? given.id === original.id : given.name === original.name;
  }
}

const isSameAmount = (given: unknown, stored: unknown): boolean =>
  given === undefined || exact(given ?? undefined, "an amount") === stored;

function isSameJob(given: Subject, stored: Subject): boolean {
  return given?.id === stored.id && isSameAmount(given.size, stored.size) && keepsRules(given, stored);
}

/** Whether each rule that is given is the one that is stored. */
export function keepsRules(given: JobRules, stored: JobRules): boolean {
  const isSilent = [given.apart, given.spread, given.needs, given.uses].every((rule) => rule === undefined);
  return isSilent || sameRules(writeRules(changedRules(parseJobRules(stored), given)), stored);
}

function isSameUpdate(
  { weight, capacity, zone, labels, has }: MachineUpdate,
  stored: DescribedMachine,
): boolean {
  const written = (list: unknown): string => JSON.stringify([...parseLabels(list)].sort());
  return (
    isSameAmount(weight, stored.weight) &&
    isSameAmount(capacity, stored.capacity) &&
    (zone === undefined || parseName(zone, "zone") === stored.zone) &&
    (labels === undefined || written(labels) === written(stored.labels)) &&
    Object.entries(has ?? {}).every(([name, amount]) => isSameAmount(amount, stored.has?.[name]))
  );
}
