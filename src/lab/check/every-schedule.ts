// For a memoryless policy: inputs that lead to schedules which it cannot tell apart are followed only once.
//
// Schedules are first told apart by their loads and their hindsight alone. Whenever the policy reads a further
// detail, the search starts again with that detail in the key. In a search that runs to its end, the policy has
// read only what the merged schedules share, so it would have made the same decision on each of them.

import { fraction } from "../../model/fraction.js";
import { type Approved, approve } from "../../pair/enforce.js";
import { otherMachine } from "../../pair/job.js";
import { Ledger } from "../../pair/ledger.js";
import { View } from "../../pair/view.js";
import { idAt } from "../attack/finish.js";
import type { Grid, Hindsight } from "./grid.js";
import { checkHeld, checkReach } from "./reach.js";
import type { Search } from "./search.js";
import { keyOf, pack, type Seated, unpack } from "./state.js";
import { type Detail, Watch, watchJob } from "./watch.js";

/** Returns the details that the policy read. */
export function runEverySchedule(search: Search): Detail[] {
  const read = new Set<Detail>();
  do checkReach(search.grid, read);
  while (!sweep(search, read));
  return [...read].sort();
}

/** Returns false, unfinished, as soon as the policy reads something new. */
function sweep(search: Search, read: Set<Detail>): boolean {
  const { grid, tally, progress } = search;
  const detailsKnown = read.size;
  // Every job adds to the sum, so the schedules of one sum are all found before the first is taken up. Full
  // ones have no future, and are not kept. Each key holds a shortest way to reach it.
  const bySum = Array.from({ length: 2 * grid.size }, () => new Map<string, string>());
  bySum[0].set("", "");
  let schedules = 0;
  tally.decisions = 0;

  function keep(jobs: readonly Seated[], hindsight: Hindsight): void {
    const waiting = bySum[hindsight.sum];
    if (!waiting || jobs.length === grid.maxJobs) return;
    const key = keyOf(jobs, hindsight, read);
    const rival = waiting.get(key);
    if (rival === undefined || rival.length > jobs.length) waiting.set(key, pack(jobs));
  }

  for (const [sum, waiting] of bySum.entries()) {
    for (const packed of waiting.values()) {
      tryEveryArrival(unpack(packed), search, read, keep);
      if (++schedules % 4096 === 0) checkHeld(bySum);
      if (tally.failed) return true;
      if (read.size > detailsKnown) return false;
      progress(sum + 1);
    }
    waiting.clear();
  }
  return true;
}

/** Asks the policy about each job that may come next. As in a scheduler, `approve` has the last word. */
function tryEveryArrival(
  jobs: readonly Seated[],
  { grid, migration, tolerance, decide, tally }: Search,
  read: Set<Detail>,
  keep: (jobs: readonly Seated[], hindsight: Hindsight) => void,
): void {
  const ledger = ledgerOf(jobs, grid);
  const schedule = new Watch(new View(ledger, migration, tolerance), read);
  const [load1, load2] = [Number(ledger.load(1)), Number(ledger.load(2))];
  const index = jobs.length;
  const id = idAt(index);

  for (const arrival of grid.arrivals(grid.hindsightOf(jobs))) {
    const { size, grade } = arrival;
    const job = { id, size: BigInt(size), grade, index };
    let approved: Approved;
    try {
      approved = approve(decide(schedule, watchJob(job, read)), job, ledger, migration);
    } catch {
      tally.failed = [...jobs, arrival];
      return;
    }

    const after = [...jobs, { size, grade, machine: approved.machine }];
    let gain2 = approved.machine === 2 ? size : 0;
    let moved = 0;
    for (const move of approved.moves) {
      const leaver = jobs[move.index];
      after[move.index] = { ...leaver, machine: otherMachine(leaver.machine) };
      gain2 += leaver.machine === 1 ? leaver.size : -leaver.size;
      moved += leaver.size;
    }
    tally.see(jobs, load1, arrival, { load1: load1 + size - gain2, load2: load2 + gain2, moved });
    keep(after, arrival.after);
  }
}

function ledgerOf(jobs: readonly Seated[], { promise }: Grid): Ledger {
  const [capacity, total] = [promise.capacity, promise.total].map((amount) =>
    amount === undefined ? undefined : fraction(BigInt(amount)),
  );
  const ledger = new Ledger(capacity, total);
  for (const [index, { size, grade, machine }] of jobs.entries()) {
    ledger.place(idAt(index), BigInt(size), grade, machine);
  }
  return ledger;
}
