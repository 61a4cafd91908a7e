import { parseAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import { checkSameKind, parseLayout, parseMachine } from "../model/layout.js";
import { LIMITS } from "../model/limits.js";
import { replayLog } from "../model/log-lines.js";
import { Fleet } from "./fleet.js";
import { type CheckpointRecord, type FleetStartRecord, type HeldRecord, parseFleetRecord } from "./log.js";
import { State } from "./state/state.js";

const SCALE = new RegExp(`^[1-9]\\d{0,${LIMITS.denominatorExponent}}$`);

/** Rebuilds a fleet from a plan log by replaying the recorded decisions. It never decides them again. */
export function restoreFleet(log: string | Iterable<string>): Fleet {
  /** How many jobs of a checkpoint are still to come. */
  let awaited = 0;
  return replayLog(log, {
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
}

function begin(start: FleetStartRecord): Fleet {
  if (start.tierNames && start.tierNames.length !== start.tiers) {
    throw new InputError(`the log has ${start.tiers} tiers, but ${start.tierNames.length} names for them.`);
  }
  const layout = parseLayout({ machines: start.machines, tiers: start.tierNames ?? start.tiers });
  return new Fleet(new State(Object.freeze({ ...start, ...layout })));
}

function resume(start: FleetStartRecord, checkpoint: CheckpointRecord): Fleet {
  if (!SCALE.test(checkpoint.scale)) throw new InputError(`the scale cannot be ${quote(checkpoint.scale)}.`);
  const machines = checkpoint.machines.map((machine) => parseMachine(machine, start));
  for (const machine of machines) checkSameKind(machine, start.machines[0]);
  const state = new State(start, machines, BigInt(checkpoint.scale));
  state.account.restore(checkpoint, state.ledger.scale);
  state.number = checkpoint.number;
  return new Fleet(state);
}

/** Returns how many jobs are still to come. */
function hold(
  state: State,
  { id, size, grade, machine: name, pinned = false }: HeldRecord,
  awaited: number,
): number {
  const { ledger } = state;
  const machine = state.machineNamed(name);
  if (ledger.find(id) >= 0) throw new InputError(`id ${quote(id)} is already in the fleet.`);
  if (grade < machine.tier || grade > ledger.tiers) {
    throw new InputError(`job ${quote(id)} cannot have grade ${grade} on ${quote(name)}.`);
  }
  ledger.hold(id, state.scaled(parseAmount(size, "size")), grade, machine, pinned);
  if (state.spare < 0n && awaited === 1)
    throw new InputError("the checkpoint's credit does not cover its reserve.");
  return awaited - 1;
}
