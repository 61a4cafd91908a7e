import { type Fraction, fraction } from "../../model/fraction.js";
import type { PositionRecord } from "../certificate/format.js";
import type { Game } from "./rules.js";
import { Search } from "./search.js";
import { strategyOf } from "./strategy.js";

/** Positions between two pauses: a fraction of a second on any grid. */
const SLICE = 2000;

/** Proved bounds on a game's value, which close in on it as targets are tried. */
export class Bracket {
  positions = 0;
  /** How the adversary forces the lower bound. */
  strategy: readonly PositionRecord[] = [];
  private readonly ratios: readonly Fraction[];
  private low = 0;
  private high: number;

  constructor(
    private readonly game: Game,
    private readonly byteLimit: number,
  ) {
    this.ratios = possibleRatios(game);
    this.high = this.ratios.length - 1;
  }

  get lower(): Fraction {
    return this.ratios[this.low];
  }

  get upper(): Fraction {
    return this.ratios[this.high];
  }

  /** Runs until the bounds meet, and pauses after each slice of work. */
  *close(): Generator<void> {
    // The adversary's wins tend to be short, so a little effort on each target gives a good lower bound.
    for (const effort of ["shallow", "one slice"] as const) {
      for (let top = this.high; this.low < top; ) {
        const target = (this.low + top) >> 1;
        yield* this.test(target, effort);
        if (this.low <= target) top = target;
      }
    }
    // That bound is often the value. A target a little above it is far cheaper to prove, so it goes first.
    if (this.low < this.high) yield* this.test(this.low + ((this.high - this.low) >> 3), "full");
    if (this.low < this.high) yield* this.test(this.low, "full");
    while (this.low < this.high) yield* this.test((this.low + this.high) >> 1, "full");
  }

  private *test(target: number, effort: "shallow" | "one slice" | "full"): Generator<void> {
    const search = new Search(this.game, this.ratios[target], this.byteLimit, effort === "shallow");
    const before = this.positions;
    let held: boolean | undefined;
    do {
      yield;
      try {
        held = search.advance(SLICE);
      } finally {
        this.positions = before + search.positions;
      }
    } while (held === undefined && effort !== "one slice");
    if (held && effort !== "shallow") this.high = target;
    if (held === false) {
      this.strategy = strategyOf(search);
      this.low = target + 1;
    }
  }
}

/** Every makespan over every optimum, ascending. The last is 2, which machine 1 holds alone. */
function possibleRatios({ knows, grid }: Game): Fraction[] {
  const pairs: [number, number][] = [];
  for (let optimum = grid; optimum <= (knows === "total" ? 2 * grid : grid); optimum++) {
    for (let makespan = optimum; makespan <= 2 * grid; makespan++) pairs.push([makespan, optimum]);
  }
  const order = (a: number[], b: number[]): number => a[0] * b[1] - b[0] * a[1];
  return pairs
    .sort(order)
    .filter((pair, at) => at === 0 || order(pairs[at - 1], pair) < 0)
    .map(([makespan, optimum]) => fraction(BigInt(makespan), BigInt(optimum)));
}
