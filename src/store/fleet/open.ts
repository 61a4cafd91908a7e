import type { Fleet } from "../../fleet/fleet.js";
import { parseLayout } from "../../fleet/layout.js";
import type { LoggedMachine } from "../../fleet/log.js";
import {
  FLEET_OPTION_NAMES,
  type FleetOptions,
  fleetStartRecord,
  parseMaxMoves,
} from "../../fleet/options.js";
import { InputError } from "../../model/errors.js";
import { checkOptionNames } from "../../model/options.js";
import { checkSameOptions, exact, exactTolerance, inState, KEEPING_OPTIONS } from "../agreement.js";
import { Keeper } from "./keeper.js";
import { type FleetLocation, journalAt, type LocationOptions } from "./location.js";
import { FleetStore } from "./store.js";

export interface FleetStoreOptions extends Omit<FleetOptions, "machines">, LocationOptions {
  /** Used only to make the fleet. Without it, the fleet must be there already. */
  readonly machines?: FleetOptions["machines"] | undefined;
}

/** Opens a stored fleet, or makes it. Any number of processes may have it open. */
export async function openFleet(where: FleetLocation, options: FleetStoreOptions = {}): Promise<FleetStore> {
  return new FleetStore(await openKeeper(where, options));
}

export async function openKeeper(where: FleetLocation, options: FleetStoreOptions = {}): Promise<Keeper> {
  checkOptionNames(options, [...FLEET_OPTION_NAMES, ...KEEPING_OPTIONS, "name"]);
  const { wait, onNotice, dryRun, name, ...settings } = options;
  const keeper = new Keeper(await journalAt(where, options));
  const { label } = keeper.journal;
  try {
    if (await keeper.visit("read", (replica) => !replica)) await create(keeper, settings);
    await keeper.use("read", ({ fleet }) => {
      try {
        checkAgreement(fleet, settings);
        if (hasMachines(fleet, settings)) return;
      } catch (error) {
        throw inState(error, label);
      }
      onNotice?.(
        `${label} keeps the machines that it has, which differ from those given. To change them, add or drain a machine.`,
      );
    });
    return keeper;
  } catch (error) {
    await keeper.close();
    throw error;
  }
}

type Settings = Omit<FleetStoreOptions, keyof LocationOptions>;

async function create(keeper: Keeper, { machines, ...settings }: Settings): Promise<void> {
  if (machines === undefined) {
    throw new InputError(`${keeper.journal.label} does not exist. To make a fleet there, give its machines.`);
  }
  const start = JSON.stringify(fleetStartRecord({ ...settings, machines }));
  // Another process may have made it meanwhile.
  await keeper.visit("create", (replica, visit) => (replica ? undefined : visit.create(start)));
}

function checkAgreement({ start }: Fleet, { unit, migration, tolerance, maxMoves, tiers }: Settings): void {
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
    ["tiers", String(storedTiers), tiers === undefined ? undefined : String(tiers)],
  ]);
}

/** Whether the machines given, if any, are those that the fleet has now. */
function hasMachines(fleet: Fleet, { machines }: Settings): boolean {
  if (machines === undefined) return true;
  const written = (list: readonly LoggedMachine[]): string =>
    String(list.map((machine) => JSON.stringify(machine)).sort());
  const given = parseLayout({ machines, tiers: fleet.start.tierNames });
  return written(given.machines) === written(fleet.loggedMachines());
}
