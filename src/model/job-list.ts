import { type Amount, commonScale, parseAmount } from "./amount.js";
import { InputError, quote } from "./errors.js";
import { Ids, idOf } from "./ids.js";

/** Hands each job of a list to `check`, and then to `take`, whose errors gain the job's name. */
export function eachJob<Job extends { readonly id: string }>(
  jobs: Iterable<Job>,
  check: (job: Job) => void,
  take: (job: Job, id: string) => void,
): void {
  if (typeof jobs !== "object" || typeof jobs?.[Symbol.iterator] !== "function") {
    throw new InputError(`the jobs are a list, not ${quote(jobs)}.`);
  }
  for (const job of jobs) {
    const id = idOf(job);
    check(job);
    try {
      take(job, id);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`job ${quote(id)}: ${error.message}`) : error;
    }
  }
}

/** Reads a whole list of jobs, with sizes in whole multiples of 1/scale. */
export function scaleJobs<
  Job extends { readonly id: string; readonly size: Amount },
  Item extends { size: bigint },
>(
  jobs: Iterable<Job>,
  itemOf: (job: Job, size: bigint) => Item,
  check: (job: Job) => void,
  scale = 1n,
): { items: Item[]; scale: bigint } {
  const ids = new Ids();
  // The fractions are taken apart. If many were kept, V8 would make all later ones in old space and slow `add`.
  const items: Item[] = [];
  const denominators: bigint[] = [];
  eachJob(jobs, check, (job, id) => {
    if (ids.indexOf(id) >= 0) throw new InputError("its id is repeated.");
    ids.add(id);
    const amount = parseAmount(job.size, "size");
    scale = commonScale(scale, amount);
    items.push(itemOf(job, amount.numerator));
    denominators.push(amount.denominator);
  });
  for (const [at, item] of items.entries()) item.size = (item.size * scale) / denominators[at];
  return { items, scale };
}
