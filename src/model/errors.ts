/** The caller's input is wrong. The message says where, what, and how to mend it. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A policy proposed something that the scheduler refuses, such as moves beyond the budget. */
export class PolicyError extends Error {
  override readonly name: string = "PolicyError";
}

/** A value as a message shows it: short, on one line, and unable to drive a terminal. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value === "function") return "a function";
  const whole = String(value);
  const text = whole.length > 120 ? `${whole.slice(0, 117)}...` : whole;
  return typeof value === "string" ? `"${printable(text)}"` : text;
}

/** Spells out control characters, line separators and the marks that reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
