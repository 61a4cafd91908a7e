import type { Fraction } from "../../model/fraction.js";
import type { Decide } from "../../model/policy.js";
import type { Grid } from "./grid.js";
import type { Tally } from "./tally.js";

/** What both ways of searching a grid are given. */
export interface Search {
  readonly grid: Grid;
  readonly migration: Fraction;
  readonly decide: Decide;
  readonly tally: Tally;
  /** To be called now and then. */
  progress(stage: number): void;
}
