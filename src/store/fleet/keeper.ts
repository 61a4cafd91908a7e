// Keeps one process's copy of a fleet in step with its journal: catch up, decide, append.
import { setImmediate as laterThisTick } from "node:timers/promises";
import { NoRoomError } from "../../fleet/job.js";
import { InputError } from "../../model/errors.js";
import { StoreError } from "../errors.js";
import type { Access } from "../lock.js";
import type { Journal, Visit } from "./journal.js";
import { Keys } from "./keys.js";
import { Replica } from "./replica.js";
import { Turn } from "./turn.js";

interface TurnNeeds {
  /** Whether an event may have a key. */
  readonly hasKeys: boolean;
  readonly wantsCheckpoint?: boolean;
}

/** Such an error leaves a fleet as it was. */
export const isRefusal = (error: unknown): boolean =>
  error instanceof InputError || error instanceof NoRoomError;

export class Keeper {
  /** Absent whenever it could differ from the journal. The next visit then loads it again. */
  #replica: Replica | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(readonly journal: Journal) {}

  /** Visits run one at a time, in the order asked. `work` gets no replica where there is no fleet. */
  visit<T>(access: Access, work: (replica: Replica | undefined, visit: Visit) => T | Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(new InputError("the store is closed. Open it again."));
    // The pause lets requests that arrived together share a write.
    const result = this.#queue.then(() => laterThisTick()).then(() => this.#visit(access, work));
    this.#queue = result.catch(() => {});
    return result;
  }

  /** A visit to a fleet that must be there. */
  use<T>(access: Access, work: (replica: Replica, visit: Visit) => T | Promise<T>): Promise<T> {
    return this.visit(access, (replica, visit) => {
      if (replica) return work(replica, visit);
      throw new StoreError(`${this.journal.label} no longer holds the fleet.`);
    });
  }

  /** The events that `work` applies share one write. If it throws, none is stored. */
  turn<T>(needs: TurnNeeds, work: (turn: Turn) => T): Promise<T> {
    return this.use("write", async (replica, visit) => {
      if (needs.hasKeys) replica.keys ??= await Keys.at(replica.fleet.number, visit);
      const turn = new Turn(replica.fleet, replica.keys);
      const result = work(turn);
      await replica.save(visit, turn.lines, needs.wantsCheckpoint ?? false);
      return result;
    });
  }

  /** Waits for the visits that were asked for. */
  close(): Promise<void> {
    this.#closing ??= this.#queue.then(() => this.journal.close());
    return this.#closing;
  }

  async #visit<T>(
    access: Access,
    work: (replica: Replica | undefined, visit: Visit) => T | Promise<T>,
  ): Promise<T> {
    let replica: Replica | undefined;
    const result = await this.journal.visit(access, this.#replica !== undefined, async (visit) => {
      [replica, this.#replica] = [this.#replica, undefined];
      if (visit.isWhole) replica = Replica.from(visit);
      else replica?.catchUp(visit);
      const stored = replica?.fleet.number;
      try {
        return await work(replica, visit);
      } catch (error) {
        if (isRefusal(error) && replica?.fleet.number === stored) this.#replica = replica;
        throw error;
      }
    });
    this.#replica = replica;
    return result;
  }
}
