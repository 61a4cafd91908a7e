// For a policy that may remember: every input is run from its start, by a scheduler of its own.
import { createScheduler } from "../../core/scheduler.js";
import { formatAmount } from "../../model/amount.js";
import { idAt } from "../attack/finish.js";
import type { Arrival, Hindsight } from "./grid.js";
import type { Search } from "./search.js";

/** Shorter inputs come first, so that the first failure is a shortest one. */
export function runEveryInput({ grid, migration, decide, tally, progress }: Search): void {
  const options = { ...grid.promise, migration: formatAmount(migration), policy: decide };
  const earlier: Arrival[] = [];

  function run(last: Arrival): void {
    const scheduler = createScheduler(options);
    const add = ({ size, grade }: Arrival): unknown =>
      scheduler.add({ id: idAt(scheduler.count), size, grade });
    try {
      earlier.forEach(add);
      const { loads, moved } = scheduler;
      add(last);
      const [load1, load2] = scheduler.loads;
      tally.see(earlier, loads[0], last, { load1, load2, moved: scheduler.moved - moved });
    } catch {
      tally.failed = [...earlier, last];
    }
  }

  function extend(hindsight: Hindsight, length: number): void {
    if (hindsight.sum + length - earlier.length > 2 * grid.size) return;
    for (const arrival of grid.arrivals(hindsight)) {
      if (tally.failed) return;
      if (earlier.length + 1 === length) {
        run(arrival);
        progress(length);
      } else {
        earlier.push(arrival);
        extend(arrival.after, length);
        earlier.pop();
      }
    }
  }

  for (let length = 1; length <= grid.maxJobs; length++) extend(grid.empty, length);
}
