import type { Fraction } from "../../model/fraction.js";
import { FULL, lower } from "../../model/levels.js";
import { seededRandom } from "../../model/random.js";
import { type Allowance, type Breadth, movePrice, type Terms } from "../search/search.js";
import type { Draft } from "../state/draft.js";
import { isPlainlySafe, sequence } from "../state/sequence.js";

/** What a rebalance was asked for, at its ledger's scale. */
export interface Goal {
  readonly tolerance: Fraction;
  readonly budget: bigint | undefined;
  readonly maxMoves: number;
  readonly hasCapacities: boolean;
  readonly onProgress: ((makespan: number) => void) | undefined;
}

const BREADTH: Breadth = [
  [4, 4],
  [2, 2],
];

/** One search of a placement. Everything in it follows from the placement and the goal, its dice included. */
export class Run {
  readonly allowance: Allowance;
  readonly movePrice: number;
  readonly effort = { left: 0 };
  readonly random = seededRandom();

  constructor(
    readonly draft: Draft,
    readonly goal: Goal,
  ) {
    const { budget, maxMoves } = goal;
    this.movePrice = movePrice(draft.ledger);
    this.allowance = {
      maxMoves,
      largest: () => (budget === undefined ? undefined : budget - draft.moved),
      isKept: () => draft.count <= maxMoves && (budget === undefined || draft.moved <= budget),
    };
  }

  /** For a search that must bring machines to this level, whatever it costs. */
  terms(level: Fraction): Terms {
    const { draft, effort, allowance, goal } = this;
    return {
      levelLimit: lower(level, goal.hasCapacities ? FULL : undefined),
      canBeOrdered: (mark) => !goal.hasCapacities || isPlainlySafe(draft, mark) || this.isSafe(),
      allowance,
      prices: { move: this.movePrice, excess: 1e9 },
      breadth: BREADTH,
      effort,
    };
  }

  /** Whether the moves have an order that keeps the capacities. */
  isSafe(): boolean {
    if (!this.goal.hasCapacities) return true;
    const steps = this.draft.steps();
    this.effort.left -= steps.length;
    return sequence(this.draft.ledger, steps, true) !== undefined;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)];
  }
}
