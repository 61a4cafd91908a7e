import type { ProblemView } from "../problem/view.js";
import { brokenBy } from "../rules/rules.js";

/** The order in which to blame jobs that break a rule together: the cheapest to move first, and pinned ones last. */
export function byBlame(view: ProblemView, jobs: readonly number[]): number[] {
  const { costs, pins } = view.problem;
  const mayStay = (job: number): number => view.poolOf(job).has[view.machineOf(job)?.index ?? -1] ?? 0;
  return jobs.toSorted(
    (a, b) => mayStay(a) - mayStay(b) || pins[a] - pins[b] || Number(costs.at(a) - costs.at(b)) || a - b,
  );
}

/** The jobs among these that still have to go somewhere. Of two copies on one machine, that is only one. */
export function surplusOf(view: ProblemView, jobs: readonly number[]): number[] {
  const gone = new Set<number>();
  const astray = byBlame(
    view,
    jobs.filter((job) => view.isAstray(job)),
  );
  const without = view.without(gone);
  for (const job of astray) if (!view.machineOf(job) || brokenBy(without, job)) gone.add(job);
  return [...gone];
}
