// The placement that the guarantee rests on, step for step as in docs/fleet-guarantee.md.
import type { Draft } from "../search/draft.js";
import { Shelves } from "../search/shelves.js";
import type { Host } from "../state/host.js";
import { fairLevel } from "../state/levels.js";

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

  function mostCapableOpen(): Host {
    const open = ledger.roster.hosts.filter((host) => host.isWithin(fair));
    return open.reduce((best, host) => (host.tier < best.tier ? host : best));
  }

  /** The more capable tiers hold more than all the work that needs them, so they have such a job. */
  function jobThatMayUse(tier: number): number {
    for (const host of ledger.roster.hosts) {
      if (host.tier >= tier) continue;
      const guest = host.guests.find((other) => ledger.gradeOf(other) >= tier && ledger.sizes.at(other) > 0n);
      if (guest !== undefined) return guest;
      const caps = ledger.sizeOfGrade.map((_, grade) => (grade >= tier ? host.load : 0n));
      const resident = new Shelves(ledger, host, caps).largest(host.load);
      if (resident >= 0) return resident;
    }
    throw new Error("the fair level is wrong.");
  }
}
