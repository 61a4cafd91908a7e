// What each event does to a fleet. With a recorded decision, it is checked and applied rather than made.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, FleetMachine } from "../../model/fleet.js";
import { max } from "../../model/fraction.js";
import { idOf } from "../../model/ids.js";
import { checkSameKind, parseGrade, parseMachine, parsePinned } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { FleetChange, FleetDecision } from "../job.js";
import type { Machine } from "../state/machine.js";
import type { State } from "../state/state.js";
import { withinCredit } from "./allowance.js";
import { conclude, joinIfOpen } from "./enforce.js";
import { isPlainlyLevel, level } from "./level.js";
import { noRoom, place, placeAll } from "./place.js";

export function add(state: State, given: FleetJob, recorded?: FleetDecision): FleetDecision {
  const { ledger, draft, account } = state;
  const id = idOf(given);
  const grade = parseGrade(given, state.start);
  const pinned = parsePinned(given);
  const amount = parseAmount(given.size, "size");
  if (ledger.find(id) >= 0) throw new InputError(`id ${quote(id)} is already in the fleet.`);
  checkCount(state);
  const { scale } = ledger;
  const size = state.scaled(amount);
  const job = ledger.enter(id, size, grade);
  account.added += size;
  let change: FleetChange;
  try {
    change = recorded
      ? arriveAsRecorded(state, job, recorded)
      : arrive(state, job, ledger.roster.round(size));
  } catch (error) {
    draft.undo(0);
    ledger.remove(job);
    account.added -= size;
    state.restoreScale(scale);
    throw error;
  }
  if (pinned) ledger.setPinned(job, true);
  return { machine: (ledger.machineOf(job) as Machine).name, moves: change.moves, reason: change.reason };
}

function arrive(state: State, job: number, size: number): FleetChange {
  const { ledger, draft } = state;
  const machine = size > 0 && ledger.roster.lowestWith(size, ledger.gradeOf(job));
  if (
    machine &&
    isPlainlyLevel(state, machine.level + size / machine.roughWeight) &&
    joinIfOpen(state, job, machine)
  ) {
    return { moves: [], reason: "place" };
  }
  const reason = place(state, job, withinCredit(state));
  if (reason === "place") level(state, ledger.machineOf(job));
  return conclude(state, "event", draft.count === 0 ? "place" : reason === "place" ? "improve" : reason);
}

function arriveAsRecorded(state: State, job: number, recorded: FleetDecision): FleetChange {
  const machine = state.machineNamed(recorded.machine);
  if (recorded.moves.length === 0 && joinIfOpen(state, job, machine)) return recorded;
  state.draft.move(job, machine);
  return conclude(state, "event", recorded);
}

/** A known job keeps the size, grade and pin that are left out. */
export function adopt(state: State, given: FleetJob & { readonly machine: string }): FleetDecision {
  const { ledger } = state;
  const id = idOf(given);
  const known = ledger.find(id);
  const keeps = (field: unknown): boolean => known >= 0 && field === undefined;
  const grade = keeps(given.grade) ? ledger.gradeOf(known) : parseGrade(given, state.start);
  const pinned = keeps(given.pinned) ? ledger.isPinned(known) : parsePinned(given);
  const machine = state.machineNamed(given.machine);
  if (machine.tier > grade) {
    throw new InputError(
      `job ${quote(id)} has grade ${grade}, so it may not use ${quote(machine.name)} of tier ${machine.tier}.`,
    );
  }
  if (known < 0) checkCount(state);
  const size = keeps(given.size) ? ledger.sizes.at(known) : state.scaled(parseAmount(given.size, "size"));
  if (known >= 0) ledger.remove(known);
  ledger.hold(id, size, grade, machine, pinned);
  state.account.raiseTo(state.reserve);
  return { machine: machine.name, ...conclude(state, "event", "none") };
}

export function remove(state: State, id: string, recorded?: FleetChange): FleetChange {
  state.ledger.remove(state.jobNamed(id));
  return react(state, recorded);
}

export function resize(state: State, id: string, amount: unknown, recorded?: FleetChange): FleetChange {
  const { ledger } = state;
  const job = state.jobNamed(id);
  const size = state.scaled(parseAmount(amount, "size"));
  const machine = ledger.machineOf(job) as Machine;
  state.account.added += max(0n, size - ledger.sizes.at(job));
  ledger.remove(job);
  ledger.hold(id, size, ledger.gradeOf(job), machine, ledger.isPinned(job));
  return react(state, recorded, machine);
}

export function setPinned(state: State, id: string, pinned: boolean, recorded?: FleetChange): FleetChange {
  const job = state.jobNamed(id);
  state.ledger.setPinned(job, pinned);
  return pinned
    ? conclude(state, "event", recorded ?? "none")
    : react(state, recorded, state.ledger.machineOf(job));
}

export function addMachine(state: State, given: FleetMachine, recorded?: FleetChange): FleetChange {
  const machine = parseMachine(given, state.start);
  checkSameKind(machine, state.start.machines[0]);
  state.join([machine]);
  return react(state, recorded, undefined, true);
}

export function drain(state: State, name: string, recorded?: FleetChange): FleetChange {
  const { ledger, draft } = state;
  const machine = state.machineNamed(name);
  const before = ledger.roster.machines;
  const jobs = [...ledger.jobs()].filter((job) => ledger.machineOf(job) === machine);
  const pinned = jobs.find((job) => ledger.isPinned(job));
  if (pinned !== undefined)
    throw noRoom(state, pinned, `it is pinned to ${quote(name)}. Unpin it first`, true);
  machine.isDraining = true;
  ledger.serve(before.filter((other) => other !== machine));
  try {
    if (!recorded) placeAll(state, ledger.hardestFirst(jobs));
    const leaving = recorded?.moves.filter(({ from }) => from === name).length ?? jobs.length;
    if (leaving !== jobs.length) throw new InputError(`the moves do not empty ${quote(name)}.`);
    const change = conclude(state, "drain", recorded ?? "drain");
    ledger.machines.delete(name);
    return change;
  } catch (error) {
    draft.undo(0);
    machine.isDraining = false;
    ledger.serve(before);
    throw error;
  }
}

function checkCount({ ledger }: State): void {
  if (ledger.count >= LIMITS.jobs) throw new InputError(`a fleet holds at most ${LIMITS.jobs} jobs.`);
}

function react(
  state: State,
  recorded: FleetChange | undefined,
  touched?: Machine,
  sweepsNow = false,
): FleetChange {
  if (!recorded) level(state, touched, sweepsNow);
  return conclude(state, "event", recorded ?? (state.draft.count > 0 ? "improve" : "none"));
}
