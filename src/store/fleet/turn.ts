// One writer's turn at a stored fleet: which events are new, and which are retries.
import type { Fleet } from "../../fleet/fleet.js";
import type { FleetChange, FleetEvent, FleetPlacement } from "../../fleet/job.js";
import type { EventRecord, Happening } from "../../fleet/log.js";
import { withoutFalsePin } from "../../fleet/status.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob } from "../../model/fleet.js";
import { idOf } from "../../model/ids.js";
import { parseGrade } from "../../model/layout.js";
import { checkSameJob, exact } from "../agreement.js";
import type { Keys } from "./keys.js";

/** The answer to an `add` of a job that is there already. Nothing is stored, so it has no number. */
export interface KnownRecord extends Omit<FleetPlacement, "pinned"> {
  readonly type: "job";
  readonly pinned?: boolean;
  readonly moves: readonly [];
  readonly reason: "known";
  readonly number?: undefined;
}

/** Decides events, and keeps a line for each that is new. An event with a key needs `keys`. */
export class Turn {
  readonly lines: string[] = [];

  constructor(
    readonly fleet: Fleet,
    readonly keys: Keys | undefined,
  ) {}

  apply(event: FleetEvent): EventRecord | KnownRecord {
    const { fleet } = this;
    const original =
      event.key === undefined ? undefined : (this.keys as Keys).recall(event.key, fleet.number);
    if (original) return checkedRetry(event, original);
    return (event.event === "add" && knownRecord(fleet, event)) || this.#keep(fleet.apply(event));
  }

  /** Takes a decision that was made elsewhere, if it keeps the fleet's rules. */
  record(decided: Happening & FleetChange): void {
    const record = { ...decided, number: this.fleet.number + 1 };
    this.fleet.replay(record);
    this.#keep(record);
  }

  #keep(record: EventRecord): EventRecord {
    const line = JSON.stringify(record);
    this.lines.push(line);
    this.keys?.note(record, line);
    return record;
  }
}

function knownRecord(fleet: Fleet, job: FleetJob): KnownRecord | undefined {
  const known = fleet.placementOf(idOf(job));
  if (!known) return undefined;
  const advice =
    "change its size with a resize event or by giving rebalance a listing, and its grade with adopt";
  checkSameJob("fleet", known, { size: job.size, grade: parseGrade(job, fleet.start) }, advice);
  return { type: "job", ...withoutFalsePin(known), moves: [], reason: "known" };
}

/** A key that is reused by mistake must not make another event read as done. */
function checkedRetry(event: FleetEvent, original: EventRecord): EventRecord {
  const was = original.type === "job" ? "add" : original.type;
  const [given, stored] = [event, original] as {
    id?: string;
    name?: string;
    size?: unknown;
    machine?: string;
  }[];
  const subject = "id" in original ? "id" : "name";
  const isSame =
    event.event === was &&
    (was === "rebalance" || given[subject] === stored[subject]) &&
    (was !== "adopt" || given.machine === stored.machine) &&
    (given.size === undefined || stored.size === undefined || exact(given.size, "size") === stored.size);
  if (isSame) return original;
  const what = was === "rebalance" ? was : `${was} of ${quote(stored[subject])}`;
  throw new InputError(
    `key ${quote(event.key)} belongs to a different event: number ${original.number}, the ${what}. A new event needs a new key.`,
  );
}
