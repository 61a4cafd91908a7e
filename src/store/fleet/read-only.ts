import { Fleet } from "../../fleet/fleet.js";
import type { FleetStartRecord } from "../../fleet/log.js";
import { FleetStatus } from "../../fleet/status.js";
import { InputError } from "../../model/errors.js";

/** What `store.read` lends. Types do not stop plain JavaScript, and a change made there would be in no log. */
export class ReadOnlyFleet extends FleetStatus {
  override get start(): FleetStartRecord {
    return structuredClone(super.start);
  }
}

for (const name of Object.getOwnPropertyNames(Fleet.prototype)) {
  if (name in ReadOnlyFleet.prototype) continue;
  const advice = name === "rebalance" ? "store.previewRebalance, or store.rebalance" : `store.${name}`;
  Object.defineProperty(ReadOnlyFleet.prototype, name, {
    value() {
      throw new InputError(`read only looks at the fleet, so it cannot ${name}. Call ${advice}.`);
    },
  });
}
