// The placement that the guarantee rests on, step for step as in docs/fleet-guarantee.md.

import { JobsBySize } from "../search/jobs-by-size.js";
import type { Draft } from "../state/draft.js";
import { fairLevel } from "../state/levels.js";
import type { Machine } from "../state/machine.js";

/** Places a job on an open machine, first opening one if it must. It never costs more than the reserve falls. */
export function placeOnOpenMachine(draft: Draft, job: number): void {
  const { ledger } = draft;
  const fair = fairLevel(ledger);
  for (;;) {
    const open = mostCapableOpen();
    if (open.tier <= ledger.gradeOf(job)) {
      draft.move(job, open);
      return;
    }
    draft.move(jobThatMayUse(open.tier), open);
  }

  function mostCapableOpen(): Machine {
    const open = ledger.roster.machines.filter((machine) => machine.isWithin(fair));
    return open.reduce((best, machine) => (machine.tier < best.tier ? machine : best));
  }

  /** The more capable tiers hold more than all the work that needs them, so they have such a job. */
  function jobThatMayUse(tier: number): number {
    for (const machine of ledger.roster.machines) {
      if (machine.tier >= tier) continue;
      const incoming = machine.incoming.find(
        (other) => ledger.gradeOf(other) >= tier && ledger.sizes.at(other) > 0n,
      );
      if (incoming !== undefined) return incoming;
      const caps = ledger.sizeOfGrade.map((_, grade) => (grade >= tier ? machine.load : 0n));
      const resident = new JobsBySize(ledger, machine, caps).largest(machine.load);
      if (resident >= 0) return resident;
    }
    throw new Error("the fair level is wrong.");
  }
}
