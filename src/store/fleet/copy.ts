import { parseFleetRecord } from "../../fleet/log.js";
import { InputError, quote } from "../../model/errors.js";
import { checkOptionNames } from "../../model/options.js";
import type { Lines } from "./journal.js";
import { Keeper } from "./keeper.js";
import { type FleetLocation, journalAt, type LocationOptions } from "./location.js";
import { FleetStore } from "./store.js";

/** Copies a fleet, with its history and keys, to a place that holds none. All of it arrives, or nothing. */
export async function copyFleet(
  from: FleetStore,
  to: FleetLocation,
  options: Pick<LocationOptions, "name" | "wait"> = {},
): Promise<void> {
  if (!(from instanceof FleetStore)) {
    throw new InputError("copyFleet copies from an open fleet. Give it what openFleet returns.");
  }
  checkOptionNames(options, ["name", "wait"]);
  const target = new Keeper(await journalAt(to, options));
  const log = from.log();
  try {
    // The source is read first, since it may be waiting for the very lock that the target takes.
    const { value: start } = await log.next();
    await target.visit("create", (replica, visit) => {
      if (!replica) return visit.create(start, checked(log));
      throw new InputError(`${target.journal.label} exists already. A copy never replaces a fleet.`);
    });
  } finally {
    await log.return(undefined);
    await target.close();
  }
}

/** A store holds neither refusals nor a summary, though a run's output does. A gap would be lost history. */
async function* checked(lines: Lines): AsyncGenerator<string> {
  let last: number | undefined;
  for await (const line of lines) {
    if (line.trim() === "") continue;
    const record = parseFleetRecord(line);
    if (record.type === "refused" || record.type === "summary") continue;
    if ("number" in record) {
      const expected = record.type === "checkpoint" ? (last ?? record.number) : (last ?? 0) + 1;
      if (record.number !== expected)
        throw new InputError(`the log is damaged: ${quote(line)} is out of order.`);
      last = record.number;
    }
    yield line.trim();
  }
}
