// Machines that join, change and leave. With a recorded decision, it is checked and applied rather than made.
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine, Resources } from "../../model/fleet.js";
import { checkSameKind, parseMachine, weightOf } from "../../model/layout.js";
import { isObject } from "../../model/log-lines.js";
import type { FleetChange, MachineUpdate } from "../job.js";
import { checkField, parseMachineRules } from "../machine-rules.js";
import type { State } from "../state/state.js";
import { conclude } from "./enforce.js";
import { react } from "./level.js";
import { placeAll } from "./place.js";
import { placeByRules } from "./place-by-rules.js";
import { noRoom } from "./refusal.js";

export function addMachine(state: State, given: FleetMachine, recorded?: FleetChange): FleetChange {
  const machine = parseMachine(given, state.start);
  checkSameKind(machine, state.start.machines[0]);
  const described = { name: machine.name, rules: parseMachineRules(given) };
  const { rules, roster } = state.ledger;
  const all = rules?.count && !state.ledger.machines.has(machine.name) ? [...roster.machines, described] : [];
  if (rules?.copies.size) checkField(all, "zone");
  if (rules?.needing) checkField(all, "labels");
  for (const resource of rules?.resources.keys() ?? []) checkField(all, "has", resource);
  state.join([machine], [described.rules]);
  return react(state, recorded, [], true);
}

/** What is left out stays as it is, and so does a limit that `has` leaves out. A record states the whole machine. */
export function updateMachine(
  state: State,
  update: MachineUpdate,
  recorded?: FleetChange,
  isWhole = false,
): FleetChange {
  const { ledger } = state;
  const given = parseMachine(update as FleetMachine, state.start);
  const machine = state.machineNamed(update.name);
  const { name, rules: old } = machine;
  if ((update as FleetMachine).tier !== undefined && given.tier !== machine.tier) {
    throw new InputError(`the tier of ${quote(name)} cannot change. Drain it, and add it again.`);
  }
  const hasWeight = update.weight !== undefined || update.capacity !== undefined;
  if (hasWeight) checkSameKind(given, state.start.machines[0]);

  const kept = isWhole ? {} : old.logged;
  const { zone = kept.zone, labels = kept.labels, has = kept.has } = update;
  const isMerged = isObject(has) && !(Symbol.iterator in has);
  const stated = isMerged ? Object.entries(has).filter(([, amount]) => amount !== undefined) : [];
  const rules = parseMachineRules({
    name,
    zone,
    labels,
    has: (isMerged ? { ...kept.has, ...Object.fromEntries(stated) } : has) as Resources,
  });
  const faults = { ...old.faults };
  for (const field of ["zone", "labels", "has"] as const) {
    if (update[field] === undefined) continue;
    if (!isWhole && rules.faults[field]) throw new InputError(rules.faults[field]);
    delete faults[field];
  }
  if (ledger.rules?.copies.size && old.zone !== undefined && rules.zone === undefined) {
    throw new InputError(`machine ${quote(name)} cannot lose its zone while there are copies to keep apart.`);
  }

  if (hasWeight) machine.setWeight(state.scaled(weightOf(given)));
  machine.setLoad(machine.load);
  machine.rules = { ...rules, faults: { ...faults, ...rules.faults } };
  ledger.useRules();
  ledger.serve(ledger.roster.machines);
  return react(state, recorded, [machine], true);
}

export function drain(state: State, name: string, recorded?: FleetChange): FleetChange {
  const { ledger } = state;
  const machine = state.machineNamed(name);
  const jobs = [...ledger.jobs()].filter((job) => ledger.machineOf(job) === machine);
  const pinned = jobs.find((job) => ledger.isPinned(job));
  if (pinned !== undefined)
    throw noRoom(ledger, pinned, `it is pinned to ${quote(name)}. Unpin it first`, true);
  return state.draining([machine], () => {
    if (!recorded) placeElsewhere(state, ledger.hardestFirst(jobs));
    const leaving = recorded?.moves.filter(({ from }) => from === name).length ?? jobs.length;
    if (leaving !== jobs.length) throw new InputError(`the moves do not empty ${quote(name)}.`);
    const change = conclude(state, "drain", recorded ?? "drain");
    ledger.machines.delete(name);
    return change;
  });
}

function placeElsewhere(state: State, jobs: readonly number[]): void {
  const { rules } = state.ledger;
  if (!rules?.binds) placeAll(state, jobs);
  else for (const job of jobs) placeByRules(state, rules, job, "drain");
}
