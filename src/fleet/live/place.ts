import { quote } from "../../model/errors.js";
import { compare, type Fraction } from "../../model/fraction.js";
import { FULL } from "../../model/levels.js";
import { NoRoomError } from "../job.js";
import { type Allowance, type Breadth, movePrice, Search, UNLIMITED } from "../search/search.js";
import type { Host } from "../state/host.js";
import type { Ledger } from "../state/ledger.js";
import { bound, limitOf, makespan } from "../state/levels.js";
import type { State } from "../state/state.js";
import { placeOnOpenMachine } from "./fallback.js";

const BREADTH: Breadth = [
  [6, 12],
  [4, 4],
  [2, 2],
];
const EFFORT = 2000;

/** Drafts a job that has no machine onto one, within the ceiling and the capacity. Returns the reason. */
export function place(state: State, job: number, allowance: Allowance): "place" | "ceiling" | "room" {
  const { ledger, draft, hasCapacities, hardLimit: brim } = state;
  const size = ledger.sizes.at(job);
  const grade = ledger.gradeOf(job);
  const host = firstChoice(ledger, job, brim);
  if (!host) throw noRoom(state, job, `it needs tier ${grade} or above, which has no machine`, true);
  if (!brim || host.load + size <= limitOf(host, brim)) {
    draft.move(job, host);
    return "place";
  }

  const reason = hasCapacities && host.load + size > host.weight ? "room" : "ceiling";
  if (hasCapacities && size > ledger.roster.heaviestFor[grade]) {
    throw noRoom(
      state,
      job,
      `its size ${ledger.write(size)} is more than any machine that it may use holds`,
      true,
    );
  }
  const isTooMuch = hasCapacities && compare(bound(ledger), FULL) > 0;
  // A full fleet refuses at once. But if the excess is on a machine that is overfull already, others may have room.
  if (!isTooMuch || compare(makespan(ledger), FULL) > 0) {
    const { mark } = draft;
    draft.move(job, host);
    if (relieve(state, host, brim, allowance) && isSafe(state, mark, brim)) return reason;
    draft.undo(mark);
    if (state.guaranteed) {
      placeOnOpenMachine(draft, job);
      if (isSafe(state, mark, brim)) return reason;
    }
  }
  const why = isTooMuch
    ? "the work would be more than the machines that may take it hold"
    : "none was found with the moves that are allowed, though a rebalance may make some";
  throw noRoom(state, job, why, isTooMuch);
}

/** Drafts the jobs of a drained machine. Making room once for each receiver is far quicker than once for each job. */
export function placeAll(state: State, jobs: readonly number[]): void {
  const { ledger, draft, hardLimit: brim } = state;
  const { mark } = draft;
  const receivers = new Set<Host>();
  const isPlaced = jobs.every((job) => {
    const host = firstChoice(ledger, job, brim);
    if (host) draft.move(job, host);
    return host && receivers.add(host);
  });
  const isRelieved = (brim: Fraction): boolean =>
    [...receivers].every((host) => relieve(state, host, brim, UNLIMITED)) && isSafe(state, mark, brim);
  if (isPlaced && (!brim || isRelieved(brim))) return;
  draft.undo(mark);
  for (const job of jobs) place(state, job, UNLIMITED);
}

function firstChoice(ledger: Ledger, job: number, brim: Fraction | undefined): Host | undefined {
  const { roster } = ledger;
  const [size, grade] = [ledger.sizes.at(job), ledger.gradeOf(job)];
  const fits = (host: Host): boolean => !brim || host.isWithin(brim);
  return (size === 0n && roster.leastCrowded(grade, fits)) || roster.lowestWith(roster.round(size), grade);
}

function relieve(state: State, host: Host, brim: Fraction, allowance: Allowance): boolean {
  const terms = {
    brim,
    canBeOrdered: () => state.canBeOrdered,
    allowance,
    prices: { move: movePrice(state.ledger), excess: 1e9 },
    breadth: BREADTH,
    effort: { left: EFFORT },
  };
  return new Search(state.draft, terms).relieve(host, limitOf(host, brim));
}

function isSafe(state: State, mark: number, brim: Fraction): boolean {
  return state.draft.since(mark).every(([, to]) => to.isWithin(brim)) && state.canBeOrdered;
}

export function noRoom({ ledger }: State, job: number, why: string, proven: boolean): NoRoomError {
  const id = ledger.ids.at(job);
  return new NoRoomError(`no room for job ${quote(id)}: ${why}.`, id, proven);
}
