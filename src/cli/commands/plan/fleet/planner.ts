import { createFleet, type Fleet } from "../../../../fleet/fleet.js";
import type { AnyFleetEvent } from "../../../../fleet/job.js";
import type { FleetOptions } from "../../../../fleet/options.js";
import type { Decided } from "./answers.js";

/** Where a run's decisions go. */
export interface Planner {
  readonly fleet: Fleet;
  /** After a failed write, `fleet` may hold decisions that are not stored. */
  readonly isAhead?: boolean;
  /** Runs `work` once, on these events, of which a rebalance comes alone. What it applied is stored by the time the answer comes. */
  turn<Result>(
    work: (apply: (event: AnyFleetEvent) => Decided, fleet: Fleet) => Result,
    events: readonly AnyFleetEvent[],
  ): Promise<Result>;
  /** The plan log, if it is stored. */
  log?(): Iterable<string> | AsyncIterable<string>;
  close(): Promise<void>;
}

export function inMemory(options: FleetOptions): Planner {
  const fleet = createFleet(options);
  return { fleet, turn: async (work) => work((event) => fleet.apply(event), fleet), close: async () => {} };
}
