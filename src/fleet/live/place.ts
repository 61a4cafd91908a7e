import { compare, type Fraction } from "../../model/fraction.js";
import { FULL } from "../../model/levels.js";
import { type Allowance, type Breadth, movePrice, Search, UNLIMITED } from "../search/search.js";
import type { Ledger } from "../state/ledger.js";
import { limitOf, lowerBound, makespan } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { State } from "../state/state.js";
import { placeOnOpenMachine } from "./fallback.js";
import { noRoom, TOO_MUCH } from "./refusal.js";

const BREADTH: Breadth = [
  [6, 12],
  [4, 4],
  [2, 2],
];
const EFFORT = 2000;

/** Drafts a job that has no machine onto one, within the ceiling and the capacity. Returns the reason. */
export function place(state: State, job: number, allowance: Allowance): "place" | "ceiling" | "room" {
  const { ledger, draft, hasCapacities, hardLimit: levelLimit } = state;
  const size = ledger.sizes.at(job);
  const grade = ledger.gradeOf(job);
  const machine = firstChoice(ledger, job, levelLimit);
  if (!machine) throw noRoom(ledger, job, `it needs tier ${grade} or above, which has no machine`, true);
  if (!levelLimit || machine.load + size <= limitOf(machine, levelLimit)) {
    draft.move(job, machine);
    return "place";
  }

  const reason = hasCapacities && machine.load + size > machine.weight ? "room" : "ceiling";
  if (hasCapacities && size > ledger.roster.heaviestFor[grade]) {
    throw noRoom(
      ledger,
      job,
      `its size ${ledger.write(size)} is more than any machine that it may use holds`,
      true,
    );
  }
  const isTooMuch = hasCapacities && compare(lowerBound(ledger), FULL) > 0;
  // A full fleet refuses at once. But if the excess is on a machine that is overfull already, others may have room.
  if (!isTooMuch || compare(makespan(ledger), FULL) > 0) {
    const { mark } = draft;
    draft.move(job, machine);
    if (
      relieve(state, machine, limitOf(machine, levelLimit), levelLimit, allowance) &&
      isSafe(state, mark, levelLimit)
    )
      return reason;
    draft.undo(mark);
    if (state.keepsReserve) {
      placeOnOpenMachine(draft, job);
      if (isSafe(state, mark, levelLimit)) return reason;
    }
  }
  const why = isTooMuch
    ? TOO_MUCH
    : "none was found with the moves that are allowed, though a rebalance may make some";
  throw noRoom(ledger, job, why, isTooMuch);
}

/** Drafts the jobs of a drained machine. Making room once for each receiver is far quicker than once for each job. */
export function placeAll(state: State, jobs: readonly number[]): void {
  const { ledger, draft, hardLimit: levelLimit } = state;
  const { mark } = draft;
  const receivers = new Set<Machine>();
  const isPlaced = jobs.every((job) => {
    const machine = firstChoice(ledger, job, levelLimit);
    if (machine) draft.move(job, machine);
    return machine && receivers.add(machine);
  });
  const isRelieved = (levelLimit: Fraction): boolean =>
    [...receivers].every((machine) =>
      relieve(state, machine, limitOf(machine, levelLimit), levelLimit, UNLIMITED),
    ) && isSafe(state, mark, levelLimit);
  if (isPlaced && (!levelLimit || isRelieved(levelLimit))) return;
  draft.undo(mark);
  for (const job of jobs) place(state, job, UNLIMITED);
}

function firstChoice(ledger: Ledger, job: number, levelLimit: Fraction | undefined): Machine | undefined {
  const { roster } = ledger;
  const [size, grade] = [ledger.sizes.at(job), ledger.gradeOf(job)];
  const fits = (machine: Machine): boolean => !levelLimit || machine.isWithin(levelLimit);
  return (size === 0n && roster.leastCrowded(grade, fits)) || roster.lowestWith(roster.round(size), grade);
}

/** Brings the machine's load down to the limit, whatever that costs within the allowance. */
export function relieve(
  state: State,
  machine: Machine,
  limit: bigint,
  levelLimit: Fraction,
  allowance: Allowance,
): boolean {
  const terms = {
    levelLimit,
    canBeOrdered: () => state.canBeOrdered,
    allowance,
    prices: { move: movePrice(state.ledger), excess: 1e9 },
    breadth: BREADTH,
    effort: { left: EFFORT },
  };
  return new Search(state.draft, terms).relieve(machine, limit);
}

function isSafe(state: State, mark: number, levelLimit: Fraction): boolean {
  return state.draft.since(mark).every(([, to]) => to.isWithin(levelLimit)) && state.canBeOrdered;
}
