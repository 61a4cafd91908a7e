// What a file, and the flags beside it, say that a stored fleet does not.
import type { Fleet } from "../../../fleet/fleet.js";
import { numeral } from "../../../model/count.js";
import type { StandingJob } from "../../../model/fleet.js";
import type { FileInfo, FileStandingJob } from "../../../read/index.js";
import {
  changesTo,
  checkNotCutOff,
  type Difference,
  lacking,
  type Matched,
  recordAll,
  removalsFrom,
} from "../../../store/fleet/listing.js";
import type { Turn } from "../../../store/fleet/turn.js";
import { atLine, inputName } from "../../input/jobs.js";
import { caution } from "../../output/warnings.js";

export interface Listing extends FileInfo {
  readonly file: string;
  readonly jobs: readonly FileStandingJob[];
}

/** Compares them now. The answer records what differed, and says what that was. */
export function matcher(fleet: Fleet, listing: Listing, allowsRemovals = false): (turn: Turn) => string {
  const locate = (error: unknown, id: string): unknown =>
    atLine(error, listing.file, listing.jobs.find((job) => job.id === id) as FileStandingJob);
  const jobs = listing.jobs.map((job) => withEmptyCells(job, listing, fleet));
  const differences = [...removals(fleet, listing, allowsRemovals), ...changesTo(fleet, jobs, locate)];
  return (turn) => inWords(recordAll(turn, differences, locate));
}

/** A row leaves out the field of an empty cell. That means none, whereas a missing column says nothing. */
function withEmptyCells(
  job: FileStandingJob,
  { columns, graded, resources }: Listing,
  fleet: Fleet,
): StandingJob {
  const stored = resources && fleet.placementOf(job.id)?.uses;
  const unused =
    stored && resources.filter(({ name }) => Object.hasOwn(stored, name)).map(({ name }) => [name, 0]);
  return {
    ...job,
    ...(graded && { grade: job.grade ?? fleet.start.tiers }),
    ...(columns.pinned !== undefined && { pinned: job.pinned === true }),
    ...(columns.apart !== undefined && { apart: job.apart ?? "" }),
    ...(columns.spread !== undefined && { spread: job.spread ?? "" }),
    ...(columns.needs !== undefined && { needs: job.needs ?? [] }),
    ...(unused && { uses: { ...Object.fromEntries(unused), ...job.uses } }),
  };
}

function removals(fleet: Fleet, { file, jobs, skipped }: Listing, areAllowed: boolean): Difference[] {
  const gone = removalsFrom(fleet, jobs);
  if (areAllowed || gone.length === 0) return gone;
  checkNotCutOff(gone, fleet, inputName(file), "add --allow-removals");
  if (skipped === 0) return gone;
  caution(
    `${lacking(gone, fleet, inputName(file))}, but some of its rows were skipped, so no job is removed. To remove them, add --allow-removals.`,
  );
  return [];
}

function inWords({ added, unplaced, resized, removed, relocated, changed, overtaken }: Matched): string {
  const counts = Object.entries({
    added: added.length + unplaced.length,
    resized: resized.length,
    removed: removed.length,
    "found elsewhere": relocated.length,
    "with another grade, pin or rule": changed.length,
    "left as another writer changed them": overtaken.length,
  });
  const told = counts.filter(([, count]) => count > 0);
  return told.map(([what, count]) => `${numeral(count)} ${what}`).join(", ") || "no job differed";
}
