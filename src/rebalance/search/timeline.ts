// The safe changes to a plan. After each, every move still keeps every rule and limit at its own time.
import { NOWHERE } from "../problem/problem.js";
import { forbiddenBy, isDiscouraged, isRequired } from "../rules/rules.js";
import type { Plan } from "./plan.js";

/** New jobs are placed at this time, after every move. */
const LAST = 1e15;

/** Whether the machine has room for the job at the end. */
export function hasRoom({ grid, loads }: Plan, job: number, to: number, limits = grid.capacities): boolean {
  const { width, demands } = grid;
  for (let at = 0; at < width; at++) {
    if (loads[to * width + at] + demands[job * width + at] > limits[to * width + at]) return false;
  }
  return true;
}

/** Moves a job that has not moved yet, after all the others, if the rules allow. New jobs must come last. */
export function append(plan: Plan, job: number, to: number, fits = hasRoom(plan, job, to)): boolean {
  const machine = plan.problem.machines[to];
  if (!fits) return false;
  const required = isRequired(plan, job, machine);
  if (forbiddenBy(plan, job, machine, required)) return false;
  plan.put(job, to, plan.homes[job] === NOWHERE ? LAST : ++plan.clock, required);
  return true;
}

/** Gives a job another end, or the same at another time, and perhaps a second job too. False if that is unsafe. */
export function redirect(plan: Plan, job: number, to: number, other = NOWHERE, otherTo = NOWHERE): boolean {
  if (other === NOWHERE) return change(plan, job, to, NOWHERE, NOWHERE);
  const isSwap = plan.ends[job] === otherTo;
  // A job that goes home must be there before the other's departure can be timed to make room for it.
  if (to === plan.homes[job]) return change(plan, job, to, other, otherTo);
  return change(plan, other, otherTo, job, to) || (isSwap && change(plan, job, to, other, otherTo));
}

function change(plan: Plan, first: number, firstTo: number, second: number, secondTo: number): boolean {
  const { ends, times, required, homes } = plan;
  const isPair = second !== NOWHERE;
  const last = isPair ? second : first;
  const [firstEnd, firstTime, firstRequired] = [ends[first], times[first], required[first] === 1];
  const [lastEnd, lastTime, lastRequired] = [ends[last], times[last], required[last] === 1];
  plan.work += 10;
  // The second job is held in the air: it has left home, and takes no room where it was going.
  if (isPair && lastEnd !== homes[second]) plan.put(second, NOWHERE, lastTime, lastRequired);
  const isSafe =
    land(plan, first, firstTo, firstRequired) &&
    (!isPair || (land(plan, second, secondTo, lastRequired) && isSound(plan, second, lastEnd))) &&
    isSound(plan, first, firstEnd);
  if (isSafe) return true;
  plan.put(first, firstEnd, firstTime, firstRequired);
  if (isPair) plan.put(second, lastEnd, lastTime, lastRequired);
  return false;
}

/**
 * Picks a time after the machine has room, and before the job's home needs the room that it leaves. A job that
 * overfills a machine comes after all its other events. Whatever leaves the machine later is then timed before that
 * overflow, so once the machine fits at the end, it fits at every arrival.
 */
function land(plan: Plan, job: number, to: number, mustMend: boolean): boolean {
  const home = plan.homes[job];
  if (plan.ends[job] !== home) plan.put(job, home);
  if (to === home) return !mustMend;
  const machine = plan.problem.machines[to];
  const fits = hasRoom(plan, job, to);
  if ((!fits && !plan.mayOverfill[to]) || (mustMend && isDiscouraged(plan, job, machine))) return false;
  let time = LAST;
  if (home !== NOWHERE) {
    const earliest = fits ? roomFrom(plan, job, to) : (plan.times[plan.events[to].at(-1) as number] ?? 0);
    const window = Math.min(firstOverflow(plan, home) - earliest, 1);
    if (!(window > 1e-9 * earliest) || earliest >= LAST) return false;
    time = earliest + window * (0.1 + 0.8 * plan.random());
    plan.clock = Math.max(plan.clock, Math.ceil(time));
  }
  plan.times[job] = time;
  plan.focus = job;
  const required = isRequired(plan, job, machine);
  plan.focus = NOWHERE;
  plan.put(job, to, time, required);
  return required || !mustMend;
}

/** Whether the job's move keeps the rules, and so do the moves that its change from `was` could upset. */
function isSound(plan: Plan, job: number, was: number): boolean {
  const [home, end] = [plan.homes[job], plan.ends[job]];
  if (!keepsRules(plan, job) || (end === home && firstOverflow(plan, home) < Infinity)) return false;
  const [set, spread] = [plan.setOf(job), plan.spreadOf(job)];
  if (!set && !spread) return true;
  if (set && plan.zonesFor(job) > 0 && !set.jobs.every((copy) => copy === job || keepsRules(plan, copy)))
    return false;
  for (const machine of [home, end, was]) {
    if (machine === NOWHERE) continue;
    for (const other of plan.events[machine]) {
      const isRelated = (set && plan.setOf(other) === set) || (spread && plan.spreadOf(other) === spread);
      if (isRelated && other !== job && !keepsRules(plan, other)) return false;
    }
    plan.work += plan.events[machine].length >> 4;
  }
  return true;
}

function keepsRules(plan: Plan, job: number): boolean {
  if (plan.ends[job] === plan.homes[job]) return true;
  const to = plan.problem.machines[plan.ends[job]];
  const required = plan.required[job] === 1;
  plan.focus = job;
  const isKept = !forbiddenBy(plan, job, to, required) && (!required || isRequired(plan, job, to));
  plan.focus = NOWHERE;
  plan.work += plan.copiesOf(job).length >> 3;
  return isKept;
}

/** The time from which the machine always has room for the job, given that it has at the end. */
function roomFrom(plan: Plan, job: number, machine: number): number {
  return goBack(plan, machine, job, true) ?? 0;
}

/** The time of the first arrival that takes the machine over a limit. */
function firstOverflow(plan: Plan, machine: number): number {
  return goBack(plan, machine, plan.grid.none, false) ?? Infinity;
}

/** Takes back a machine's events, last first, to find when it has no room for `extra`. */
function goBack(plan: Plan, machine: number, extra: number, seeksLast: boolean): number | undefined {
  const { loads, departed, homes, times } = plan;
  const { width, demands, capacities } = plan.grid;
  const events = plan.events[machine];
  let found: number | undefined;
  for (let at = 0; at < width; at++) {
    const cell = machine * width + at;
    let room = capacities[cell] - loads[cell] - demands[extra * width + at];
    if (room >= departed[cell]) continue;
    plan.work += events.length >> 4;
    for (let event = events.length - 1; event >= 0; event--) {
      const job = events[event];
      const demand = demands[job * width + at];
      if (homes[job] !== machine) {
        if (!seeksLast && room < 0) found = Math.min(found ?? Infinity, times[job]);
        room += demand;
        continue;
      }
      room -= demand;
      if (!seeksLast || room >= 0) continue;
      found = Math.max(found ?? 0, times[job]);
      break;
    }
  }
  return found;
}
