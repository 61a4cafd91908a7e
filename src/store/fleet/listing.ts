// Brings a stored fleet into line with a fresh listing of its jobs. These are facts, so none of them moves a job.
import type { Fleet } from "../../fleet/fleet.js";
import type { AnyFleetEvent, FleetPlacement } from "../../fleet/job.js";
import { loggedRules } from "../../fleet/job-rules.js";
import { counted, numeral } from "../../model/count.js";
import { InputError, quote } from "../../model/errors.js";
import type { StandingJob } from "../../model/fleet.js";
import { idOf } from "../../model/ids.js";
import { parseGrade, parsePinned } from "../../model/layout.js";
import { checkOptionNames, exactOption } from "../../model/options.js";
import type { Keeper } from "./keeper.js";
import { keepsRules } from "./retries.js";
import type { Turn } from "./turn.js";

export interface MatchOptions {
  /** Accept a listing that lacks more than half of the stored jobs. Otherwise it is taken to be cut off. */
  readonly allowRemovals?: boolean | undefined;
}

/** The ids of the jobs that differed from a listing. One may be in several lists. */
export interface Matched {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly resized: readonly string[];
  /** Found on another machine. */
  readonly relocated: readonly string[];
  /** With another grade, pin or rule. */
  readonly changed: readonly string[];
  /** New, but listed without a machine, so not stored. */
  readonly unplaced: readonly string[];
  /** Left as they are, because another writer changed them during the call. */
  readonly overtaken: readonly string[];
}

export interface Difference {
  readonly id: string;
  readonly kinds: readonly (keyof Matched)[];
  readonly events: readonly AnyFleetEvent[];
  /** The job as it was stored when it was compared. */
  readonly was: FleetPlacement | undefined;
}

/** Says which job an error is about. */
type Locate = (error: unknown, id: string) => unknown;

const aboutJob: Locate = (error, id) =>
  error instanceof InputError && !error.message.includes(`job ${quote(id)}`)
    ? new InputError(`job ${quote(id)}: ${error.message}`, { cause: error })
    : error;

/** The comparison needs no lock, so that is held only for what differs. */
export async function match(
  keeper: Keeper,
  jobs: readonly StandingJob[],
  options: MatchOptions,
): Promise<Matched> {
  checkOptionNames(options, ["allowRemovals"]);
  const differences = await keeper.rehearse({ hasKeys: false }, ({ fleet }) => {
    const removals = removalsFrom(fleet, jobs);
    if (options.allowRemovals !== true) checkNotCutOff(removals, fleet, "the listing", "set allowRemovals");
    return [...removals, ...changesTo(fleet, jobs)];
  });
  return keeper.turn({ hasKeys: false }, (turn) => recordAll(turn, differences));
}

export function removalsFrom(fleet: Fleet, jobs: readonly StandingJob[]): Difference[] {
  const listed = new Set<string>();
  for (const job of jobs) {
    if (listed.has(idOf(job))) throw new InputError(`two jobs have the id ${quote(job.id)}.`);
    listed.add(job.id);
  }
  return fleet
    .allPlacements()
    .filter(({ id }) => !listed.has(id))
    .map((was) => ({ id: was.id, kinds: ["removed"], events: [{ event: "remove", id: was.id }], was }));
}

export function lacking(removals: readonly Difference[], fleet: Fleet, name: string): string {
  return `${name} lacks ${numeral(removals.length)} of the fleet's ${counted(fleet.count, "job")}`;
}

export function checkNotCutOff(
  removals: readonly Difference[],
  fleet: Fleet,
  name: string,
  remedy: string,
): void {
  if (2 * removals.length <= fleet.count) return;
  throw new InputError(
    `${lacking(removals, fleet, name)}, so it may be cut off. If they are really gone, ${remedy}.`,
  );
}

export function changesTo(fleet: Fleet, jobs: readonly StandingJob[], locate = aboutJob): Difference[] {
  return jobs.flatMap((job) => {
    fleet.slips.check("standingJob", job);
    try {
      return changeTo(fleet, job) ?? [];
    } catch (error) {
      throw locate(error, job.id);
    }
  });
}

/** A field or a resource that the job leaves out keeps its stored value. */
function changeTo(fleet: Fleet, job: StandingJob): Difference | undefined {
  const { id, apart, spread, needs } = job;
  const was = fleet.placementOf(id);
  const size = exactOption(job.size === undefined ? (was?.size as string) : job.size, "size");
  const machine = job.machine ?? was?.machine;
  if (machine === undefined) return { id, kinds: ["unplaced"], events: [], was };
  const grade = was && job.grade === undefined ? was.grade : parseGrade(job, fleet.start);
  const pinned = was && job.pinned === undefined ? was.pinned : parsePinned(job);
  const uses = job.uses == null ? job.uses : { ...was?.uses, ...loggedRules({ uses: job.uses }).uses };
  const adoption = { event: "adopt", id, size, grade, machine, pinned, apart, spread, needs, uses } as const;
  if (!was) return { id, kinds: ["added"], events: [adoption], was };

  const kinds: (keyof Matched)[] = [];
  if (machine !== was.machine) kinds.push("relocated");
  if (grade !== was.grade || pinned !== was.pinned || !keepsRules(adoption, was)) kinds.push("changed");
  const events: AnyFleetEvent[] = kinds.length > 0 ? [adoption] : [];
  if (size !== was.size) {
    // Growth earns credit, which an adoption does not.
    kinds.push("resized");
    events.unshift({ event: "resize", id, size });
  }
  return kinds.length > 0 ? { id, kinds, events, was } : undefined;
}

/** What another writer has stored since the comparison is newer than the listing, so it stands. */
export function recordAll(turn: Turn, differences: readonly Difference[], locate = aboutJob): Matched {
  const matched: Record<keyof Matched, string[]> = {
    added: [],
    removed: [],
    resized: [],
    relocated: [],
    changed: [],
    unplaced: [],
    overtaken: [],
  };
  for (const { id, kinds, events, was } of differences) {
    if (!isSamePlacement(turn.fleet.placementOf(id), was)) {
      matched.overtaken.push(id);
      continue;
    }
    try {
      for (const event of events) turn.record(event);
    } catch (error) {
      throw locate(error, id);
    }
    for (const kind of kinds) matched[kind].push(id);
  }
  return matched;
}

const isSamePlacement = (a: FleetPlacement | undefined, b: FleetPlacement | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);
