import type { StartRecord } from "../core/log.js";
import { showAmount } from "../core/show.js";
import { formatAmount, parseSum } from "../model/amount.js";
import { printable } from "../model/errors.js";
import { fraction, plus, toNumber } from "../model/fraction.js";
import type { Machine } from "../model/job.js";

export { counted } from "../read/reading.js";

/** What it takes to put amounts and machines into words. */
export type Naming = Pick<StartRecord, "machines" | "unit">;

/** The nearest number to an exact amount, for drawing. */
export function nearest(exact: string): number {
  return toNumber(parseSum(exact, "amount"));
}

export function sumOf(amounts: readonly string[]): string {
  return formatAmount(amounts.map((exact) => parseSum(exact, "amount")).reduce(plus, fraction(0n)));
}

export function amountsOf({ unit }: Naming): (exact: string) => string {
  return (exact) => showAmount(exact, unit);
}

export function machineName({ machines }: Naming, machine: Machine): string {
  return `machine ${machine} (${printable(machines[machine - 1])})`;
}

/** Where there is little room, and the word "machine" is understood. */
export function machineLabel({ machines }: Naming, machine: Machine): string {
  return `${machine} · ${printable(machines[machine - 1])}`;
}

export function numeral(count: number): string {
  return count.toLocaleString("en-US");
}

/** Never rounds to 0% or 100% what is not exactly that: a load just over the capacity must look it. */
export function percent(part: number, whole: number): string {
  if (part === whole && whole > 0) return "100%";
  if (part === 0 || whole === 0) return "0%";
  const shown = Number(((100 * part) / whole).toFixed(1));
  if (shown === 100) return part > whole ? "just over 100%" : "just under 100%";
  return shown === 0 ? "under 0.1%" : `${numeral(shown)}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
