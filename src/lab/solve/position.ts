/** Sizes of ordinary jobs, largest first. Jobs of one size are alike, so this order names them uniquely. */
export type Sizes = readonly number[];

/** The schedule when it is the adversary's turn. Grade-1 jobs never move, so only their load matters. */
export interface Position {
  readonly restricted: number;
  readonly first: Sizes;
  readonly second: Sizes;
}

export const START: Position = { restricted: 0, first: [], second: [] };

export function sum(sizes: Sizes): number {
  let total = 0;
  for (const size of sizes) total += size;
  return total;
}

export function merge(a: Sizes, b: Sizes): Sizes {
  if (b.length === 0) return a;
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    merged.push(j === b.length || (i < a.length && a[i] >= b[j]) ? a[i++] : b[j++]);
  }
  return merged;
}

/** Joins the two smallest jobs for as long as the result is at most `grain`. */
export function glue(sizes: Sizes, grain: number): Sizes {
  const last = sizes.length - 1;
  if (last < 1 || sizes[last - 1] + sizes[last] > grain) return sizes;
  return glue(merge(sizes.slice(0, -2), [sizes[last - 1] + sizes[last]]), grain);
}
