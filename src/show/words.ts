// Amounts and decisions in words, for the terminal and the page.
import { parseSum, type Unit } from "../model/amount.js";
import { formatRatio, toNumber } from "../model/fraction.js";
import type { Grade } from "../pair/job.js";

const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

/** The nearest number to an exact amount, for showing and drawing. */
export function nearest(exact: string): number {
  return toNumber(parseSum(exact, "amount"));
}

/** Never rounds to 0% or 100% what is not exactly that: a load just over the capacity must look it. */
export function percent(part: number, whole: number): string {
  if (part === whole && whole > 0) return "100%";
  if (part === 0 || whole === 0) return "0%";
  const shown = Number(((100 * part) / whole).toFixed(1));
  if (shown === 100) return part > whole ? "just over 100%" : "just under 100%";
  return shown === 0 ? "under 0.1%" : `${shown}%`;
}

/** An exact amount in the kind of unit that it came in. Anything rounded starts with "~". */
export function showAmount(exact: string, unit?: Unit): string {
  const value = nearest(exact);
  if (unit === "bytes") {
    const power = Math.max(
      0,
      BYTE_UNITS.findLastIndex((_, at) => value >= 1000 ** at),
    );
    return `${rounded(value / 1000 ** power, 4)} ${BYTE_UNITS[power]}`;
  }
  if (unit === "seconds") return showDuration(value);
  return exact.length <= 12 || /^\d{1,24}$/.test(exact) ? exact : `~${Number(value.toPrecision(9))}`;
}

function rounded(value: number, digits: number): string {
  const shown = Number(value.toPrecision(digits));
  return `${shown === value ? "" : "~"}${shown}`;
}

function showDuration(seconds: number): string {
  if (seconds < 60 || seconds > 1e15) return `${rounded(seconds, 4)}s`;
  const whole = Math.round(seconds);
  const counts = [whole / 86_400, (whole / 3600) % 24, (whole / 60) % 60, whole % 60].map(Math.floor);
  const parts = counts.flatMap((count, at) => (count > 0 ? `${count}${"dhms"[at]}` : []));
  return `${whole === seconds ? "" : "~"}${parts.join(" ")}`;
}

/** A ratio or factor: "1.25", or "4/3 (1.3333)" when it comes as a fraction that is not whole. */
export function showRatio(exact: string): string {
  if (exact.endsWith("/1")) return exact.slice(0, -2);
  if (!exact.includes("/") && exact.length <= 8) return exact;
  const ratio = parseSum(exact, "ratio");
  const text = formatRatio(ratio);
  const decimal = toNumber(ratio).toFixed(4);
  return text.length <= 15 ? `${text} (${decimal})` : `~${decimal}`;
}

const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^[HA-D]2$/, "Machine 2 is full enough that all the rest fits on machine 1."],
  [/^[HA-D]3$/, "Machine 2 still needs filling, and the job fits there within the guarantee."],
  [/^A4$/, "The job does not fit on machine 2 as it is, so machine 2 gets the subset that fills it best."],
  [/^[B-D][45]$/, "The job does not fit on machine 2 as it is, so room is made there if the budget allows."],
  [/^N1$/, "Machine 2 can take the job and stay within the guarantee."],
  [/^N2$/, "Machine 2 is too full to take the job within the guarantee."],
  [/^N3$/, "To keep the guarantee, the job takes machine 1 and its ordinary jobs move to machine 2."],
  [/^N4$/, "To keep the guarantee, the job takes machine 2 and everything there moves to machine 1."],
  [/^place$/, "This is the better of the safe machines, and no move was found that improves on it."],
  [/^improve$/, "These moves are safe, within budget, and give a better schedule."],
  [/^greedy$/, "This is the less loaded machine that may take the job."],
  [
    /^first-fit$/,
    "This is the first machine where the job fits within the capacity, trying machine 2 first.",
  ],
];

/** The sentence behind a built-in reason code. */
export function explainReason(reason: string, grade: Grade): string | undefined {
  if (grade === 1 && reason !== "improve") return "The job is restricted, so only machine 1 may take it.";
  return REASONS.find(([code]) => code.test(reason))?.[1];
}
