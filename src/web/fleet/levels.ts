// How a machine's level is drawn, alike in the table and in the skyline.
import { type Gauge, levelPercent, showLevel, showShare } from "../../show/level-words.js";
import { nearest } from "../../show/words.js";
import type { Limit } from "../charts/load-axis.js";
import type { Board } from "../worker/fleet/board.js";

export const CAPACITY: Limit = { name: "Capacity", shown: "100%", value: 1, kind: "given" };

/** A level as a large figure, where there is no room to say what share it is of. */
export function headline(level: number, gauge: Gauge): string {
  return gauge.hasCapacities ? showLevel(level, gauge) : levelPercent(level, gauge);
}

/** Each is a class, and a colour of the same name. */
type Tone = "within" | "above" | "over";

export function tonesOf({ gauge, ideal = Infinity, tolerance }: Board): (level: number) => Tone {
  // Rounding must not push a machine that is exactly at the tolerance beyond it.
  const allowed = ideal * (1 + nearest(tolerance)) * (1 + 1e-12);
  return (level) => (gauge.hasCapacities && level > 1 ? "over" : level > allowed ? "above" : "within");
}

function levelsOf({ machines }: Board): number[] {
  return machines.flatMap(({ standings }) => standings.map(({ level }) => level));
}

/** The level at the end of the scale. */
export function peakOf(board: Board): number {
  return (
    levelsOf(board).reduce(
      (most, level) => Math.max(most, level),
      Math.max(board.gauge.whole, board.ideal ?? 0),
    ) || 1
  );
}

/** The lines that machines are held against, as shares of the gauge. */
export function limitsOf({ gauge, ideal }: Board): Limit[] {
  if (ideal === undefined) return gauge.hasCapacities ? [CAPACITY] : [];
  if (ideal === 0 && !gauge.hasCapacities) return [];
  const best: Limit = {
    name: "Ideal",
    shown: levelPercent(ideal, gauge),
    value: ideal / gauge.whole,
    kind: "derived",
  };
  if (gauge.hasCapacities) return [best, CAPACITY];
  return best.shown === "100%" ? [best] : [best, { ...CAPACITY, name: "Even share" }];
}

export function legendOf(boards: readonly Board[]): Record<string, string> {
  const tones = new Set(boards.flatMap((board) => levelsOf(board).map(tonesOf(board))));
  const [tolerance, other] = new Set(
    boards.flatMap((board) => (board.ideal === undefined ? [] : board.tolerance)),
  );
  const margin = !tolerance || tolerance === "0" ? "" : `more than ${showShare(tolerance)} `;
  const lines = new Map<string, Set<string>>();
  for (const { kind, name } of boards.flatMap(limitsOf))
    lines.set(kind, (lines.get(kind) ?? new Set<string>()).add(name.toLowerCase()));
  return {
    ...(tones.has("above") && { above: other ? "beyond the tolerance" : `${margin}above the ideal` }),
    ...(tones.has("over") && { over: "over capacity" }),
    ...Object.fromEntries([...lines].map(([kind, names]) => [kind, [...names].join(" or ")])),
  };
}
