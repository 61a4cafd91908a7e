import { setImmediate as laterThisTick } from "node:timers/promises";
import type { AnyFleetEvent, FleetEvent, FleetPlacement, JobUpdate, MachineUpdate } from "../../fleet/job.js";
import type { AnyEventRecord, EventRecord } from "../../fleet/log.js";
import type { FleetStatus } from "../../fleet/status.js";
import type { Amount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, MachineRow, RebalanceLimits, StandingJob } from "../../model/fleet.js";
import { checkOptionNames } from "../../model/options.js";
import type { Rebalanced } from "../../rebalance/result.js";
import { discard, logOf } from "./archive.js";
import { decisionsIn } from "./history.js";
import { isRefusal, type Keeper } from "./keeper.js";
import { type Matched, type MatchOptions, match } from "./listing.js";
import { hasKey, plansFor, searchAside } from "./plans.js";
import { ReadOnlyFleet } from "./read-only.js";
import type { KnownGroupRecord, KnownRecord } from "./retries.js";
import type { Answer } from "./turn.js";

export interface EventOptions {
  /** Names this event. If it was stored within the last 100,000 events, the original decision is returned. */
  readonly key?: string | undefined;
}

type Arrival = Extract<EventRecord, { readonly machine: string }>;
type Arrivals = Extract<AnyEventRecord, { readonly type: "addAll" }>;

/** Events that wait for the same turn. Each stands or is refused alone. */
interface Group {
  readonly events: AnyFleetEvent[];
  readonly hasKeys: boolean;
  readonly outcomes: Promise<(Answer | Error)[]>;
}

/**
 * A fleet in a file or a database, which other processes may share. A decision is durable before it is returned.
 * Calls take effect in the order in which they are made, and those made together share one write.
 */
