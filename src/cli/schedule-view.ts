// Loads and placements, for a person.

import type { Unit } from "../model/amount.js";
import { numeral } from "../model/count.js";
import type { Placement } from "../pair/scheduler.js";
import { nearest, percent, showAmount } from "../show/words.js";
import { table } from "./terminal.js";

/** Lists longer than this are shortened. */
export const MOST_ROWS = 30;
const BAR_WIDTH = 40;
const ID_WIDTH = 60;

export interface Labels {
  readonly machines: readonly string[];
  readonly unit?: Unit | undefined;
}

/** A long id keeps both ends, since paths and test names differ at either. */
export function shortId(id: string): string {
  const characters = [...id];
  if (characters.length <= ID_WIDTH) return id;
  return `${characters.slice(0, 20).join("")}…${characters.slice(21 - ID_WIDTH).join("")}`;
}

/** A load on a scale where `full` takes the whole width. With a limit, ░ is the room left and ▓ what runs over. */
export function bar(load: number, full: number, limit?: number, width = BAR_WIDTH): string {
  const cells = (amount: number): number => (full === 0 ? 0 : Math.round(width * (amount / full)));
  const [used, room] = [cells(load), cells(limit ?? load)];
  return "█".repeat(Math.min(used, room)).padEnd(room, "░").padEnd(used, "▓");
}

/** A bar for each of a pair's loads. */
export function bars(loads: readonly string[], { machines, unit }: Labels, capacity?: string): string[] {
  const limit = capacity === undefined ? undefined : nearest(capacity);
  const full = Math.max(limit ?? 0, ...loads.map(nearest));
  const rows = loads.map((load, at) => {
    const share = limit ? `${percent(nearest(load), limit)} of the capacity` : "";
    return [`${at + 1} ${machines[at]}`, bar(nearest(load), full, limit), showAmount(load, unit), share];
  });
  return table(rows, "llrl");
}

/** The first placements of `count`. */
export function placementList(
  shown: readonly Placement[],
  count: number,
  { machines, unit }: Labels,
): string[] {
  if (count === 0) return [];
  const rows = shown.map(({ id, size, grade, machine }) => [
    shortId(id),
    showAmount(size, unit),
    grade === 1 ? "restricted" : "ordinary",
    `${machine} ${machines[machine - 1]}`,
  ]);
  const more = numeral(count - shown.length);
  return [
    "",
    ...table([["Job", "Size", "Grade", "Machine"], ...rows], "lrll"),
    ...(count > shown.length ? [`… and ${more} more. --format csv lists them all.`] : []),
  ];
}
