import { formatAmount, parseAmount, type Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, plus, times } from "../../model/fraction.js";
import { LIMITS } from "../../model/limits.js";
import type { MeaningOfM } from "../reading.js";

export interface Quantity {
  /** Exact text: in seconds or bytes when there is a unit. */
  readonly amount: string;
  readonly unit?: Unit;
}

/** What one of something, such as a minute, comes to. */
export interface Measure {
  readonly unit: Unit;
  readonly factor: Fraction;
}

const SECONDS: [names: string, numerator: bigint, denominator?: bigint][] = [
  ["ns nanos nanosecond nanoseconds", 1n, 1_000_000_000n],
  ["us µs μs micros microsecond microseconds", 1n, 1_000_000n],
  ["ms msec msecs millis millisecond milliseconds", 1n, 1000n],
  ["s sec secs second seconds", 1n],
  ["m min mins minute minutes", 60n],
  ["h hr hrs hour hours", 3600n],
  ["d day days", 86_400n],
  ["w wk week weeks", 604_800n],
];

const MEASURES = new Map<string, Measure>();

function define(names: string, unit: Unit, factor: Fraction): void {
  for (const name of names.split(" ")) MEASURES.set(name, { unit, factor });
}

// The df of macOS writes 0Bi.
define("b bi byte bytes", "bytes", fraction(1n));
for (const [index, prefix] of ["kilo", "mega", "giga", "tera", "peta"].entries()) {
  const power = BigInt(index + 1);
  const [letter] = prefix;
  define(`${letter}b ${prefix}byte ${prefix}bytes`, "bytes", fraction(1000n ** power));
  // A letter alone is binary, as du, ls and Slurm print it.
  define(`${letter.toUpperCase()} ${letter} ${letter}i ${letter}ib`, "bytes", fraction(1024n ** power));
}
// After the data sizes, so that "m" is a minute while "M" stays a mebibyte.
for (const [names, ...factor] of SECONDS) define(names, "seconds", fraction(...factor));

/** The measure that a word such as "min" or "GiB" names. */
export function measureOf(word: string): Measure | undefined {
  return MEASURES.get(word) ?? MEASURES.get(word.toLowerCase());
}

/** GB as GiB, and so on. Any other measure stays. */
export function asBinary(measure: Measure | undefined): Measure | undefined {
  const letter = [..."kmgtp"].find((prefix) => measureOf(`${prefix}b`)?.factor === measure?.factor);
  return letter ? measureOf(`${letter}ib`) : measure;
}

/** "48gb" as "48giB". */
export function binaryText(text: string): string {
  return text.replace(/(?<=[\d\s.])([kmgtp])(?:b|[a-z]{3}bytes?)$/i, "$1iB");
}

const POWERS: Readonly<Record<string, string>> = { m: "e-3", u: "e-6", n: "e-9" };

/** "500m" spelt so that it leaves no doubt. Kubernetes also writes micro and nano, as "u" and "n". */
export function withM(text: string, meaning: MeaningOfM | undefined): string {
  const [, number, letter] = /^([\d.]+) ?([mun])$/.exec(text) ?? [];
  if (meaning === "milli" && letter) return number + POWERS[letter];
  return meaning === "mebibytes" && letter === "m" ? `${number}M` : text;
}

/** As `measureOf`, for a word that the user gave as a unit. */
export function parseMeasure(word: string, what: string): Measure {
  const measure = typeof word === "string" && measureOf(word);
  if (measure) return measure;
  throw new InputError(`${what} is ${quote(word)}. It must be a unit such as seconds, ms, bytes or GB.`);
}

const ALREADY_EXACT = /^(?:0|[1-9]\d{0,39})(?:\.\d{0,39}[1-9])?$/;
const NO_UNIT = /^(?:-.*|[+\d\s./]*(?:\de[+-]?\d+)?)$/is;
const TERM = /((?:\d+\/\d+|\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)\s*([a-zµμ]+)(?:,?\s*(?=[\d.])|\.?$)/giy;
const CLOCK = /^(?:(\d+)(?:[-.]|\s*d(?:ays?)?,?\s*))?(\d+):([0-5]?\d)(?::([0-5]?\d))?(\.\d+)?$/i;
const ISO = /^P(?!$)([\d.]+W)?([\d.]+D)?(?:T(?!$)([\d.]+H)?([\d.]+M)?([\d.]+S)?)?$/i;

/** Reads a number ("0.5", "2/3"), a duration ("1h30m", "01:30:00") or a data size ("4TB") exactly. */
export function parseQuantity(text: string, what = "amount"): Quantity {
  if (ALREADY_EXACT.test(text)) return { amount: text };
  const trimmed = typeof text === "string" ? text.trim() : text;
  if (typeof trimmed !== "string" || trimmed.length > LIMITS.amountCharacters || NO_UNIT.test(trimmed)) {
    return { amount: formatAmount(parseAmount(trimmed, what)) };
  }
  const terms = termsOf(clockTerms(trimmed, what) ?? isoTerms(trimmed) ?? trimmed);
  if (!terms) {
    throw new InputError(
      `${what} ${quote(text)} is not a number, a duration or a data size. Write it like 12.5, 1h30m or 4GB.`,
    );
  }
  let sum = fraction(0n);
  for (const [count, { factor }] of terms) sum = plus(sum, times(parseAmount(count, what), factor));
  const amount = formatAmount(sum);
  // Each term is in range, but its unit may carry it out.
  parseAmount(amount, what);
  return { amount, unit: terms[0][1].unit };
}

/** The terms of "4GB" or "1h 30m". Only a duration has several, and its measures fall. */
function termsOf(text: string): [count: string, measure: Measure][] | undefined {
  const matches = [...text.matchAll(TERM)];
  if (matches.length === 0 || matches.map(([term]) => term).join("") !== text) return undefined;
  const terms: [string, Measure][] = [];
  for (const [, count, word] of matches) {
    const measure = measureOf(matches.length > 1 ? word.toLowerCase() : word);
    if (!measure || (matches.length > 1 && measure.unit !== "seconds")) return undefined;
    const last = terms.at(-1)?.[1].factor;
    if (last && compare(measure.factor, last) >= 0) return undefined;
    terms.push([count, measure]);
  }
  return terms;
}

function clockTerms(text: string, what: string): string | undefined {
  const clock = CLOCK.exec(text);
  if (!clock) return undefined;
  const [, days, first, second, third, places = ""] = clock;
  if (third) return `${days ?? 0}d${first}h${second}m${third}${places}s`;
  // With two parts, days before them or a fraction after them say which two they are.
  if (days) return text.includes(".") ? undefined : `${days}d${first}h${second}m`;
  if (places) return `${first}m${second}${places}s`;
  const asMinutes = Number(first) < 60 ? `00:${text.padStart(5, "0")}` : `${first}m${second}s`;
  throw new InputError(
    `${what} ${quote(text)} could be hours:minutes or minutes:seconds. Write ${text}:00 or ${asMinutes}.`,
  );
}

function isoTerms(text: string): string | undefined {
  return ISO.exec(text)?.slice(1).join("").toLowerCase();
}
