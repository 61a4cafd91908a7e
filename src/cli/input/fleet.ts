// --fleet, --tiers and --capacity, as the machines that they describe.
import { existsSync } from "node:fs";
import type { Unit } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine } from "../../model/fleet.js";
import { parseLayout } from "../../model/layout.js";
import { parseFleetText, parseTiersText } from "../../read/fleet-text.js";
import type { InputFlags } from "../flags/input.js";
import { flagAmount, type NamedUnit, settleUnit } from "../flags/units.js";
import { caution } from "../output/warnings.js";
import { readMachinesInput } from "./jobs.js";

export interface FleetFlags extends InputFlags {
  readonly fleet?: string | undefined;
  readonly tiers?: string | undefined;
  readonly capacity?: string | undefined;
}

export interface StatedFleet {
  /** Undefined without --fleet. */
  readonly machines?: FleetMachine[];
  readonly tiers?: number | string[] | undefined;
  /** What the capacities count. */
  readonly unit?: Unit | undefined;
}

export async function readFleet(flags: FleetFlags, storedTiers?: string[]): Promise<StatedFleet> {
  const { fleet, tiers, capacity } = flags;
  if (fleet === undefined) {
    if (tiers === undefined && capacity === undefined) return {};
    throw new InputError(`--${tiers === undefined ? "capacity" : "tiers"} describes machines. Add --fleet.`);
  }
  const ranks = tiers === undefined ? undefined : parseTiersText(tiers);
  const listed = await machinesOf(fleet, flags, tierNames({ tiers: ranks ?? storedTiers }));
  const stated = {
    ...listed,
    tiers: ranks ?? listed.tiers ?? storedTiers,
    ...withCapacity(listed.machines, flags),
  };
  // A bad fleet is refused before any input is waited for.
  if (parseLayout(stated).tiers === 1 && flags.restrict !== undefined) warnOfOneTier("--restrict");
  return stated;
}

let hasWarned = false;

/** A restriction that has no effect must not pass in silence. Once is enough. */
export function warnOfOneTier(restriction: string): void {
  if (hasWarned) return;
  hasWarned = true;
  caution(
    `the fleet has one tier, so ${restriction} changes nothing. Give it tiers, like --fleet gpu=2,cpu=6.`,
  );
}

/** For a command that has seen --fleet. */
export async function requireFleet(flags: FleetFlags): Promise<StatedFleet & { machines: FleetMachine[] }> {
  return { machines: [], ...(await readFleet(flags)) };
}

export function tierNames({ tiers }: StatedFleet): string[] | undefined {
  return Array.isArray(tiers) ? tiers : undefined;
}

async function machinesOf(
  fleet: string,
  flags: InputFlags,
  tiers: string[] | undefined,
): Promise<StatedFleet & { machines: FleetMachine[] }> {
  // A count is never a file, but a file's name may hold a comma or an equals sign.
  if (!/^\d+$/.test(fleet) && existsSync(fleet)) return readMachinesInput(fleet, flags, tiers);
  const listed = parseFleetText(fleet);
  if (listed) return listed;
  throw new InputError(
    `--fleet ${quote(fleet)} is no file. Name a file of machines, or give the whole fleet, like 8, a,b,c or gpu=2,cpu=6.`,
  );
}

export function withCapacity(machines: readonly FleetMachine[], flags: FleetFlags): StatedFleet {
  if (flags.capacity === undefined) return {};
  if (flags.capacity === "auto") {
    throw new InputError("on a fleet, --capacity is each machine's hard limit, so it cannot be auto.");
  }
  if (machines.some(({ weight, capacity }) => (weight ?? capacity) !== undefined)) {
    throw new InputError("the file of machines gives their weights or capacities. Leave out --capacity.");
  }
  const { amount, unit } = flagAmount(flags.capacity, "--capacity", flags);
  return { machines: machines.map((machine) => ({ ...machine, capacity: amount })), unit };
}

/** The one unit of the sizes, the capacities and the other amounts. One that names none gets a notice. */
export function settleFleetUnit(
  flags: FleetFlags,
  inFile: Unit | undefined,
  { machines, unit }: StatedFleet,
  others: readonly NamedUnit[] = [],
): Unit | undefined {
  const capacities: NamedUnit = [flags.capacity === undefined ? "the capacities" : "--capacity", unit];
  const amounts = machines?.[0]?.capacity === undefined ? others : [capacities, ...others];
  const settled = settleUnit(flags, inFile, undefined, amounts);
  for (const [what, own] of inFile && flags.unit === undefined ? amounts : []) {
    if (!own) caution(`no unit is given for ${what}, so ${inFile} are assumed, like the file's sizes.`);
  }
  return settled;
}
