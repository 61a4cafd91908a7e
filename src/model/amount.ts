import { InputError, quote } from "./errors.js";
import { type Fraction, floorTimes, formatRatio, fraction, gcd, reduce } from "./fraction.js";
import { LIMITS } from "./limits.js";

/** A number (meaning the decimal that it prints as), a bigint, or text such as "0.1", "2/3" or "1e3". */
export type Amount = number | bigint | string;

/** What amounts count, when they are not plain numbers. */
export type Unit = "seconds" | "bytes";

const DECIMAL = /^\+?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const FRACTION = /^\+?(\d+)\s*\/\s*(\d+)$/;
/** Such as "8h" or "2TB", which only the readers understand. */
const WITH_UNIT = /^\s*[\d.]+\s*([bdghkmnpstuwµ:]|e[a-z])/i;
const TOO_LARGE = 10n ** BigInt(LIMITS.amountExponent);
const FINEST = 10n ** BigInt(LIMITS.denominatorExponent);

const powersOfTen: bigint[] = [];
function tenTo(power: number): bigint {
  powersOfTen[power] ??= 10n ** BigInt(power);
  return powersOfTen[power];
}

/** Reads an amount exactly. `what` names it in the error: "size", "capacity". */
export function parseAmount(value: unknown, what: string): Fraction {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return fraction(BigInt(value as number));
  // The same digits as String gives, without its cache, which keeps each text alive for the collector to copy.
  const text = typeof value === "number" ? JSON.stringify(value) : value;
  const short = typeof text === "string" && parseShortDecimal(text);
  if (short) return short;
  const amount = parseSum(value, what);
  if (amount.numerator >= TOO_LARGE && amount.numerator >= TOO_LARGE * amount.denominator) {
    throw outOfRange(value, what);
  }
  if (amount.denominator > FINEST && reduce(amount).denominator > FINEST) throw outOfRange(value, what);
  return amount;
}

/** Up to 24 digits with at most one point, as nearly every size is. This is four times as fast as `DECIMAL`. */
function parseShortDecimal(text: string): Fraction | undefined {
  if (text.length > 24) return undefined;
  // The leading digits and the rest, each few enough to be exact as a number.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) {
      if (text[at] !== "." || point >= 0) return undefined;
      point = at;
    } else if (head < 1e8) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  if (text.length === (point < 0 ? 0 : 1)) return undefined;
  const digits = tailDigits === 0 ? BigInt(head) : BigInt(head) * tenTo(tailDigits) + BigInt(tail);
  return fraction(digits, tenTo(point < 0 ? 0 : text.length - 1 - point));
}

/** As `parseAmount`, for a sum of amounts, which may be larger than any one of them is allowed to be. */
export function parseSum(value: unknown, what: string): Fraction {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint") {
    throw notAnAmount(value, what);
  }
  const text = String(value).trim();
  if (text.length > LIMITS.amountCharacters) {
    throw new InputError(`${what} ${quote(value)} is over ${LIMITS.amountCharacters} characters. Round it.`);
  }
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const [, whole, places = "", exponent = 0] = decimal;
    const power = Number(exponent) - places.length;
    if (Math.abs(power) > LIMITS.amountCharacters) throw outOfRange(value, what);
    const digits = BigInt(whole + places);
    return power > 0 ? fraction(digits * tenTo(power)) : fraction(digits, tenTo(-power));
  }
  const parts = FRACTION.exec(text);
  if (!parts) throw notAnAmount(value, what);
  const denominator = BigInt(parts[2]);
  if (denominator === 0n) throw new InputError(`${what} ${quote(value)} divides by zero.`);
  return fraction(BigInt(parts[1]), denominator);
}

function notAnAmount(value: unknown, what: string): InputError {
  if (value === undefined || value === null || value === "") return new InputError(`${what} is missing.`);
  if (/^"?\s*-[\d.]/.test(quote(value))) {
    return new InputError(`${what} ${quote(value)} is negative. It must be 0 or more.`);
  }
  if (typeof value === "string" && WITH_UNIT.test(value)) {
    const remedy = `Convert it with parseQuantity(${quote(value)}).amount, from "tierfit/read"`;
    return new InputError(`${what} ${quote(value)} is not a plain amount. ${remedy}.`);
  }
  return new InputError(`${what} ${quote(value)} is not an amount. Write it like 12, 0.5, 2/3 or 1e3.`);
}

function outOfRange(value: unknown, what: string): InputError {
  const range = `below 1e${LIMITS.amountExponent} and no finer than 1e-${LIMITS.denominatorExponent}`;
  return new InputError(`${what} ${quote(value)} is out of range. Amounts are ${range}.`);
}

/** The least multiple of `scale` at which `amount` is whole. */
export function commonScale(scale: bigint, amount: Fraction): bigint {
  if (scale % amount.denominator === 0n) return scale;
  const common = scale * (amount.denominator / gcd(amount.numerator * scale, amount.denominator));
  if (common > FINEST) {
    const limit = `1e${LIMITS.denominatorExponent}`;
    throw new InputError(`the amounts' common denominator would pass ${limit}. Round them to decimals.`);
  }
  return common;
}

/** The sum of amounts, as exact text. */
export function sumOf(amounts: readonly Amount[]): string {
  let sum = fraction(0n);
  for (const value of amounts) {
    const amount = parseSum(value, "amount");
    const scale = commonScale(sum.denominator, amount);
    sum = fraction(floorTimes(sum, scale) + floorTimes(amount, scale), scale);
  }
  return formatAmount(sum);
}

/** Exact text: a decimal where one exists, otherwise a fraction. */
export function formatAmount(amount: Fraction): string {
  const { numerator, denominator } = reduce(amount);
  return amountWriter(denominator)(numerator);
}

/** `formatAmount` for many numerators over one denominator, which is then factored only once. */
export function amountWriter(denominator: bigint): (numerator: bigint) => string {
  if (denominator === 1n) return String;
  let places = 0;
  let rest = denominator;
  for (let common = gcd(rest, 10n); common > 1n; common = gcd(rest, 10n)) {
    rest /= common;
    places++;
  }
  const widen = (tenTo(places) * rest) / denominator;
  return (numerator) => {
    if (rest > 1n && numerator % rest !== 0n) return formatRatio(fraction(numerator, denominator));
    const digits = String((numerator / rest) * widen).padStart(places + 1, "0");
    const point = digits.length - places;
    let end = digits.length;
    while (end > point && digits[end - 1] === "0") end--;
    return end === point ? digits.slice(0, point) : `${digits.slice(0, point)}.${digits.slice(point, end)}`;
  };
}
