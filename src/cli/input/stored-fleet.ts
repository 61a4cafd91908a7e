// The fleet that --state names.
import { basename } from "node:path";
import type { Fleet } from "../../fleet/fleet.js";
import { InputError } from "../../model/errors.js";
import { Slips } from "../../model/slips.js";
import { isUrl } from "../../store/address.js";
import { Keeper } from "../../store/fleet/keeper.js";
import { journalAt } from "../../store/fleet/location.js";
import { type FleetSettings, settle } from "../../store/fleet/open.js";
import { FleetStore } from "../../store/fleet/store.js";
import { warn } from "../output/terminal.js";
import { caution } from "../output/warnings.js";
import { type FleetFlags, readFleet, type StatedFleet } from "./fleet.js";

interface StateFlags {
  readonly dryRun?: boolean | undefined;
  readonly wait?: number | undefined;
}

/** A report steps through at least this many of the latest events. */
export const REPORTED_EVENTS = 50_000;

/** Lends a fleet that must be there already. */
export async function withStoredFleet<Result>(
  state: string,
  wait: number | undefined,
  use: (store: FleetStore, fleet: Fleet, stored: StoredFleet) => Promise<Result>,
): Promise<Result> {
  const stored = await StoredFleet.find(state, { wait });
  try {
    if (!stored.found) throw new InputError(`${stored.label} does not exist.`);
    return await use(new FleetStore(stored.keeper), stored.found, stored);
  } finally {
    await stored.keeper.close();
  }
}

/** It comes in two steps, since reading the input needs the stored tiers, and making a fleet the input's unit. */
export class StoredFleet {
  static async find(state: string, { dryRun, wait }: StateFlags): Promise<StoredFleet> {
    const options = { dryRun, wait, onNotice: warn, onWarning: caution };
    const keeper = new Keeper(await journalAt(state, options), new Slips(options));
    const found = await keeper.visit("read", (replica) => replica?.fleet);
    return new StoredFleet(keeper, found, isUrl(state) ? keeper.journal.label : basename(state));
  }

  private constructor(
    readonly keeper: Keeper,
    readonly found: Fleet | undefined,
    /** For a report. */
    readonly title: string,
  ) {}

  get label(): string {
    return this.keeper.journal.label;
  }

  /** What the flags say of the machines, with the stored tiers where they name none. */
  async stated(flags: FleetFlags): Promise<StatedFleet> {
    if (!this.found && flags.fleet === undefined) {
      throw new InputError(`${this.label} does not exist. To make a fleet there, add --fleet.`);
    }
    const names = this.found?.start.tierNames?.slice();
    const stated = await readFleet(flags, names);
    return { ...stated, tiers: stated.tiers ?? names };
  }

  /** Makes the fleet if need be, and checks the settings against it. */
  open(settings: FleetSettings): Promise<Fleet> {
    return settle(this.keeper, settings, caution);
  }
}
