// Options that the pair and the fleet read alike.
import { type Amount, formatAmount, parseAmount } from "./amount.js";
import { InputError, quote } from "./errors.js";
import { compare, type Fraction, fraction, reduce, times } from "./fraction.js";
import { LIMITS } from "./limits.js";

/** A misspelt option would otherwise be dropped in silence, and a guarantee with it. */
export function checkOptionNames(options: object, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`options are an object, not ${quote(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw new InputError(`there is no option ${quote(unknown)}. Use ${names.join(", ")}.`);
}

export function parseCount(value: unknown, what: string): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 1) return value;
  throw new InputError(`${what} is ${quote(value)}. It must be a whole number, 1 or more.`);
}

export function parseMigration(value: Amount = 1): Fraction {
  const migration = reduce(parseAmount(value, "migration"));
  if (compare(migration, fraction(BigInt(LIMITS.migration))) > 0) {
    throw new InputError(`migration ${quote(value)} is too large. The limit is ${LIMITS.migration}.`);
  }
  return migration;
}

/** An amount, and whether it was written as a percentage: "5%" is the share 1/20. */
export function parseShare(value: Amount, what: string): { amount: Fraction; isShare: boolean } {
  const percent = typeof value === "string" ? /^(.+?)\s*%\s*$/.exec(value) : null;
  const amount = parseAmount(percent ? percent[1] : value, what);
  return { amount: reduce(percent ? times(amount, fraction(1n, 100n)) : amount), isShare: percent !== null };
}

export function parseTolerance(value: Amount = "5%"): Fraction {
  const { amount, isShare } = parseShare(value, "tolerance");
  if (isShare || amount.numerator < amount.denominator) return amount;
  throw new InputError(
    `tolerance ${quote(value)} is 100% or more. If you mean a percentage, write "${value}%".`,
  );
}

export function checkUnit(unit: unknown): void {
  if (unit === undefined || unit === "seconds" || unit === "bytes") return;
  throw new InputError(`unit is ${quote(unit)}. It must be "seconds" or "bytes".`);
}

/** An amount as exact text. */
export function exactOption(amount: Amount, what: string): string {
  return formatAmount(parseAmount(amount, what));
}

export function parseMaxMoves(maxMoves: unknown = Infinity): number {
  if (maxMoves === Infinity || (Number.isSafeInteger(maxMoves) && (maxMoves as number) >= 0))
    return maxMoves as number;
  throw new InputError(`maxMoves is ${quote(maxMoves)}. It must be a whole number, 0 or more.`);
}
