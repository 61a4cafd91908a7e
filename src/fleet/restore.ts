import { parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { checkSameKind, parseLayout, parseMachine } from "../model/layout.js";
import { LIMITS } from "../model/limits.js";
import { replayLog } from "../model/log-lines.js";
import { checkOptionNames } from "../model/options.js";
import { Slips, WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { Fleet } from "./fleet.js";
import { parseJobRules } from "./job-rules.js";
import {
  type CheckpointRecord,
  type FleetStartRecord,
  type HeldRecord,
  parseFleetRecord,
  RULED_SCALE,
} from "./log.js";
import { State } from "./state/state.js";

const SCALE = new RegExp(`^[1-9]\\d{0,${LIMITS.denominatorExponent}}$`);

/** Rebuilds a fleet from a plan log by replaying the recorded decisions. It never decides them again. */
export function restoreFleet(log: string | Iterable<string>, options?: WarningOptions): Fleet;
/** Alone, so that it can be given to `map`. */
export function restoreFleet(log: string | Iterable<string>): Fleet;
export function restoreFleet(log: string | Iterable<string>, options?: WarningOptions): Fleet {
  if (typeof options === "object") checkOptionNames(options, WARNING_OPTIONS);
  const slips = new Slips(options);
  /** How many jobs of a checkpoint are still to come. */
  let awaited = 0;
  const fleet = replayLog(log, {
    parse: parseFleetRecord,
    begin,
    take(fleet, record) {
      if ((record.type === "held") !== awaited > 0) {
        throw new InputError("a checkpoint is followed by a held record for each of its jobs, and no more.");
      }
      if (record.type === "checkpoint") {
        awaited = record.jobs;
        return resume(fleet.start, record);
      }
      if (record.type === "held") awaited = hold(fleet.state, record, awaited);
      else if (record.type !== "refused" && record.type !== "summary") fleet.replay(record);
      return fleet;
    },
    end() {
      if (awaited > 0) throw new InputError("the log ends in the middle of a checkpoint.");
    },
  });
  fleet.slips = slips;
  return fleet;
}

function begin(start: FleetStartRecord): Fleet {
  if (start.tierNames && start.tierNames.length !== start.tiers) {
    throw new InputError(`the log has ${start.tiers} tiers, but ${start.tierNames.length} names for them.`);
  }
  const layout = parseLayout({ machines: start.machines, tiers: start.tierNames ?? start.tiers });
  const state = new State(Object.freeze({ ...start, ...layout }));
  if (start.machineRules) state.describe(start.machineRules);
  return new Fleet(state);
}

function resume(start: FleetStartRecord, checkpoint: CheckpointRecord): Fleet {
  const usesRules = checkpoint.scale.startsWith(RULED_SCALE);
  const scale = checkpoint.scale.slice(usesRules ? RULED_SCALE.length : 0);
  if (!SCALE.test(scale)) throw new InputError(`the scale cannot be ${quote(checkpoint.scale)}.`);
  const machines = checkpoint.machines.map((machine) => parseMachine(machine, start));
  for (const machine of machines) checkSameKind(machine, start.machines[0]);
  const state = new State(start, machines, BigInt(scale));
  // A release without rules leaves them out of the checkpoints that it writes.
  const machineRules = checkpoint.machineRules ?? start.machineRules;
  if (machineRules) state.describe(machineRules);
  if (usesRules) state.ledger.useRules();
  state.account.restore(checkpoint, state.ledger.scale);
  state.number = checkpoint.number;
  return new Fleet(state);
}

/** Returns how many jobs are still to come. */
function hold(state: State, held: HeldRecord, awaited: number): number {
  const { id, size, grade, machine: name, pinned = false } = held;
  const rules = parseJobRules(held);
  const { ledger } = state;
  const machine = state.machineNamed(name);
  if (ledger.find(id) >= 0) throw new InputError(`id ${quote(id)} is already in the fleet.`);
  if (grade < machine.tier || grade > ledger.tiers) {
    throw new InputError(`job ${quote(id)} cannot have grade ${grade} on ${quote(name)}.`);
  }
  if (rules && !state.usesRules)
    throw new InputError(`job ${quote(id)} has a rule, but its checkpoint uses none.`);
  ledger.hold(id, state.scaled(parseAmount(size, "size")), grade, machine, pinned, rules);
  if (state.spare < 0n && awaited === 1)
    throw new InputError("the checkpoint's credit does not cover its reserve.");
  return awaited - 1;
}
