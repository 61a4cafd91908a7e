import { quote } from "../../model/errors.js";
import { compare, floorTimes } from "../../model/fraction.js";
import { NoRoomError } from "../job.js";
import { type Allowance, type Breadth, movePrice, Search } from "../search/search.js";
import type { Host } from "../state/host.js";
import { bound, FULL } from "../state/levels.js";
import type { State } from "../state/state.js";
import { placeOnOpenMachine } from "./fallback.js";

const BREADTH: Breadth = [
  [6, 12],
  [4, 4],
  [2, 2],
];
const EFFORT = 2000;

/** Drafts a job that has no machine onto one, within the ceiling and the capacity. Returns the reason. */
export function place(state: State, job: number, allowance: () => Allowance): "place" | "ceiling" | "room" {
  const { ledger, draft, hasCapacities, hardLimit: brim } = state;
  const size = ledger.sizes.at(job);
  const grade = ledger.gradeOf(job);
  const fits = (host: Host): boolean => !brim || host.isWithin(brim);
  const host =
    (size === 0n && ledger.roster.leastCrowded(grade, fits)) || ledger.roster.lowestWith(Number(size), grade);
  if (!host) throw noRoom(state, job, `it needs tier ${grade} or above, which has no machine`, true);
  const { mark } = draft;
  draft.move(job, host);
  if (!brim || fits(host)) return "place";

  const reason = hasCapacities && !host.isWithin(FULL) ? "room" : "ceiling";
  if (hasCapacities && size > ledger.roster.heaviestFor[grade]) {
    throw noRoom(
      state,
      job,
      `its size ${ledger.write(size)} is more than any machine that it may use holds`,
      true,
    );
  }
  const prices = { move: movePrice(ledger), excess: 1e9 };
  const terms = {
    brim,
    canBeOrdered: () => state.canBeOrdered,
    allowance: allowance(),
    prices,
    breadth: BREADTH,
    effort: { left: EFFORT },
  };
  const isSafe = (): boolean => draft.since(mark).every(([, to]) => fits(to)) && state.canBeOrdered;
  if (new Search(draft, terms).relieve(host, floorTimes(brim, host.weight)) && isSafe()) return reason;
  draft.undo(mark);
  if (state.guaranteed) {
    placeOnOpenMachine(draft, job);
    if (isSafe()) return reason;
  }
  if (compare(bound(ledger), FULL) > 0) {
    throw noRoom(state, job, "the work would be more than the machines that may take it hold", true);
  }
  throw noRoom(
    state,
    job,
    "none was found with the moves that are allowed, though a rebalance may make some",
    false,
  );
}

export function noRoom({ ledger }: State, job: number, why: string, proven: boolean): NoRoomError {
  const id = ledger.ids.at(job);
  return new NoRoomError(`no room for job ${quote(id)}: ${why}.`, id, proven);
}
