// The optional moves of a live fleet: relieving the machines that are beyond the tolerance, where it pays.
import { ease } from "../search/ease.js";
import type { Host } from "../state/host.js";
import { bound, FULL, lower, widened } from "../state/levels.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";

/** How many of the fullest machines may prove stuck before an event stops looking. */
const FAILURES = 2;

/** `touched` is the machine that the event has just made fuller, if there is one. */
export function level(state: State, touched?: Host): void {
  const { roster } = state.ledger;
  const target = lower(widened(bound(state.ledger), state.tolerance), state.hasCapacities ? FULL : undefined);
  if (roster.fullest()?.isWithin(target) !== false) return;

  const rules = {
    brim: state.hardLimit,
    hasCapacities: state.hasCapacities,
    allowance: withinCredit(state, state.start.maxMoves),
    canBeOrdered: () => state.canBeOrdered,
  };
  const tried = new Set<Host>();
  const tryOn = (host: Host | undefined): boolean => {
    if (!host || tried.has(host) || host.isWithin(target)) return false;
    tried.add(host);
    return ease(state.draft, host, target, rules);
  };
  for (let failures = 0; failures < FAILURES; ) {
    if (!tryOn(roster.fullest((host) => !tried.has(host)))) failures++;
  }
  // Machines that are stuck at the top must not starve the others, so each also gets its turn.
  tryOn(touched);
  tryOn(roster.hosts[state.number % roster.hosts.length]);
}
