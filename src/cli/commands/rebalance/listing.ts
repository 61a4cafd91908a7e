// Brings a stored fleet into line with a fresh listing of its jobs. These are facts, so none of them moves a job.
import type { Fleet } from "../../../fleet/fleet.js";
import { counted, numeral } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import { parseGrade } from "../../../model/layout.js";
import type { FileInfo, FileStandingJob } from "../../../read/index.js";
import { exact } from "../../../store/agreement.js";
import type { Turn } from "../../../store/fleet/turn.js";
import { atLine, inputName } from "../../input/jobs.js";
import { warn } from "../../output/terminal.js";

export interface Listing extends FileInfo {
  readonly file: string;
  readonly jobs: readonly FileStandingJob[];
}

const NO_MOVES = { moves: [], reason: "none" };

/** Says what changed. New jobs that name no machine are left for the rebalance to place. */
export function match(turn: Turn, listing: Listing, allowsRemovals: boolean): string {
  const { fleet } = turn;
  const gone = goneFrom(listing, fleet, allowsRemovals);
  for (const id of gone) turn.record({ type: "remove", id, ...NO_MOVES });
  const changes = { added: 0, resized: 0, removed: gone.length, "found elsewhere": 0 };
  for (const job of listing.jobs) {
    const { id, size } = job;
    const known = fleet.placementOf(id);
    const machine = job.machine ?? known?.machine;
    if (!known) changes.added++;
    if (machine === undefined) continue;
    try {
      if (known && exact(size, "size") !== known.size) {
        turn.record({ type: "resize", id, size, ...NO_MOVES });
        changes.resized++;
      }
      // A listing without such a column says nothing about grades or pins.
      const grade = listing.graded || !known ? parseGrade(job, fleet.start) : known.grade;
      const pinned = listing.columns.pinned !== undefined || !known ? job.pinned === true : known.pinned;
      if (known && machine !== known.machine) changes["found elsewhere"]++;
      if (machine === known?.machine && grade === known.grade && pinned === known.pinned) continue;
      turn.apply({ event: "adopt", id, size, grade, machine, pinned });
    } catch (error) {
      throw atLine(error, listing.file, job);
    }
  }
  const told = Object.entries(changes).filter(([, count]) => count > 0);
  return told.map(([what, count]) => `${numeral(count)} ${what}`).join(", ") || "no job differed";
}

function goneFrom({ file, jobs, skipped }: Listing, fleet: Fleet, allowsRemovals: boolean): string[] {
  const listed = new Set(jobs.map(({ id }) => id));
  const gone = Array.from(fleet.placements(), ({ id }) => id).filter((id) => !listed.has(id));
  if (allowsRemovals || gone.length === 0) return gone;
  const lacks = `${inputName(file)} lacks ${numeral(gone.length)} of the fleet's ${counted(fleet.count, "job")}`;
  if (2 * gone.length > fleet.count) {
    throw new InputError(`${lacks}, so it may be cut off. If they are really gone, add --allow-removals.`);
  }
  if (skipped === 0) return gone;
  warn(
    `${lacks}, but some of its rows were skipped, so no job is removed. To remove them, add --allow-removals.`,
  );
  return [];
}
