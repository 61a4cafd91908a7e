import { type Amount, formatAmount, parseAmount, parseSum } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import type { FleetJob, FleetMachine, RebalanceLimits } from "../model/fleet.js";
import { fraction, times } from "../model/fraction.js";
import { parseGrade, parseMachine } from "../model/layout.js";
import { checkOptionNames, parseShare } from "../model/options.js";
import { LIMIT_NAMES, rebalance } from "../rebalance/rebalance.js";
import type { Rebalanced } from "../rebalance/result.js";
import type { FleetChange, FleetDecision, FleetEvent, FleetPlacement, NoRoomError } from "./job.js";
import { conclude } from "./live/enforce.js";
import * as events from "./live/events.js";
import type { EventRecord, Happening, RefusedRecord } from "./log.js";
import { type FleetOptions, fleetStartRecord } from "./options.js";
import { State } from "./state/state.js";
import { FleetStatus, withoutFalsePin } from "./status.js";

const EVENT_NAMES = "add, adopt, remove, resize, pin, unpin, addMachine, drain or rebalance";

export function createFleet(options: FleetOptions): Fleet {
  return new Fleet(new State(Object.freeze(fleetStartRecord(options))));
}

/** Keeps machines level as jobs come and go. It decides, and the caller moves. A call that throws changes nothing. */
export class Fleet extends FleetStatus {
  /** Places a job, and says which others move first. Throws `NoRoomError` if no room is found. */
  add(job: FleetJob): FleetDecision {
    return events.add(this.#tidy(), job);
  }

  /** Records a job that is on a machine already, or where a known job really is. Nothing moves. */
  adopt(job: FleetJob & { readonly machine: string }): FleetDecision {
    return events.adopt(this.#tidy(), job);
  }

  remove(id: string): FleetChange {
    return events.remove(this.#tidy(), id);
  }

  resize(id: string, size: Amount): FleetChange {
    return events.resize(this.#tidy(), id, size);
  }

  /** The job stays where it is until it is unpinned. */
  pin(id: string): FleetChange {
    return events.setPinned(this.#tidy(), id, true);
  }

  unpin(id: string): FleetChange {
    return events.setPinned(this.#tidy(), id, false);
  }

  /** The machine fills as far as the credit allows, and then from arrivals or a `rebalance`. */
  addMachine(machine: FleetMachine): FleetChange {
    return events.addMachine(this.#tidy(), machine);
  }

  /** Empties a machine and takes it out. Throws `NoRoomError`, naming a job that would be stranded. */
  drain(name: string): FleetChange {
    return events.drain(this.#tidy(), name);
  }

  /** Levels the fleet as `rebalance` would. Its moves are outside the credit. The tolerance defaults to the fleet's. */
  rebalance(limits: RebalanceLimits = {}): Rebalanced & FleetChange {
    checkOptionNames(limits, LIMIT_NAMES);
    const state = this.#tidy();
    if (state.ledger.machines.size === 0)
      throw new InputError("every machine has been drained. Add one first.");
    const tolerance = limits.tolerance ?? `${formatAmount(times(state.tolerance, fraction(100n)))}%`;
    const options = { ...limits, tolerance, machines: this.loggedMachines(), tiers: this.start.tiers };
    const result = { ...rebalance(this.placements(), options), reason: "rebalance" };
    conclude(state, "rebalance", result);
    return result;
  }

  /** Any of the calls above, given as data. The answer is the event's record in the plan log. */
  apply(event: FleetEvent): EventRecord {
    const key = event?.key;
    if (key !== undefined && (typeof key !== "string" || key === "")) {
      throw new InputError(`key is ${quote(key)}. It must be a string that is not empty.`);
    }
    const [happening, { moves, reason }] = this.#happen(event);
    const record = Object.assign(happening, { moves, reason, number: this.number });
    return key === undefined ? record : Object.assign(record, { key });
  }

  #happen(event: FleetEvent): [Happening, FleetChange] {
    const placed = (id: string): FleetPlacement => this.placementOf(id) as FleetPlacement;
    switch (event?.event) {
      case "add":
      case "adopt": {
        const change = event.event === "add" ? this.add(event) : this.adopt(event);
        return [
          { type: event.event === "add" ? "job" : "adopt", ...withoutFalsePin(placed(event.id)) },
          change,
        ];
      }
      case "remove":
      case "pin":
      case "unpin":
        return [{ type: event.event, id: event.id }, this[event.event](event.id)];
      case "resize": {
        const change = this.resize(event.id, event.size);
        return [{ type: "resize", id: event.id, size: placed(event.id).size }, change];
      }
      case "addMachine":
        return [{ type: "addMachine", ...parseMachine(event, this.start) }, this.addMachine(event)];
      case "drain":
        return [{ type: "drain", name: event.name }, this.drain(event.name)];
      case "rebalance": {
        const { tolerance, budget, maxMoves } = event;
        const { moves, reason, exact } = this.rebalance({ tolerance, budget, maxMoves });
        const limits = {
          ...(budget !== undefined && { budget: budgetAsSize(budget, exact.total) }),
          ...(maxMoves !== undefined && maxMoves < Infinity && { maxMoves }),
        };
        return [
          { type: "rebalance", ...limits },
          { moves: moves.map(({ id, from, to }) => ({ id, from, to })), reason },
        ];
      }
      default:
        throw new InputError(
          `the event is ${quote((event as FleetEvent | undefined)?.event)}, not ${EVENT_NAMES}.`,
        );
    }
  }

  /** @internal Applies a recorded decision. After an error the fleet is not fit for use. */
  replay(record: EventRecord): void {
    const state = this.#tidy();
    if (record.number !== state.number + 1) {
      throw new InputError(`this is event ${record.number}, but ${state.number + 1} comes next.`);
    }
    switch (record.type) {
      case "job":
        return void events.add(state, record, record);
      case "adopt":
        return void events.adopt(state, { pinned: false, ...record });
      case "remove":
        return void events.remove(state, record.id, record);
      case "resize":
        return void events.resize(state, record.id, record.size, record);
      case "pin":
      case "unpin":
        return void events.setPinned(state, record.id, record.type === "pin", record);
      case "addMachine":
        return void events.addMachine(state, record, record);
      case "drain":
        return void events.drain(state, record.name, record);
      case "rebalance":
        return void conclude(state, "rebalance", record);
    }
  }

  /** @internal */
  refusal(job: FleetJob, { proven }: NoRoomError): RefusedRecord {
    const size = formatAmount(parseAmount(job.size, "size"));
    return {
      type: "refused",
      id: job.id,
      size,
      grade: parseGrade(job, this.start),
      reason: proven ? "full" : "not-found",
    };
  }

  #tidy(): State {
    if (this.state.ledger.isStale) this.state.compact();
    return this.state;
  }
}

export function budgetAsSize(budget: Amount, total: string): string {
  const { amount, isShare } = parseShare(budget, "budget");
  return formatAmount(isShare ? times(amount, parseSum(total, "total")) : amount);
}
