import type { FleetEvent, FleetPlacement } from "../../fleet/job.js";
import type { EventRecord } from "../../fleet/log.js";

/** The answer to an `add` of a job that is there already. Nothing is stored, so it has no number. */
export interface KnownRecord extends Omit<FleetPlacement, "pinned"> {
  readonly type: "job";
  readonly pinned?: boolean;
  readonly moves: readonly [];
  readonly reason: "known";
  readonly number?: undefined;
}

export type Apply = (event: FleetEvent) => EventRecord | KnownRecord;
