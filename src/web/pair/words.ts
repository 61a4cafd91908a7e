import { printable } from "../../model/errors.js";
import type { Machine } from "../../pair/job.js";
import type { StartRecord } from "../../pair/log.js";
import { showAmount } from "../../show/words.js";

/** What it takes to put amounts and machines into words. */
export type Naming = Pick<StartRecord, "machines" | "unit">;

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
