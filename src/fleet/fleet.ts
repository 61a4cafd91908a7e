import { type Amount, formatAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import type { FleetJob, FleetMachine, MachineRow, RebalanceLimits } from "../model/fleet.js";
import { fraction, times } from "../model/fraction.js";
import { checkOptionNames } from "../model/options.js";
import { Slips } from "../model/slips.js";
import { LIMIT_NAMES } from "../rebalance/problem/goal.js";
import { rebalance } from "../rebalance/rebalance.js";
import type { Rebalanced, RebalanceOptions } from "../rebalance/result.js";
import type {
  AnyFleetEvent,
  FleetChange,
  FleetDecision,
  FleetEvent,
  FleetPlacement,
  GroupDecision,
  JobUpdate,
  MachineUpdate,
  NoRoomError,
} from "./job.js";
import { parseJobRules } from "./job-rules.js";
import { add, addAll } from "./live/arrivals.js";
import { adopt, remove, resize, setPinned, updateJob } from "./live/events.js";
import { addMachine, drain, updateMachine } from "./live/machines.js";
import { loggedMove, soundMoves, takeMoves } from "./live/plan.js";
import type { AnyEventRecord, AnyHappening, EventRecord, LoggedJob, RefusedRecord } from "./log.js";
import { type FleetOptions, fleetStartRecord } from "./options.js";
import { firstWithRules, rebalanceHappening, refusedRecord, replay } from "./records.js";
import { State } from "./state/state.js";
import { FleetStatus, loggedJob } from "./status.js";

const EVENT_NAMES =
  "add, addAll, adopt, remove, resize, updateJob, pin, unpin, addMachine, updateMachine, drain or rebalance";

/** A decision that is made already: that nothing moves, or where a new job goes. */
export interface Given {
  readonly still?: boolean;
  readonly machine?: string;
}

/** @internal What `rebalance` needs of a fleet, as data that later events do not touch. */
export interface Snapshot {
  readonly number: number;
  readonly jobs: FleetPlacement[];
  readonly options: RebalanceOptions;
}

export function createFleet(options: FleetOptions): Fleet {
  const fleet = new Fleet(new State(Object.freeze(fleetStartRecord(options))));
  fleet.slips = new Slips(options);
  fleet.slips.checkMachines(options.machines);
  // The rows as given, since the start record leaves out a field that cannot be read.
  if (Array.isArray(options.machines)) fleet.state.describe(options.machines);
  return fleet;
}

/** Keeps machines level as jobs come and go. It decides, and the caller moves. A call that throws changes nothing. */
export class Fleet extends FleetStatus {
  /** @internal */
  slips = new Slips();

  /** Places a job, and says which others move first. Throws `NoRoomError` if no room is found. */
  add(job: FleetJob): FleetDecision {
    return this.#add(job);
  }

  /** Places several jobs, such as a tenant and its standby: all of them, or none. */
  addAll(jobs: Iterable<FleetJob>): GroupDecision {
    return addAll(this.#tidy(), this.#listed(jobs));
  }

  /** Records a job that is on a machine already, or where a known job really is. Nothing moves. */
  adopt(job: FleetJob & { readonly machine: string }): FleetDecision {
    this.slips.check("standingJob", job);
    const state = this.#tidy();
    return this.#awaitsLimits() ? state.usingRules(() => adopt(state, job)) : adopt(state, job);
  }

  remove(id: string): FleetChange {
    return remove(this.#tidy(), id);
  }

  resize(id: string, size: Amount): FleetChange {
    return resize(this.#tidy(), id, size);
  }

  /** Records a job's new `uses`, its new size, or both. */
  updateJob(update: JobUpdate): FleetChange {
    this.slips.check("job", update);
    return updateJob(this.#tidy(), update);
  }

  /** The job stays where it is until it is unpinned. */
  pin(id: string): FleetChange {
    return setPinned(this.#tidy(), id, true);
  }

  unpin(id: string): FleetChange {
    return setPinned(this.#tidy(), id, false);
  }

  /** The machine fills as far as the credit allows, and then from arrivals or a `rebalance`. */
  addMachine(machine: FleetMachine): FleetChange;
  addMachine(machine: MachineRow): FleetChange;
  addMachine(machine: FleetMachine): FleetChange {
    this.slips.checkNewMachine(machine, this.start.tiers);
    return addMachine(this.#tidy(), machine);
  }

  /** Records a machine's new capacity or weight, limits, labels or zone. What is left out stays as it is. */
  updateMachine(update: MachineUpdate): FleetChange {
    this.slips.check("machine", update);
    return updateMachine(this.#tidy(), update);
  }

  /** Empties a machine and takes it out. Throws `NoRoomError`, naming a job that would be stranded. */
  drain(name: string): FleetChange {
    return drain(this.#tidy(), name);
  }

  /** Levels the fleet as `rebalance` would. Its moves are outside the credit. The tolerance defaults to the fleet's. */
  rebalance(limits: RebalanceLimits = {}): Rebalanced & FleetChange {
    const { jobs, options } = this.snapshot(limits);
    const result = { ...rebalance(jobs, options), reason: "rebalance" };
    takeMoves(this.#tidy(), { type: "rebalance" }, result);
    return result;
  }

  /** Any of the calls above, given as data. The answer is the event's record in the plan log. */
  apply(event: FleetEvent): EventRecord;
  apply(event: AnyFleetEvent): AnyEventRecord;
  /** @internal */
  apply(event: FleetEvent, given: Given): EventRecord;
  /** @internal */
  apply(event: AnyFleetEvent, given: Given): AnyEventRecord;
  /** Last as well, which is the one that `bind`, `map` and `ReturnType` go by. */
  apply(event: FleetEvent): EventRecord;
  apply(event: AnyFleetEvent, given?: Given): AnyEventRecord {
    checkKey(event?.key);
    const hadRules = this.usesRules;
    const [happening, change] = this.#happen(event, given);
    const record = this.#record(happening, change, event.key);
    return hadRules || !this.usesRules ? record : Object.assign(record, firstWithRules(this.state, record));
  }

  /** @internal */
  snapshot(limits: RebalanceLimits = {}): Snapshot {
    checkOptionNames(limits, LIMIT_NAMES);
    const { state, number } = this;
    if (state.ledger.machines.size === 0)
      throw new InputError("every machine has been drained. Add one first.");
    const tolerance = limits.tolerance ?? `${formatAmount(times(state.tolerance, fraction(100n)))}%`;
    // `rebalance` reads the machines' limits only where a job has `uses` or there is a `level`.
    const { rules } = state.ledger;
    const level = limits.level ?? (rules?.limitsCount && rules.resources.size === 0 ? [] : undefined);
    const options = {
      ...limits,
      tolerance,
      level,
      machines: this.describedMachines(),
      tiers: this.start.tiers,
    };
    return { number, jobs: this.allPlacements(), options };
  }

  /** @internal Makes those moves of a plan that are still sound, though events have followed its snapshot. */
  applyPlan(plan: Rebalanced, limits: RebalanceLimits = {}, key?: string): EventRecord {
    checkKey(key);
    const state = this.#tidy();
    const draining = plan.machines.filter(({ name, drained }) => drained && state.ledger.machines.has(name));
    const happening = rebalanceHappening(
      limits,
      plan,
      draining.map(({ name }) => name),
    );
    const change = { moves: soundMoves(state, plan, happening), reason: "rebalance" };
    takeMoves(state, happening, change);
    return this.#record(happening, change, key) as EventRecord;
  }

  /** @internal Applies a recorded decision. After an error the fleet is not fit for use. */
  replay(record: AnyEventRecord): void {
    replay(this.#tidy(), record);
  }

  /** @internal The record of an `add`, or of the list of an `addAll`, that found no room. */
  refusal(given: FleetJob | readonly FleetJob[], error: NoRoomError): RefusedRecord {
    return refusedRecord(this.state, given, error);
  }

  #add(job: FleetJob, decided?: FleetDecision): FleetDecision {
    this.slips.check("job", job);
    const state = this.#tidy();
    if (state.number === 0) this.#warnOfIdleLimits(job);
    return this.#awaitsLimits() ? state.usingRules(() => add(state, job, decided)) : add(state, job, decided);
  }

  #happen(event: AnyFleetEvent, given: Given | undefined): [AnyHappening, FleetChange] {
    const state = this.#tidy();
    const still = given?.still ? { moves: [], reason: "none" } : undefined;
    const placed = (id: string): LoggedJob => loggedJob(this.placementOf(id) as FleetPlacement);
    switch (event?.event) {
      case "add": {
        const { machine } = given ?? {};
        const decided = machine === undefined ? undefined : { machine, moves: [], reason: "place" };
        const change = this.#add(event, decided);
        return [{ type: "job", ...placed(event.id) }, change];
      }
      case "addAll": {
        const jobs = this.#listed(event.jobs);
        const change = addAll(state, jobs);
        return [{ type: "addAll", jobs: jobs.map(({ id }) => placed(id)) }, change];
      }
      case "adopt": {
        const change = this.adopt(event);
        return [{ type: "adopt", ...placed(event.id) }, change];
      }
      case "remove":
        return [{ type: "remove", id: event.id }, remove(state, event.id, still)];
      case "pin":
      case "unpin":
        return [
          { type: event.event, id: event.id },
          setPinned(state, event.id, event.event === "pin", still),
        ];
      case "resize": {
        if ((event as JobUpdate).uses != null)
          this.slips.warn("a resize ignores uses. To change it, use updateJob.");
        const change = resize(state, event.id, event.size, still);
        return [{ type: "resize", id: event.id, size: placed(event.id).size }, change];
      }
      case "updateJob": {
        const change = still ? updateJob(state, event, still) : this.updateJob(event);
        const { id, size, uses } = placed(event.id);
        return [{ type: "updateJob", id, size, ...(uses && { uses }) }, change];
      }
      case "addMachine": {
        const change = still ? addMachine(state, event as FleetMachine, still) : this.addMachine(event);
        return [{ type: "addMachine", ...this.describedMachine(event.name) }, change];
      }
      case "updateMachine": {
        const change = still ? updateMachine(state, event, still) : this.updateMachine(event);
        return [{ type: "updateMachine", ...this.describedMachine(event.name) }, change];
      }
      case "drain":
        return [{ type: "drain", name: event.name }, this.drain(event.name)];
      case "rebalance": {
        this.slips.check("limits", event);
        const stated = Object.entries(event).filter(([name]) => LIMIT_NAMES.includes(name));
        const plan = this.rebalance(Object.fromEntries(stated));
        return [
          rebalanceHappening(event, plan, []),
          { moves: plan.moves.map(loggedMove), reason: plan.reason },
        ];
      }
      default:
        throw new InputError(
          `the event is ${quote((event as FleetEvent | undefined)?.event)}, not ${EVENT_NAMES}.`,
        );
    }
  }

  #record(happening: AnyHappening, { moves, reason }: FleetChange, key: string | undefined): AnyEventRecord {
    const record = Object.assign(happening, { moves, reason, number: this.number });
    const violations = this.state.ledger.rules?.violations.count;
    if (violations) Object.assign(record, { violations });
    return key === undefined ? record : Object.assign(record, { key });
  }

  #listed(jobs: Iterable<FleetJob>): FleetJob[] {
    if (typeof jobs !== "object" || typeof jobs?.[Symbol.iterator] !== "function") {
      throw new InputError(`addAll takes a list of jobs, not ${quote(jobs)}.`);
    }
    const list = [...jobs];
    for (const job of list) this.slips.check("job", job);
    return list;
  }

  #warnOfIdleLimits(first: FleetJob): void {
    const { keepLimits, machineRules } = this.start;
    if (keepLimits || !machineRules?.some(({ has }) => has?.count) || (first && parseJobRules(first))) return;
    this.slips.warn(
      "the machines' limits on count are not kept until a job has a rule. Give the option keepLimits.",
    );
  }

  #awaitsLimits(): boolean {
    return this.start.keepLimits === true && !this.usesRules;
  }

  #tidy(): State {
    if (this.state.ledger.isStale) this.state.compact();
    return this.state;
  }
}

function checkKey(key: unknown): void {
  if (key === undefined || (typeof key === "string" && key !== "")) return;
  throw new InputError(`key is ${quote(key)}. It must be a string that is not empty.`);
}