export class FleetStore {
  readonly #keeper: Keeper;
  #group: Group | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(keeper: Keeper) {
    this.#keeper = keeper;
  }

  /** A job that is there already, with this size, grade and rules, changes nothing and has the reason "known". */
  add(job: FleetJob, options?: EventOptions): Promise<Arrival | KnownRecord> {
    return this.#call({ ...job, event: "add" }, options);
  }

  /** Places all of the jobs, or none. */
  addAll(jobs: Iterable<FleetJob>, options?: EventOptions): Promise<Arrivals | KnownGroupRecord> {
    return this.#call({ event: "addAll", jobs: jobs as FleetJob[] }, options);
  }

  adopt(job: FleetJob & { readonly machine: string }, options?: EventOptions): Promise<Arrival> {
    return this.#call({ ...job, event: "adopt" }, options);
  }

  remove(id: string, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ event: "remove", id }, options);
  }

  resize(id: string, size: Amount, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ event: "resize", id, size }, options);
  }

  updateJob(update: JobUpdate, options?: EventOptions): Promise<AnyEventRecord> {
    return this.#call({ ...update, event: "updateJob" }, options);
  }

  pin(id: string, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ event: "pin", id }, options);
  }

  unpin(id: string, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ event: "unpin", id }, options);
  }

  addMachine(machine: MachineRow, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ ...machine, event: "addMachine" }, options);
  }

  updateMachine(update: MachineUpdate, options?: EventOptions): Promise<AnyEventRecord> {
    return this.#call({ ...update, event: "updateMachine" }, options);
  }

  drain(name: string, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ event: "drain", name }, options);
  }

  /** Other stores keep writing during the search. The record has the moves that were still sound after it. */
  rebalance(limits?: RebalanceLimits, options?: EventOptions): Promise<EventRecord> {
    return this.#call({ ...limits, event: "rebalance" }, options);
  }

  /** Any of the calls above, given as data. */
  apply(event: FleetEvent): Promise<EventRecord | KnownRecord>;
  apply(event: AnyFleetEvent): Promise<Answer>;
  /** Last as well, which is the one that `bind`, `map` and `ReturnType` go by. */
  apply(event: FleetEvent): Promise<EventRecord | KnownRecord>;
  async apply(event: AnyFleetEvent): Promise<Answer> {
    if (event?.event === "rebalance") return (await this.batch([event]))[0];
    const copy = copyOf(event);
    if (!this.#group || (hasKey(copy) && !this.#group.hasKeys)) this.#group = this.#newGroup(hasKey(copy));
    const { events, outcomes } = this.#group;
    const at = events.push(copy) - 1;
    const outcome = (await outcomes)[at];
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  /** Applies events in one write, with no other writer's between them. If one is refused, none is stored. */
  batch(events: Iterable<FleetEvent>): Promise<(EventRecord | KnownRecord)[]>;
  batch(events: Iterable<AnyFleetEvent>): Promise<Answer[]>;
  batch(events: Iterable<FleetEvent>): Promise<(EventRecord | KnownRecord)[]>;
  async batch(events: Iterable<AnyFleetEvent>): Promise<Answer[]> {
    const copies = listOf(events, "a batch is a list of events").map(copyOf);
    return this.#inOrder(async (keeper) => {
      const plans = await plansFor(keeper, copies);
      const hasKeys = copies.some(hasKey);
      return keeper.turn({ hasKeys }, (turn) => copies.map((event, at) => turn.apply(event, plans[at])));
    });
  }

  /** What `rebalance` would plan now, with its figures. Nothing is stored, and later calls do not wait for it. */
  async previewRebalance(limits?: RebalanceLimits): Promise<Rebalanced> {
    return searchAside(
      await this.#inOrder((keeper) => keeper.use("read", ({ fleet }) => fleet.snapshot(limits))),
    );
  }

  /**
   * Makes the fleet agree with a listing of all its jobs, in one write that moves nothing. A field or a resource
   * that a job leaves out keeps its stored value, and a job that is not listed is removed.
   */
  async match(jobs: Iterable<StandingJob>, options: MatchOptions = {}): Promise<Matched> {
    const listed = listOf(jobs, "a listing is a list of jobs");
    return this.#inOrder((keeper) => match(keeper, listed, options));
  }

  /** Looks at the fleet with every writer's decisions so far. Take what you need before `look` returns. */
  async read<T>(look: (fleet: FleetStatus) => T): Promise<T> {
    if (typeof look !== "function") {
      throw new InputError(`read takes a function, such as (fleet) => fleet.machines, not ${quote(look)}.`);
    }
    // In a list, so that a promise from `look` does not hold up the calls that it may be waiting for.
    const [seen] = await this.#inOrder((keeper) =>
      keeper.use("read", ({ fleet }) => [look(new ReadOnlyFleet(fleet.state))]),
    );
    return seen;
  }

  machineOf(id: string): Promise<string | undefined> {
    return this.read((fleet) => fleet.machineOf(id));
  }

  placementOf(id: string): Promise<FleetPlacement | undefined> {
    return this.read((fleet) => fleet.placementOf(id));
  }

  /** The decisions that are stored now, from number `after` + 1. With the newer events, ask for `AnyEventRecord`. */
  decisions<Decision extends AnyEventRecord = EventRecord>(after?: number): AsyncGenerator<Decision>;
  decisions(after?: number): AsyncGenerator<EventRecord>;
  async *decisions(after = 0): AsyncGenerator<AnyEventRecord> {
    const lines = await this.#inOrder((keeper) =>
      keeper.use("read", ({ fleet }, past) =>
        checked(after, fleet) < fleet.number ? past.after(after) : [],
      ),
    );
    yield* decisionsIn(lines, after);
  }

  /** The plan log's lines, as far back as they are kept. */
  async *log(): AsyncGenerator<string> {
    yield* await this.#inOrder(logOf);
  }

  /** Checkpoints are automatic. One more makes the next opening as quick as it can be. */
  checkpoint(): Promise<void> {
    return this.#inOrder((keeper) => keeper.turn({ hasKeys: false, wantsCheckpoint: true }, () => {}));
  }

  /** Forgets the decisions up to and including this number. The fleet, and keys in force, stay as they are. */
  discard(through: number): Promise<void> {
    return this.#inOrder((keeper) => discard(keeper, (fleet) => checked(through, fleet)));
  }

  /** Waits for the calls that were made. A pool that you gave stays open. */
  close(): Promise<void> {
    this.#closing ??= this.#inOrder((keeper) => keeper.close());
    return this.#closing;
  }

  async #call<Result>(event: AnyFleetEvent, options: EventOptions = {}): Promise<Result> {
    checkOptionNames(options, ["key"]);
    return this.apply({ ...event, key: options.key ?? event.key }) as Promise<Result>;
  }

  #newGroup(hasKeys: boolean): Group {
    const events: AnyFleetEvent[] = [];
    const seal = (): void => {
      if (this.#group?.events === events) this.#group = undefined;
    };
    const outcomes = this.#inOrder((keeper) =>
      keeper.turn({ hasKeys }, (turn) => {
        seal();
        return events.map((event) => {
          try {
            return turn.apply(event);
          } catch (error) {
            if (isRefusal(error)) return error as Error;
            throw error;
          }
        });
      }),
    );
    outcomes.catch(seal);
    return { events, hasKeys, outcomes };
  }

  /** Calls run one at a time, in the order made, so later events must not join a group that comes before this. */
  #inOrder<T>(work: (keeper: Keeper) => Promise<T>): Promise<T> {
    this.#group = undefined;
    if (this.#closing) return Promise.reject(new InputError("the store is closed. Open it again."));
    // The pause lets requests that arrived together share a write.
    const result = this.#queue.then(() => laterThisTick()).then(() => work(this.#keeper));
    this.#queue = result.catch(() => {});
    return result;
  }
}

function listOf<Item>(list: Iterable<Item>, expected: string): Item[] {
  if (typeof list === "object" && typeof list?.[Symbol.iterator] === "function") return [...list];
  throw new InputError(`${expected}, not ${quote(list)}.`);
}

/** An event waits for its turn, and meanwhile the caller may reuse its object. */
function copyOf(event: AnyFleetEvent): AnyFleetEvent {
  if (event?.event !== "addAll") return { ...event };
  return { ...event, jobs: listOf(event.jobs, "addAll takes a list of jobs").map((job) => ({ ...job })) };
}

function checked(number: number, fleet: FleetStatus): number {
  if (Number.isInteger(number) && number >= 0 && number <= fleet.number) return number;
  throw new InputError(
    `there is no decision ${quote(number)}. Give a whole number from 0 to the latest, which is ${fleet.number}.`,
  );
}
