// For a policy that may remember: every input is run from its start, by a scheduler of its own.

import type { Machine } from "../../pair/job.js";
import { idAt } from "../attack/finish.js";
import type { Arrival, Hindsight } from "./grid.js";
import { type Search, schedulersFor, unrepeatable } from "./search.js";

/** Shorter inputs come first, so that the first failure is a shortest one. */
export function runEveryInput(search: Search): void {
  const { grid, tally, progress } = search;
  const emptyScheduler = schedulersFor(search);
  const earlier: Arrival[] = [];

  /** What the policy last made of each first job, and of the jobs before the last. */
  const firstMachines = new Map<Arrival, Machine>();
  let loadBefore: number | undefined;

  function run(last: Arrival): void {
    const scheduler = emptyScheduler();
    const add = ({ size, grade }: Arrival): Machine =>
      scheduler.add({ id: idAt(scheduler.count), size, grade }).machine;
    let isRepeatable: boolean;
    try {
      const [firstMachine] = earlier.map(add);
      const { loads, moved } = scheduler;
      const machine = add(last);
      const [load1, load2] = scheduler.loads;
      tally.see(earlier, loads[0], last, { load1, load2, moved: scheduler.moved - moved });
      if (earlier.length === 0) firstMachines.set(last, machine);
      loadBefore ??= loads[0];
      isRepeatable = loadBefore === loads[0] && firstMachine === firstMachines.get(earlier[0]);
    } catch {
      tally.failed = [...earlier, last];
      return;
    }
    if (!isRepeatable) throw unrepeatable(false);
  }

  function extend(hindsight: Hindsight, length: number): void {
    if (hindsight.sum + length - earlier.length > 2 * grid.size) return;
    loadBefore = undefined;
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
