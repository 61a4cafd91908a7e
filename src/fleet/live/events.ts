// What each event but an arrival does to a job. With a recorded decision, it is checked and applied rather than made.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetJob, StandingJob } from "../../model/fleet.js";
import { max } from "../../model/fraction.js";
import { idOf } from "../../model/ids.js";
import { parseGrade, parsePinned } from "../../model/layout.js";
import type { FleetChange, FleetDecision, JobUpdate } from "../job.js";
import { changedRules, type ParsedRules, sameRules, writeRules } from "../job-rules.js";
import type { Machine } from "../state/machine.js";
import type { State } from "../state/state.js";
import { conclude } from "./enforce.js";
import { react } from "./level.js";

/** A known job keeps the size, grade, pin and rules that are left out. */
export function adopt(state: State, given: FleetJob & { readonly machine: string }): FleetDecision {
  const { ledger } = state;
  const id = idOf(given);
  const known = ledger.find(id);
  const keeps = (field: unknown): boolean => known >= 0 && field === undefined;
  const grade = keeps(given.grade) ? ledger.gradeOf(known) : parseGrade(given, state.start);
  const pinned = keeps(given.pinned) ? ledger.isPinned(known) : parsePinned(given);
  const rules = changedRules(known < 0 ? undefined : ledger.rules?.rulesOf(known), given);
  const machine = state.machineNamed(given.machine);
  if (machine.tier > grade) {
    throw new InputError(
      `job ${quote(id)} has grade ${grade}, so it may not use ${quote(machine.name)} of tier ${machine.tier}.`,
    );
  }
  if (known < 0) state.checkNew(rules);
  else if (rules) state.checkRules(rules, known);
  const size = keeps(given.size) ? ledger.sizes.at(known) : state.scaled(parseAmount(given.size, "size"));
  if (known >= 0) ledger.remove(known);
  ledger.hold(id, size, grade, machine, pinned, rules);
  state.account.raiseTo(state.reserve);
  return { machine: machine.name, ...conclude(state, "event", "none") };
}

export function remove(state: State, id: string, recorded?: FleetChange): FleetChange {
  state.ledger.remove(state.jobNamed(id));
  return react(state, recorded);
}

export function resize(state: State, id: string, amount: unknown, recorded?: FleetChange): FleetChange {
  const job = state.jobNamed(id);
  const size = state.scaled(parseAmount(amount, "size"));
  return react(state, recorded, [replace(state, job, size, state.ledger.rules?.rulesOf(job))]);
}

export function updateJob(state: State, update: JobUpdate, recorded?: FleetChange): FleetChange {
  const { ledger } = state;
  const job = state.jobNamed(idOf(update));
  const rules = changedRules(ledger.rules?.rulesOf(job), { uses: update.uses });
  checkOnlyAmountsChange(state, job, update);
  if (rules) state.checkRules(rules, job);
  const size =
    update.size === undefined ? ledger.sizes.at(job) : state.scaled(parseAmount(update.size, "size"));
  ledger.useRules();
  return react(state, recorded, [replace(state, job, size, rules)]);
}

/** A caller may hand over its whole row, but no change in it may be dropped. */
function checkOnlyAmountsChange({ ledger, start }: State, job: number, row: Partial<StandingJob>): void {
  const old = ledger.rules?.rulesOf(job);
  const { grade = ledger.gradeOf(job), pinned = ledger.isPinned(job), machine, apart, spread, needs } = row;
  const isSame =
    parseGrade({ grade }, start) === ledger.gradeOf(job) &&
    pinned === ledger.isPinned(job) &&
    (machine === undefined || machine === ledger.machineOf(job)?.name) &&
    sameRules(writeRules(changedRules(old, { apart, spread, needs })), writeRules(old));
  if (!isSame)
    throw new InputError("updateJob changes only size and uses. For any other change, adopt the job.");
}

/** Returns the job's machine. */
function replace({ ledger, account }: State, job: number, size: bigint, rules?: ParsedRules): Machine {
  const machine = ledger.machineOf(job) as Machine;
  account.added += max(0n, size - ledger.sizes.at(job));
  ledger.remove(job);
  ledger.hold(ledger.ids.at(job), size, ledger.gradeOf(job), machine, ledger.isPinned(job), rules);
  return machine;
}

export function setPinned(state: State, id: string, pinned: boolean, recorded?: FleetChange): FleetChange {
  const job = state.jobNamed(id);
  state.ledger.setPinned(job, pinned);
  return pinned
    ? conclude(state, "event", recorded ?? "none")
    : react(state, recorded, [state.ledger.machineOf(job) as Machine]);
}
