// --fleet, --tiers and --capacity, as the machines that they describe.
import { existsSync } from "node:fs";
import type { FleetMachine } from "../fleet/job.js";
import { parseLayout } from "../fleet/layout.js";
import type { Unit } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { parseQuantity } from "../read/columns/quantity.js";
import { parseFleetText, parseTiersText } from "../read/fleet-text.js";

export interface FleetFlags {
  readonly fleet?: string;
  readonly tiers?: string;
  readonly capacity?: string;
}

export interface StatedFleet {
  /** Undefined without --fleet. */
  readonly machines?: FleetMachine[];
  readonly tiers?: number | string[] | undefined;
  /** What the capacities count. */
  readonly unit?: Unit | undefined;
}

export async function readFleet({ fleet, tiers, capacity }: FleetFlags): Promise<StatedFleet> {
  if (fleet === undefined) {
    if (tiers === undefined && capacity === undefined) return {};
    throw new InputError(`--${tiers === undefined ? "capacity" : "tiers"} describes machines. Add --fleet.`);
  }
  const ranks = tiers === undefined ? undefined : parseTiersText(tiers);
  const listed = await machinesOf(fleet, ranks);
  const stated = { ...listed, tiers: ranks ?? listed.tiers, ...withCapacity(listed.machines, capacity) };
  // A bad fleet is refused before any input is waited for.
  parseLayout(stated);
  return stated;
}

async function machinesOf(
  fleet: string,
  _tiers: StatedFleet["tiers"],
): Promise<StatedFleet & { machines: FleetMachine[] }> {
  // A count is never a file, but a file's name may hold a comma or an equals sign.
  const isFile = !/^\d+$/.test(fleet) && existsSync(fleet);
  const listed = isFile ? undefined : parseFleetText(fleet);
  if (listed) return listed;
  throw new InputError(
    `--fleet ${quote(fleet)} is no file. Name a file of machines, or write it like 8, a,b,c or gpu=2,cpu=6.`,
  );
}

function withCapacity(machines: readonly FleetMachine[], text: string | undefined): StatedFleet {
  if (text === undefined) return {};
  if (text === "auto") {
    throw new InputError("with --fleet, --capacity is each machine's hard limit, so it cannot be auto.");
  }
  if (machines.some(({ weight, capacity }) => (weight ?? capacity) !== undefined)) {
    throw new InputError("the file of machines gives their weights or capacities. Leave out --capacity.");
  }
  const { amount, unit } = parseQuantity(text, "--capacity");
  return { machines: machines.map((machine) => ({ ...machine, capacity: amount })), unit };
}
