// A rebalance's search, on a thread of its own. Meanwhile this process may hold a lock for another store.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { StandingJob } from "../../model/fleet.js";
import { rebalance } from "../../rebalance/rebalance.js";
import type { Rebalanced, RebalanceOptions } from "../../rebalance/result.js";

/** With fewer jobs, starting a thread takes about as long as the search. */
const FEW = 500;

export async function search(jobs: readonly StandingJob[], options: RebalanceOptions): Promise<Rebalanced> {
  const here = (): Rebalanced => rebalance(jobs, options);
  // A thread fails on bad options, which then throw here as an InputError, and where a bundler left out its file.
  return jobs.length < FEW ? here() : onThread(jobs, options).catch(here);
}

async function onThread(jobs: readonly StandingJob[], options: RebalanceOptions): Promise<Rebalanced> {
  const file = new URL("./search-thread.js", import.meta.url);
  const [plan] = await once(new Worker(file, { workerData: { jobs, options }, execArgv: [] }), "message");
  return plan;
}
