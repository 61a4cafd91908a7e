import type { Fleet } from "../../fleet/fleet.js";
import { FLEET_OPTION_NAMES, type FleetOptions, fleetStartRecord } from "../../fleet/options.js";
import { InputError } from "../../model/errors.js";
import { checkOptionNames, parseMaxMoves } from "../../model/options.js";
import { Slips } from "../../model/slips.js";
import { checkSameOptions, exact, exactTolerance, inState, KEEPING_OPTIONS } from "../agreement.js";
import { Keeper } from "./keeper.js";
import { type FleetLocation, journalAt, type LocationOptions } from "./location.js";
import { checkMachines } from "./machines.js";
import { FleetStore } from "./store.js";

export interface FleetStoreOptions extends Omit<FleetOptions, "machines">, LocationOptions {
  /** Used only to make the fleet. Without it, the fleet must be there already. */
  readonly machines?: FleetOptions["machines"] | undefined;
}

/** Opens a stored fleet, or makes it. Any number of processes may have it open. */
export async function openFleet(where: FleetLocation, options: FleetStoreOptions = {}): Promise<FleetStore> {
  checkOptionNames(options, [...FLEET_OPTION_NAMES, ...KEEPING_OPTIONS, "name"]);
  const { wait, onNotice, dryRun, name, onWarning, strict, ...settings } = options;
  const slips = new Slips(options);
  const keeper = new Keeper(await journalAt(where, options), slips);
  try {
    await settle(keeper, settings, onNotice);
    return new FleetStore(keeper);
  } catch (error) {
    await keeper.close();
    throw error;
  }
}

export type FleetSettings = Omit<FleetStoreOptions, Exclude<keyof LocationOptions, keyof FleetOptions>>;

/** Makes the fleet if it is not there, and checks the settings against it. */
export async function settle(
  keeper: Keeper,
  settings: FleetSettings,
  notify?: (message: string) => void,
): Promise<Fleet> {
  const { label } = keeper.journal;
  keeper.slips.checkMachines(settings.machines);
  const fleet = (await keeper.visit("read", (replica) => replica?.fleet)) ?? (await create(keeper, settings));
  try {
    checkAgreement(fleet, settings);
  } catch (error) {
    throw inState(error, label);
  }
  checkMachines(fleet, settings.machines, label, notify);
  return fleet;
}

async function create(keeper: Keeper, { machines, ...settings }: FleetSettings): Promise<Fleet> {
  if (machines === undefined) {
    throw new InputError(`${keeper.journal.label} does not exist. To make a fleet there, give its machines.`);
  }
  const start = JSON.stringify(fleetStartRecord({ ...settings, machines }));
  // Another process may have made it meanwhile.
  await keeper.visit("create", (replica, visit) => (replica ? undefined : visit.create(start)));
  return keeper.use("read", ({ fleet }) => fleet);
}

function checkAgreement(
  { start, usesRules }: Fleet,
  { unit, migration, tolerance, maxMoves, keepLimits, tiers }: FleetSettings,
): void {
  const storedTiers = typeof tiers === "number" ? start.tiers : (start.tierNames ?? start.tiers);
  checkSameOptions("fleet", [
    ["unit", start.unit, unit],
    ["migration", exact(start.migration, "migration"), exact(migration, "migration")],
    ["tolerance", exact(start.tolerance, "tolerance"), exactTolerance(tolerance)],
    [
      "maxMoves",
      String(start.maxMoves ?? Infinity),
      maxMoves === undefined ? undefined : String(parseMaxMoves(maxMoves)),
    ],
    ["keepLimits", String(start.keepLimits ?? usesRules), keepLimits ? "true" : undefined],
    ["tiers", String(storedTiers), tiers === undefined ? undefined : String(tiers)],
  ]);
}
