// Keeps one process's copy of a fleet in step with its journal: catch up, decide, append.
import { NoRoomError } from "../../fleet/job.js";
import { InputError } from "../../model/errors.js";
import { Slips } from "../../model/slips.js";
import { StoreError } from "../errors.js";
import type { Access } from "../lock.js";
import { anotherFleet, type Journal, type Past, type Visit } from "./journal.js";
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

/** False if the fleet refuses what `work` asks of it. */
export function isTaken(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

export class Keeper {
  /** Absent whenever it could differ from the journal. The next visit then loads it again. */
  #replica: Replica | undefined;
  /** The start record of the fleet that was first found. Its options are the ones that the caller agreed to. */
  #start: string | undefined;
  #closing: Promise<void> | undefined;

  constructor(
    readonly journal: Journal,
    readonly slips = new Slips(),
  ) {}

  /** Only one visit may run at a time. `work` gets no replica where there is no fleet. */
  async visit<T>(
    access: Access,
    work: (replica: Replica | undefined, visit: Visit) => T | Promise<T>,
  ): Promise<T> {
    let replica: Replica | undefined;
    const result = await this.journal.visit(access, this.#replica?.isAhead === false, async (visit) => {
      [replica, this.#replica] = [this.#replica, undefined];
      if (visit.isWhole) replica = this.#load(visit);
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
      const turn = await turnAt(replica, visit, needs);
      const result = work(turn);
      await replica.save(visit, turn.lines, needs.wantsCheckpoint ?? false);
      return result;
    });
  }

  /**
   * A turn that holds no lock and stores nothing, so `work` may take its time. Afterwards the copy is loaded again
   * if `work` changed it, and catches up, so that the real turn has little to do under the lock.
   */
  async rehearse<T>(needs: TurnNeeds, work: (turn: Turn) => T | Promise<T>): Promise<T> {
    const begin = (): Promise<Turn> => this.use("read", (replica, visit) => turnAt(replica, visit, needs));
    let result: T;
    try {
      result = await work(await begin());
    } catch (error) {
      if (!isRefusal(error)) this.#replica = undefined;
      throw error;
    }
    await begin();
    return result;
  }

  close(): Promise<void> {
    this.#closing ??= this.journal.close();
    return this.#closing;
  }

  #load(visit: Visit): Replica | undefined {
    const replica = Replica.from(visit);
    if (!replica) return undefined;
    const start = JSON.stringify(replica.fleet.start);
    this.#start ??= start;
    if (start !== this.#start) throw anotherFleet(this.journal.label);
    replica.fleet.slips = this.slips;
    return replica;
  }
}

async function turnAt(replica: Replica, past: Past, { hasKeys }: TurnNeeds): Promise<Turn> {
  if (hasKeys) replica.keys ??= await Keys.at(replica.fleet.number, past);
  return new Turn(replica.fleet, replica.keys);
}
