// A listing comes from outside, so each value is checked as it is taken. `what` names it for the error.
import { InputError, quote } from "../model/errors.js";

export type Fields = Readonly<Record<string, unknown>>;

function wrong(value: unknown, what: string, kind: string): InputError {
  const fault = value === undefined ? "is missing" : `is ${quote(value)}, not ${kind}`;
  return new InputError(`${what} ${fault}. The listing is partial, or of something else.`);
}

export function fieldsOf(value: unknown, what: string): Fields {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  throw wrong(value, what, "an object");
}

export function listOf(value: unknown, what: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw wrong(value, what, "a list");
}

export function textOf(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  throw wrong(value, what, "text");
}

export function wholeOf(value: unknown, what: string): number {
  if (Number.isInteger(value) && (value as number) >= 0) return value as number;
  throw wrong(value, what, "a whole number");
}

/** The value at a path of keys, if there is one. */
export function dig(value: unknown, ...keys: string[]): unknown {
  let found = value;
  for (const key of keys) {
    if (typeof found !== "object" || found === null || !Object.hasOwn(found, key)) return undefined;
    found = (found as Fields)[key];
  }
  return found;
}
