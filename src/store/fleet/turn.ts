// One writer's turn at a stored fleet.
import type { Fleet, Given } from "../../fleet/fleet.js";
import type { AnyFleetEvent } from "../../fleet/job.js";
import type { AnyEventRecord, EventRecord } from "../../fleet/log.js";
import type { RebalanceLimits } from "../../model/fleet.js";
import type { Rebalanced } from "../../rebalance/result.js";
import type { Keys } from "./keys.js";
import { checkedRetry, type KnownGroupRecord, type KnownRecord, knownRecord } from "./retries.js";

export type Answer = AnyEventRecord | KnownRecord | KnownGroupRecord;

/** Decides events, and keeps a line for each that is new. An event with a key needs `keys`. */
export class Turn {
  readonly lines: string[] = [];

  constructor(
    readonly fleet: Fleet,
    readonly keys: Keys | undefined,
  ) {}

  /** A rebalance comes with its plan, since the search is too long to hold the lock for. */
  apply(event: AnyFleetEvent, plan?: Rebalanced): Answer {
    const { fleet } = this;
    const answer = this.recall(event) ?? knownRecord(fleet, event);
    return (
      answer ??
      (plan ? this.takePlan(plan, event as RebalanceLimits, event.key) : this.#keep(fleet.apply(event)))
    );
  }

  /** The decision that is stored under the event's key, if any. */
  recall(event: AnyFleetEvent): AnyEventRecord | undefined {
    if (event.key === undefined) return undefined;
    const original = (this.keys as Keys).recall(event.key, this.fleet.number);
    return original && checkedRetry(event, original);
  }

  /** Makes those of a plan's moves that are still sound. */
  takePlan(plan: Rebalanced, limits: RebalanceLimits, key?: string): EventRecord {
    return this.#keep(this.fleet.applyPlan(plan, limits, key));
  }

  /** An event whose decision is made already: by default, that nothing moves. */
  record(event: AnyFleetEvent, given: Given = { still: true }): void {
    this.#keep(this.fleet.apply(event, given));
  }

  #keep<Kept extends AnyEventRecord>(record: Kept): Kept {
    const line = JSON.stringify(record);
    this.lines.push(line);
    this.keys?.note(record, line);
    return record;
  }
}
