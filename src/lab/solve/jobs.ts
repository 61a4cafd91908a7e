import type { Grade } from "../../pair/job.js";
import { merge, type Position, sum } from "./position.js";
import { Subsets } from "./subsets.js";

/** All that the optimum depends on. */
export interface Jobs {
  readonly restricted: number;
  /** The load of the ordinary jobs. */
  readonly ordinary: number;
  /** Their greatest subset sum within the grid. */
  readonly within: number;
  /** Their least subset sum beyond the grid. */
  readonly beyond: number;
}

/** A position's jobs with one more, of size 0 for none. The optimum may cut any job up to `grain` into units. */
export function jobsAfter(
  position: Position,
  grid: number,
  grain: number,
): (size: number, grade: Grade) => Jobs {
  const sizes = merge(position.first, position.second);
  const ordinary = sum(sizes);
  const rigid = new Subsets(sizes.filter((size) => size > grain));
  return (size, grade) => {
    const added = grade === 2 ? size : 0;
    const whole = added > grain ? added : 0;
    const within = Math.max(rigid.atMost(grid), whole + rigid.atMost(grid - whole));
    const beyond = Math.min(rigid.atLeast(grid + 1), whole + rigid.atLeast(grid + 1 - whole));
    const topped = within + (ordinary - rigid.total) + (added - whole);
    return {
      restricted: position.restricted + size - added,
      ordinary: ordinary + added,
      within: Math.min(topped, grid),
      beyond: topped > grid ? grid + 1 : beyond,
    };
  };
}
