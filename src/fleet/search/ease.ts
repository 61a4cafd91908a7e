// Relieves one machine as far as is worth the moves.
import { type Fraction, floorTimes, toNumber } from "../../model/fraction.js";
import type { Host } from "../state/host.js";
import { between, FULL, lower } from "../state/levels.js";
import type { Draft, Path } from "./draft.js";
import { type Breadth, movePrice, Search, type Terms } from "./search.js";

/** Taking one unit off a machine is worth moving this many. */
const WORTH = 8;
const BREADTH: Breadth = [[3, 3]];
const EFFORT = 200;
/** How many levels to aim at, from the target up, before giving up. */
const AIMS = 3;

export interface Rules extends Pick<Terms, "allowance" | "canBeOrdered"> {
  /** No machine that gains work may end above this level. */
  readonly brim: Fraction | undefined;
  readonly hasCapacities: boolean;
}

/** Tries ever nearer aims, and keeps the plan that is most worth its moves. True if there is one. */
export function ease(draft: Draft, host: Host, target: Fraction, rules: Rules): boolean {
  const { mark } = draft;
  const { allowance, canBeOrdered } = rules;
  const isOverfull = rules.hasCapacities && !host.isWithin(FULL);
  const prices = { move: movePrice(draft.ledger), excess: isOverfull ? 1e9 : WORTH };
  const aims = isOverfull
    ? [target, FULL]
    : Array.from({ length: AIMS }, (_, step) => between(target, host.exactLevel, step, AIMS));
  const goal = toNumber(target);
  let best: { price: number; path: Path } | undefined;
  for (const aim of aims) {
    const brim = lower(aim, rules.brim);
    const effort = { left: EFFORT };
    const search = new Search(draft, { brim, canBeOrdered, allowance, prices, breadth: BREADTH, effort });
    const priceAt = (top: number): number =>
      search.price + prices.excess * Math.max(0, top - goal) * host.heft;
    best ??= { price: priceAt(host.level), path: [] };
    const isReached = search.relieve(host, floorTimes(aim, host.weight));
    const path = draft.since(mark);
    const price = priceAt(path.reduce((top, [, to]) => Math.max(top, to.level), host.level));
    if (price < best.price && canBeOrdered(mark)) best = { price, path };
    draft.undo(mark);
    if (isReached && best.path === path) break;
  }
  draft.follow(best?.path ?? []);
  return draft.mark > mark;
}
