// Amounts in words, for the terminal and the page.
import { parseSum, type Unit } from "../model/amount.js";
import { numeral } from "../model/count.js";
import { formatRatio, toNumber } from "../model/fraction.js";

const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
const DAY = 86_400;
const ID_WIDTH = 60;

/** A long id keeps both ends, since paths and test names differ at either. */
export function shortId(id: string): string {
  const characters = [...id];
  if (characters.length <= ID_WIDTH) return id;
  return `${characters.slice(0, 20).join("")}…${characters.slice(21 - ID_WIDTH).join("")}`;
}

/** Rows of a label and a sentence. An empty label continues the row above. */
export function labelled(label: string, sentences: readonly string[]): string[][] {
  return sentences.map((sentence, at) => [at === 0 ? label : "", sentence]);
}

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
  return shown === 0 ? "under 0.1%" : `${separated(shown)}%`;
}

/**
 * An exact amount as a person would write it: "1.5 GB", "7h 50m", "0.32 ms" or "12,500". One with a unit is
 * rounded as a matter of course. A plain number starts with "~" if it is.
 */
export function showAmount(exact: string, unit?: Unit): string {
  return reading(exact, unit).text;
}

/** As `showAmount`, with the exact amount beside it wherever that is rounded. */
export function showExactly(exact: string, unit?: Unit): string {
  const { text, isRounded } = reading(exact, unit);
  return isRounded ? `${text} (exactly ${exact}${unit ? ` ${unit}` : ""})` : text;
}

interface Reading {
  readonly text: string;
  readonly isRounded: boolean;
}

function reading(exact: string, unit: Unit | undefined): Reading {
  const value = nearest(exact);
  if (unit === "bytes") return inBytes(value);
  if (unit === "seconds") return inTime(value);
  if (/^\d\d?\/\d\d?$/.test(exact)) return { text: exact, isRounded: false };
  if (/^(\d{1,24}|[\d.]{1,12})$/.test(exact)) return { text: separated(exact), isRounded: false };
  return { text: `~${separated(value < 1e6 ? rounded(value, 6) : Math.round(value))}`, isRounded: true };
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

function separated(value: number | string): string {
  return String(value).replace(/^\d+/, (whole) => numeral(whole));
}

/** So many digits of a value, in a unit of the given size. */
function measure(value: number, digits: number, size: number, symbol: string): Reading {
  const text = `${separated(rounded(value / size, digits))}${symbol}`;
  return { text, isRounded: rounded(value, digits) !== value };
}

function inBytes(bytes: number): Reading {
  const power = Math.max(
    0,
    BYTE_UNITS.findLastIndex((_, at) => rounded(bytes, 4) >= 1000 ** at),
  );
  return measure(bytes, 4, 1000 ** power, ` ${BYTE_UNITS[power]}`);
}

function inTime(seconds: number): Reading {
  if (seconds > 0 && seconds < 1e-5) return measure(seconds, 2, 1e-6, " µs");
  if (seconds > 0 && seconds < 0.9995) return measure(seconds, seconds < 1e-3 ? 2 : 3, 1e-3, " ms");
  if (rounded(seconds, 4) < 60 || seconds > 1e15) return measure(seconds, 4, 1, "s");
  const whole = seconds < DAY ? Math.round(seconds) : 60 * Math.round(seconds / 60);
  const counts = [whole / DAY, (whole / 3600) % 24, (whole / 60) % 60, whole % 60].map(Math.floor);
  const parts = counts.flatMap((count, at) => (count > 0 ? `${numeral(count)}${"dhms"[at]}` : []));
  return { text: parts.join(" "), isRounded: whole !== seconds };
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
