// Finds a machine for each job that must have one: new jobs, and those on a drained or forbidden machine.

import { FULL } from "../../model/levels.js";
import { Deadline } from "../../partition/deadline.js";
import { pack, workFor } from "../../partition/multiway/pack.js";
import type { Rebalanced } from "../../rebalance/result.js";
import { Search } from "../search/search.js";
import type { Ledger } from "../state/ledger.js";
import type { Run } from "./run.js";

const EFFORT = 2000;
/** After this many jobs have found no room, no more moves are tried to make some. */
const FAILURES = 20;

export function whyUnplaced(
  ledger: Ledger,
  job: number,
  isPinned = ledger.isPinned(job),
): Rebalanced["unplaced"][number]["reason"] {
  if (isPinned) return "pinned";
  return ledger.roster.weightFor[ledger.gradeOf(job)] === 0n ? "no-tier" : "no-room";
}

/** Returns the jobs that it had to leave where they were. */
export function house(run: Run): number[] {
  const { draft } = run;
  const { ledger } = draft;
  const homeless: number[] = [];
  const left: number[] = [];
  for (let job = 0; job < ledger.sizes.length; job++) {
    if (draft.isUnplaced(job)) (whyUnplaced(ledger, job) === "no-room" ? homeless : left).push(job);
  }
  if (homeless.length === 0) return left;
  packAll(run, homeless);
  const fits = (): boolean =>
    ledger.roster.machines.every((host) => !host.incoming.length || host.isWithin(FULL));
  if (!run.goal.hasCapacities || (fits() && run.isSafe())) return left;

  // Packing knows no capacities, so each job now has to find its own room.
  draft.undo(0);
  const terms = run.terms(FULL);
  let failures = 0;
  for (const job of ledger.hardestFirst(homeless)) {
    const { mark } = draft;
    const host = ledger.roster.lowestWith(ledger.roster.round(ledger.sizes.at(job)), ledger.gradeOf(job));
    run.effort.left = EFFORT;
    if (host) draft.move(job, host);
    const hasRoom =
      host?.isWithin(FULL) ||
      (host && failures < FAILURES && new Search(draft, terms).relieve(host, host.weight));
    if (hasRoom && terms.canBeOrdered(mark)) continue;
    draft.undo(mark);
    left.push(job);
    failures++;
  }
  return left;
}

function packAll({ draft }: Run, jobs: readonly number[]): void {
  const { ledger } = draft;
  const { machines: hosts } = ledger.roster;
  const items = jobs.map((job) => ({ size: ledger.sizes.at(job), grade: ledger.gradeOf(job) }));
  const bins = hosts.map(({ tier, weight, load, count }) => ({ tier, weight, base: load, count }));
  for (const job of jobs) {
    const bin = bins[ledger.homeOf(job)?.position ?? -1];
    if (!bin) continue;
    bin.base -= ledger.sizes.at(job);
    bin.count--;
  }
  const { machineOf } = pack(items, bins, Deadline.ofWork(workFor(items.length)));
  // Out of service, the machines are not sorted again after every job.
  ledger.serve([]);
  for (const [at, job] of jobs.entries()) draft.move(job, hosts[machineOf[at]]);
  ledger.serve(hosts);
}
