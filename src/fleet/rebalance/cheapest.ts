// Where the jobs are few, tries every way of holding them at one level, to find the one that moves least.
import { type Fraction, max } from "../../model/fraction.js";
import type { Path } from "../state/draft.js";
import { limitOf } from "../state/levels.js";
import type { Machine } from "../state/machine.js";
import type { Run } from "./run.js";

const MOST_JOBS = 40;
/** Machines to try for a job, in all. It stands in for a clock. */
const EFFORT = 200_000;
/** One move fewer is worth this share of the size moved. */
const MOVE_PRICE = 0.02;

/** The best that it finds of the plans that cost less than the draft and keep its limits. Empty if there is none. */
export function cheapest({ draft, goal }: Run, level: Fraction): Path {
  const { ledger } = draft;
  const { machines: hosts, round } = ledger.roster;
  if (ledger.count > MOST_JOBS || draft.count === 0) return [];
  const sizeOf = (job: number): bigint => ledger.sizes.at(job);
  const jobs = [...ledger.jobs()]
    .filter((job) => !ledger.isPinned(job) && sizeOf(job) > 0n)
    .sort((a, b) => Number(sizeOf(b) - sizeOf(a)));
  // A job that has no home among these machines costs the same wherever it goes.
  const homes = jobs.map((job) => (draft.isUnplaced(job) ? -1 : (ledger.homeOf(job) as Machine).position));
  const room = hosts.map((host) => limitOf(host, level) - host.load);
  /** For each machine, the size of its own jobs that are not yet decided. */
  const waiting = hosts.map(() => 0n);
  let { moved, count } = draft;
  const movePrice = MOVE_PRICE * round(moved);
  let best = { price: round(moved) + movePrice * count, path: [] as Path };
  for (const [at, job] of jobs.entries()) {
    const { position } = ledger.machineOf(job) as Machine;
    room[position] += sizeOf(job);
    if (homes[at] < 0) continue;
    waiting[homes[at]] += sizeOf(job);
    if (position !== homes[at]) [moved, count] = [moved - sizeOf(job), count - 1];
  }

  const chosen: number[] = [];
  let effort = EFFORT;
  function decide(at: number, moved: bigint, count: number): void {
    const least = waiting.reduce((sum, size, host) => sum + max(0n, size - room[host]), moved);
    const price = round(least) + movePrice * (count + Number(least > moved));
    if (price >= best.price || least > (goal.budget ?? least) || count > goal.maxMoves) return;
    if (at === jobs.length) {
      best = { price, path: jobs.map((job, at) => [job, hosts[chosen[at]]]) };
      return;
    }
    const [size, home] = [sizeOf(jobs[at]), homes[at]];
    if (home >= 0) waiting[home] -= size;
    for (let step = 0; step < hosts.length && effort > 0; step++) {
      const to = (Math.max(0, home) + step) % hosts.length;
      effort -= hosts.length;
      if (size > room[to] || hosts[to].tier > ledger.gradeOf(jobs[at])) continue;
      chosen[at] = to;
      room[to] -= size;
      if (home < 0 || to === home) decide(at + 1, moved, count);
      else decide(at + 1, moved + size, count + 1);
      room[to] += size;
    }
    if (home >= 0) waiting[home] += size;
  }
  decide(0, moved, count);
  return best.path;
}
