// What each event does to a fleet. With a recorded decision, it is checked and applied rather than made.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, FleetMachine } from "../../model/fleet.js";
import { max } from "../../model/fraction.js";
import { idOf } from "../../model/ids.js";
import { checkSameKind, parseGrade, parseMachine, parsePinned } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import type { FleetChange, FleetDecision } from "../job.js";
import type { Host } from "../state/host.js";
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
  return { machine: (ledger.hostOf(job) as Host).name, moves: change.moves, reason: change.reason };
}

function arrive(state: State, job: number, size: number): FleetChange {
  const { ledger, draft } = state;
  const host = size > 0 && ledger.roster.lowestWith(size, ledger.gradeOf(job));
  if (host && isPlainlyLevel(state, host.level + size / host.heft) && joinIfOpen(state, job, host)) {
    return { moves: [], reason: "place" };
  }
  const reason = place(state, job, withinCredit(state));
  if (reason === "place") level(state, ledger.hostOf(job));
  return conclude(state, "event", draft.count === 0 ? "place" : reason === "place" ? "improve" : reason);
}

function arriveAsRecorded(state: State, job: number, recorded: FleetDecision): FleetChange {
  const host = state.hostNamed(recorded.machine);
  if (recorded.moves.length === 0 && joinIfOpen(state, job, host)) return recorded;
  state.draft.move(job, host);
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
  const host = state.hostNamed(given.machine);
  if (host.tier > grade) {
    throw new InputError(
      `job ${quote(id)} has grade ${grade}, so it may not use ${quote(host.name)} of tier ${host.tier}.`,
    );
  }
  if (known < 0) checkCount(state);
  const size = keeps(given.size) ? ledger.sizes.at(known) : state.scaled(parseAmount(given.size, "size"));
  if (known >= 0) ledger.remove(known);
  ledger.hold(id, size, grade, host, pinned);
  state.account.raiseTo(state.reserve);
  return { machine: host.name, ...conclude(state, "event", "none") };
}

export function remove(state: State, id: string, recorded?: FleetChange): FleetChange {
  state.ledger.remove(state.jobNamed(id));
  return react(state, recorded);
}

export function resize(state: State, id: string, amount: unknown, recorded?: FleetChange): FleetChange {
  const { ledger } = state;
  const job = state.jobNamed(id);
  const size = state.scaled(parseAmount(amount, "size"));
  const host = ledger.hostOf(job) as Host;
  state.account.added += max(0n, size - ledger.sizes.at(job));
  ledger.remove(job);
  ledger.hold(id, size, ledger.gradeOf(job), host, ledger.isPinned(job));
  return react(state, recorded, host);
}

export function setPinned(state: State, id: string, pinned: boolean, recorded?: FleetChange): FleetChange {
  const job = state.jobNamed(id);
  state.ledger.setPinned(job, pinned);
  return pinned
    ? conclude(state, "event", recorded ?? "none")
    : react(state, recorded, state.ledger.hostOf(job));
}

export function addMachine(state: State, given: FleetMachine, recorded?: FleetChange): FleetChange {
  const machine = parseMachine(given, state.start);
  checkSameKind(machine, state.start.machines[0]);
  state.join([machine]);
  return react(state, recorded, undefined, true);
}

export function drain(state: State, name: string, recorded?: FleetChange): FleetChange {
  const { ledger, draft } = state;
  const host = state.hostNamed(name);
  const before = ledger.roster.hosts;
  const jobs = [...ledger.jobs()].filter((job) => ledger.hostOf(job) === host);
  const pinned = jobs.find((job) => ledger.isPinned(job));
  if (pinned !== undefined)
    throw noRoom(state, pinned, `it is pinned to ${quote(name)}. Unpin it first`, true);
  host.isDraining = true;
  ledger.serve(before.filter((other) => other !== host));
  try {
    if (!recorded) placeAll(state, ledger.hardestFirst(jobs));
    const leaving = recorded?.moves.filter(({ from }) => from === name).length ?? jobs.length;
    if (leaving !== jobs.length) throw new InputError(`the moves do not empty ${quote(name)}.`);
    const change = conclude(state, "drain", recorded ?? "drain");
    ledger.hosts.delete(name);
    return change;
  } catch (error) {
    draft.undo(0);
    host.isDraining = false;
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
  touched?: Host,
  sweepsNow = false,
): FleetChange {
  if (!recorded) level(state, touched, sweepsNow);
  return conclude(state, "event", recorded ?? (state.draft.count > 0 ? "improve" : "none"));
}
