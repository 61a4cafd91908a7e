// Whatever was ignored or assumed, and could change the plan. Each is said once, and kept for the JSON and the page.
import { InputError } from "../../model/errors.js";
import { withoutPasswords } from "../../store/address.js";
import { warn } from "./terminal.js";

/** A pipe may run for months. */
const MOST_KEPT = 1000;

const said = new Set<string>();
let isStrict = false;

/** Unlike after other bad input, the decisions before it do not stand. */
export class StrictStop extends InputError {}

export function setStrict(strict: boolean): void {
  isStrict = strict;
}

/** Under --strict it throws, so call it before anything is printed or stored. */
export function caution(message: string): void {
  noteWarning(message);
  enforceStrict();
}

/** For a step that may have several warnings, and calls `enforceStrict` once all are said. */
export function noteWarning(message: string): void {
  if (said.has(message)) return;
  if (said.size < MOST_KEPT) said.add(message);
  warn(message);
}

export function enforceStrict(): void {
  if (!isStrict || said.size === 0) return;
  throw new StrictStop(`--strict stops here. Settle the ${said.size > 1 ? "warnings" : "warning"} above.`);
}

export function warningsSoFar(): string[] {
  return [...said].map(withoutPasswords);
}

export function warningsField(): { warnings: string[] } {
  return { warnings: warningsSoFar() };
}
