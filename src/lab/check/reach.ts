// Which grids can be searched in a few minutes and a gigabyte or two. docs/lab.md has the measurements.
import { InputError, quote } from "../../model/errors.js";
import type { Grid } from "./grid.js";
import type { Detail } from "./watch.js";

/** Without merging, each step in the grid brings nine times the inputs. */
const LARGEST_UNMERGED = 7;
/** By whether the policy looks at the jobs of both machines. Without a capacity, more inputs are allowed. */
const LARGEST_MERGED = {
  capacity: { one: 24, both: 18 },
  total: { one: 20, both: 16 },
  nothing: { one: 20, both: 14 },
};
const MOST_HELD = 10_000_000;

export function parseGrid(size: unknown, memoryless: boolean): number {
  if (size === undefined) return memoryless ? 12 : 5;
  if (typeof size !== "number" || !Number.isInteger(size) || size < 1) {
    throw new InputError(`grid is ${quote(size)}. It must be a whole number, 1 or more.`);
  }
  if (memoryless || size <= LARGEST_UNMERGED) return size;
  const mend = `Use ${LARGEST_UNMERGED} or less, or declare the policy memoryless if it is`;
  throw new InputError(`grid ${size} is out of reach when each input is run by itself. ${mend}.`);
}

/** What a policy reads is learnt from its first few decisions, so a refusal does not keep anyone waiting. */
export function checkReach({ size, knows }: Grid, read: ReadonlySet<Detail>): void {
  const { one, both } = LARGEST_MERGED[knows];
  const readsBoth = read.has("sizes1") && read.has("sizes2");
  if (size <= (readsBoth ? both : one)) return;
  const mend = readsBoth ? `${both} or less` : `${one} or less, or ${both}`;
  throw new InputError(
    `grid ${size} is out of reach. Use ${mend} for a policy that looks at the jobs on both machines.`,
  );
}

export function checkHeld({ size }: Grid, waiting: readonly ReadonlyMap<string, string>[]): void {
  if (waiting.reduce((held, schedules) => held + schedules.size, 0) <= MOST_HELD) return;
  throw new InputError(
    `grid ${size} is out of reach: this policy makes too many schedules. Use a smaller one.`,
  );
}
