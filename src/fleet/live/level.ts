// The optional moves of a live fleet: relieving the machines that are beyond the tolerance, where it pays.
import { type Fraction, floorTimes, toNumber } from "../../model/fraction.js";
import type { Path } from "../search/draft.js";
import { type Breadth, Search } from "../search/search.js";
import { sequence } from "../search/sequence.js";
import type { Host } from "../state/host.js";
import { between, bound, FULL, lower, widened } from "../state/levels.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";

/** Taking one unit off a machine is worth moving this many. */
const WORTH = 8;
/** Each move costs an operator something: as much as this share of a mean job. */
const MOVE_PRICE = 1 / 4;
const BREADTH: Breadth = [[3, 3]];
const EFFORT = 200;
/** How many levels to aim at, from the tolerance up, before giving up on a machine. */
const AIMS = 3;
/** How many of the fullest machines may prove stuck before an event stops looking. */
const FAILURES = 2;

export function movePrice({ ledger }: State): number {
  return (
    (MOVE_PRICE * Number(ledger.sizeOfGrade.reduce((sum, size) => sum + size))) / Math.max(1, ledger.count)
  );
}

/** `touched` is the machine that the event has just made fuller, if there is one. */
export function level(state: State, touched?: Host): void {
  const { roster } = state.ledger;
  const target = lower(widened(bound(state.ledger), state.tolerance), state.hasCapacities ? FULL : undefined);
  if (roster.fullest()?.isWithin(target) !== false) return;

  const tried = new Set<Host>();
  const tryOn = (host: Host | undefined): boolean => {
    if (!host || tried.has(host) || host.isWithin(target)) return false;
    tried.add(host);
    return ease(state, host, target);
  };
  for (let failures = 0; failures < FAILURES; ) {
    if (!tryOn(roster.fullest((host) => !tried.has(host)))) failures++;
  }
  // Machines that are stuck at the top must not starve the others, so each also gets its turn.
  tryOn(touched);
  tryOn(roster.hosts[state.number % roster.hosts.length]);
}

/** Tries ever nearer aims, and keeps the plan that is most worth its moves. True if there is one. */
function ease(state: State, host: Host, target: Fraction): boolean {
  const { draft, ledger, hasCapacities, hardLimit } = state;
  const { mark } = draft;
  const isOverfull = hasCapacities && !host.isWithin(FULL);
  const prices = { move: movePrice(state), excess: isOverfull ? 1e9 : WORTH };
  const allowance = withinCredit(state, state.start.maxMoves);
  const aims = isOverfull
    ? [target, FULL]
    : Array.from({ length: AIMS }, (_, step) => between(target, host.exactLevel, step, AIMS));
  const goal = toNumber(target);
  let best: { price: number; path: Path } | undefined;
  for (const aim of aims) {
    const brim = lower(aim, hardLimit);
    const search = new Search(draft, {
      brim,
      hasCapacities,
      allowance,
      prices,
      breadth: BREADTH,
      effort: { left: EFFORT },
    });
    const priceAt = (top: number): number =>
      search.price + prices.excess * Math.max(0, top - goal) * host.heft;
    best ??= { price: priceAt(host.level), path: [] };
    const isReached = search.relieve(host, floorTimes(aim, host.weight));
    const path = draft.since(mark);
    const price = priceAt(path.reduce((top, [, to]) => Math.max(top, to.level), host.level));
    if (price < best.price && (!hasCapacities || sequence(ledger, draft.steps(), true)))
      best = { price, path };
    draft.undo(mark);
    if (isReached && best.path === path) break;
  }
  draft.follow(best?.path ?? []);
  return draft.mark > mark;
}
