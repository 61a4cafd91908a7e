// Loads as bars, for a person.
import type { Unit } from "../../model/amount.js";
import { nearest, percent, showAmount } from "../../show/words.js";
import { table } from "./terminal.js";

const BAR_WIDTH = 40;

export interface Labels {
  readonly machines: readonly string[];
  readonly unit?: Unit | undefined;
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
