// Relieves one machine as far as is worth the moves.
import { type Fraction, floorTimes, toNumber } from "../../model/fraction.js";
import { between, FULL, lower } from "../../model/levels.js";
import type { Draft, Path } from "../state/draft.js";
import type { Machine } from "../state/machine.js";
import { movePrice, Search, type Terms } from "./search.js";

const EFFORT = 200;
/** How many levels to aim at, from the target up, before giving up. */
const AIMS = 3;

export interface Weighing extends Pick<Terms, "allowance" | "breadth" | "isHasty" | "canBeOrdered"> {
  /** No machine that gains work may end above this level. */
  readonly levelLimit: Fraction | undefined;
  readonly hasCapacities: boolean;
  /** How much size is worth moving to take one unit off a machine, as the draft stands. */
  readonly worth: () => number;
}

/** Tries ever nearer aims, and keeps the plan that is most worth its moves. True if there is one. */
export function relieveIfWorthIt(draft: Draft, machine: Machine, target: Fraction, terms: Weighing): boolean {
  const { mark } = draft;
  const { allowance, breadth, isHasty = false, canBeOrdered } = terms;
  const isOverfull = terms.hasCapacities && !machine.isWithin(FULL);
  const worthNow = (): number => (isOverfull ? 1e9 : terms.worth());
  const prices = { move: movePrice(draft.ledger), excess: worthNow() };
  const goal = toNumber(target);
  const before = machine.level;
  let best: { profit: number; path: Path } = { profit: 0, path: [] };
  for (let step = 0; step < (isOverfull ? 2 : AIMS); step++) {
    const aim = step === 0 ? target : isOverfull ? FULL : between(target, machine.exactLevel, step, AIMS);
    const levelLimit = lower(aim, terms.levelLimit);
    const effort = { left: EFFORT };
    const search = new Search(draft, {
      levelLimit,
      canBeOrdered,
      allowance,
      prices,
      breadth,
      isHasty,
      effort,
    });
    const { price } = search;
    const isReached = search.relieve(machine, floorTimes(aim, machine.weight));
    const path = draft.since(mark);
    const top = path.reduce((most, [, to]) => Math.max(most, to.level), Math.max(goal, machine.level));
    const profit = worthNow() * (before - top) * machine.roughWeight - (search.price - price);
    if (profit > best.profit && canBeOrdered()) best = { profit, path };
    if (isReached && best.path === path) return true;
    draft.undo(mark);
  }
  draft.follow(best.path);
  return draft.mark > mark;
}
