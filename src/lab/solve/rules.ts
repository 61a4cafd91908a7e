// The game for one target ratio, reduced to limits on the load of machine 2. docs/solver.md has the reasons.
import { type Fraction, floorTimes } from "../../model/fraction.js";
import type { Jobs } from "./jobs.js";

export interface Game {
  readonly knows: "capacity" | "total";
  readonly grid: number;
  readonly migration: Fraction;
}

/** Machine 2 meets the target with a load from `least` to `most`, and from `safe` up it does so for good. */
export interface Window {
  readonly least: number;
  readonly safe: number;
  readonly most: number;
}

export class Rules {
  /** By size of job, the most that it may move. */
  readonly budgets: readonly number[];
  /** By optimum, the largest makespan that meets the target. */
  private readonly ceilings: readonly number[];

  constructor(
    readonly game: Game,
    target: Fraction,
  ) {
    const multiples = (factor: Fraction): number[] =>
      Array.from({ length: 2 * game.grid + 1 }, (_, whole) => Number(floorTimes(factor, BigInt(whole))));
    this.budgets = multiples(game.migration);
    this.ceilings = multiples(target);
  }

  keepPromise({ restricted, ordinary, within }: Jobs): boolean {
    const { knows, grid } = this.game;
    return restricted + ordinary <= grid + (knows === "capacity" ? within : grid);
  }

  /** With `sand`, the adversary may end with grade-1 work that moves nothing, as it always may with a total. */
  window({ restricted, ordinary, within, beyond }: Jobs, sand: boolean): Window {
    const { knows, grid } = this.game;
    const now = restricted + ordinary;
    const ceilingAt = (total: number): number =>
      this.ceilings[Math.max(grid, Math.min(total - within, beyond))];
    const most = ceilingAt(now);
    // Sand hurts most when it stops just before it raises the optimum, or else when it uses up the total.
    const end = sand ? Math.max(now, grid + within) : now;
    const least = end - ceilingAt(end);
    const last = knows === "total" ? 2 * grid - ceilingAt(2 * grid) : least;
    return { least: Math.max(least, last), safe: 2 * grid - most, most };
  }
}
