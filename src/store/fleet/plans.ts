// A rebalance is planned without the lock. Its writer then takes the lock, and stores the moves that are still sound.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Fleet, Snapshot } from "../../fleet/fleet.js";
import type { AnyFleetEvent } from "../../fleet/job.js";
import { soundMoves } from "../../fleet/live/plan.js";
import { InputError } from "../../model/errors.js";
import type { RebalanceLimits } from "../../model/fleet.js";
import { LIMIT_NAMES } from "../../rebalance/problem/goal.js";
import { rebalance } from "../../rebalance/rebalance.js";
import type { Rebalanced } from "../../rebalance/result.js";
import type { Keeper } from "./keeper.js";

/** With fewer jobs, starting a thread takes about as long as the search. */
const FEW = 500;

export const hasKey = (event: AnyFleetEvent): boolean => event?.key !== undefined;

/** A plan for each rebalance among the events, at its place in the list. The events before it are rehearsed. */
export async function plansFor(
  keeper: Keeper,
  events: readonly AnyFleetEvent[],
  search: (snapshot: Snapshot) => Rebalanced | Promise<Rebalanced> = searchAside,
): Promise<Rebalanced[]> {
  const plans: Rebalanced[] = [];
  const last = events.findLastIndex(({ event }) => event === "rebalance");
  if (last < 0) return plans;
  await keeper.rehearse({ hasKeys: events.some(hasKey) }, async (turn) => {
    for (const [at, event] of events.slice(0, last + 1).entries()) {
      if (event.event === "rebalance" && !turn.recall(event))
        plans[at] = await search(snapshotFor(turn.fleet, event));
      if (at < last) turn.apply(event, plans[at]);
      else if (plans[at]) warmUp(turn.fleet, plans[at]);
    }
  });
  return plans;
}

/** The first check of a plan is far slower than the next, since its code has yet to be compiled. So that takes no lock. */
export function warmUp({ state }: Fleet, plan: Rebalanced): void {
  soundMoves(state, plan, { type: "rebalance" });
}

function snapshotFor(fleet: Fleet, event: RebalanceLimits): Snapshot {
  // To ignore this would store the very moves that were only to be looked at.
  if ("dryRun" in event && event.dryRun)
    throw new InputError("a rebalance takes no dryRun. Call previewRebalance.");
  fleet.slips.check("limits", event);
  const limits = Object.entries(event).filter(([name]) => LIMIT_NAMES.includes(name));
  return fleet.snapshot(Object.fromEntries(limits));
}

/** On a thread of its own, since this process may have requests to answer, and hold a lock for another store. */
export async function searchAside({ jobs, options }: Snapshot): Promise<Rebalanced> {
  try {
    if (jobs.length >= FEW) {
      const file = new URL("./search-thread.js", import.meta.url);
      const [plan] = await once(new Worker(file, { workerData: { jobs, options }, execArgv: [] }), "message");
      return plan;
    }
  } catch {
    // A bundler has left out that file, or the limits are wrong and will throw again below.
  }
  return rebalance(jobs, options);
}
