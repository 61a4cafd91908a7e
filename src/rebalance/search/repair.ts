// The required moves: new jobs, and those that may not stay where they are.
import { Deadline } from "../../partition/deadline.js";
import { pack, workFor } from "../../partition/multiway/pack.js";
import { NOWHERE } from "../problem/problem.js";
import { loadsOf } from "../problem/resources.js";
import { forbiddenBy, isDiscouraged, isRequired } from "../rules/rules.js";
import { exhaust, MOST_JOBS } from "./exhaustive.js";
import type { Plan } from "./plan.js";
import { reach } from "./reach.js";
import { Receivers } from "./receivers.js";
import { byBlame } from "./stranded.js";
import { append, hasRoom, redirect } from "./timeline.js";

/** After this many jobs in a row have found no room, no more moves are tried to make some. */
const FAILURES = 20;
const EFFORT = 40_000;
/** Room for a job is worth almost any moves. */
const WORTH = 100;
const EXACT_EFFORT = 2_000_000;

/** Each job goes where it leaves the lowest level, the hardest first. Returns those that found no room. */
export function placeRequired(plan: Plan, astray: readonly number[]): number[] {
  const jobs = astray.filter((job) => plan.movable[job] && plan.poolOf(job).machines.length > 0);
  if (jobs.length === 0 || (plan.problem.isPlain && plan.attempt(() => packAll(plan, jobs)))) return [];
  const { machines, resources } = plan.problem;
  const { grid } = plan;
  const shares = grid.capacities.slice();
  for (const [at, { weights, total, isLevelled }] of resources.entries()) {
    const weight = weights.reduce((sum, own) => sum + own) || 1n;
    for (const { index } of isLevelled ? machines : [])
      shares[index * grid.width + at] = grid.down(at, (total * weights[index]) / weight) + 1;
  }

  function place(receivers: Receivers, job: number): boolean {
    const fits = (to: number): boolean => hasRoom(plan, job, to);
    const takes = (to: number): boolean => isRequired(plan, job, machines[to]) && append(plan, job, to);
    const suits = (to: number): boolean => !isDiscouraged(plan, job, machines[to]) && takes(to);
    return receivers.offer(job, fits, suits, Infinity) || receivers.offer(job, fits, takes, Infinity);
  }

  // A move may free the room, or the place beside its copies, that another job waits for. New jobs come last.
  const left: number[] = [];
  for (const isNew of [false, true]) {
    let waiting = hardestFirst(
      plan,
      jobs.filter((job) => (plan.homes[job] === NOWHERE) === isNew),
    );
    for (let before = Infinity; waiting.length < before; ) {
      const receivers = new Receivers(plan, shares, grid.capacities);
      before = isNew ? 0 : waiting.length;
      waiting = waiting.filter((job) => plan.isAstray(job) && !place(receivers, job));
    }
    for (const job of placeExactly(plan, waiting)) left.push(job);
  }
  return left;
}

/** Rounding up can refuse a job that just fits, so those that are left are measured in exact amounts. */
function placeExactly(plan: Plan, jobs: readonly number[]): readonly number[] {
  if (jobs.length === 0 || plan.grid.rounding === "down") return jobs;
  const limited = plan.problem.resources.filter(({ isLimited }) => isLimited);
  const loads = limited.map((resource) => loadsOf(resource, plan.ends));
  return jobs.filter((job, at) => {
    if (at * plan.members.length > EXACT_EFFORT) return true;
    const to = plan.poolOf(job).machines.find((machine) => {
      const { index } = machine;
      const fits = limited.every(
        ({ amounts, weights }, own) => loads[own][index] + amounts.at(job) <= weights[index],
      );
      return fits && isRequired(plan, job, machine) && append(plan, job, index, true);
    });
    if (to) for (const [own, { amounts }] of limited.entries()) loads[own][to.index] += amounts.at(job);
    return !to;
  });
}

/** Moves other jobs, within the allowance, to make room for these. Returns those that still have none. */
export function makeRoom(plan: Plan, jobs: readonly number[]): number[] {
  const isWaiting = (job: number): boolean => plan.ends[job] === plan.homes[job] && plan.isAstray(job);
  if (jobs.length === 0) return [];
  const { loads, grid } = plan;
  if (plan.ends.length <= MOST_JOBS) {
    plan.allowToMove(() => true);
    if (
      exhaust(
        plan,
        loads.map(() => Infinity),
        EXACT_EFFORT,
        "repairs",
      ).isExact
    )
      return [...plan.ends.keys()].filter(isWaiting);
  }
  const waiting = new Set(jobs.filter(isWaiting));
  plan.allowToMove((job) => !isWaiting(job) && (plan.allowance.moves > 0 || plan.required[job] === 1));
  let failures = 0;
  for (const job of waiting) {
    if (failures >= FAILURES || plan.movableCount === 0) break;
    const clears = (to: number): boolean => {
      const limits = grid.capacities.map((capacity, cell) => Math.max(capacity, loads[cell]));
      for (let at = 0, cell = to * grid.width; at < grid.width; at++, cell++) {
        limits[cell] = grid.capacities[cell] - grid.demands[job * grid.width + at];
      }
      return (
        reach(plan, limits, EFFORT, WORTH).isFound &&
        isWaiting(job) &&
        isRequired(plan, job, plan.problem.machines[to]) &&
        redirect(plan, job, to)
      );
    };
    const machines = nearestToFit(plan, job);
    const isPlaced = !isWaiting(job) || machines.some((to) => plan.attempt(() => clears(to)));
    // A job that no machine could ever take costs little to try, and says nothing about the others.
    failures = isPlaced ? 0 : failures + (machines.length > 0 ? 1 : plan.members.length / EFFORT / 10);
    if (!isPlaced) continue;
    waiting.delete(job);
    if (plan.required[job]) plan.setMovable(job, true);
  }
  return [...waiting];
}

/** The few machines that lack the least room for a job, of those that no other rule forbids. */
function nearestToFit(plan: Plan, job: number): number[] {
  const { width, demands, capacities, means } = plan.grid;
  const choices = plan.poolOf(job).machines.flatMap((machine) => {
    let lack = 0;
    for (let at = 0, cell = machine.index * width; at < width; at++, cell++) {
      if (demands[job * width + at] > capacities[cell]) return [];
      lack += Math.max(0, plan.loads[cell] + demands[job * width + at] - capacities[cell]) / means[at];
    }
    return machine.index === plan.homes[job] ? [] : { machine, lack };
  });
  const chosen: number[] = [];
  for (const { machine } of choices.sort((a, b) => a.lack - b.lack)) {
    if (isRequired(plan, job, machine) && !forbiddenBy(plan, job, machine)) chosen.push(machine.index);
    if (chosen.length === 3) break;
  }
  return chosen;
}

/** Those with the fewest machines first, and then the largest. Of copies that clash, the one to blame comes first. */
function hardestFirst(plan: Plan, jobs: readonly number[]): number[] {
  const mustGo = (job: number): boolean => !plan.poolOf(job).has[plan.homes[job]];
  const ranked = jobs.filter(mustGo).map((job) => ({
    job,
    choices: plan.poolOf(job).machines.length,
    bulk: plan.grid.bulkOf(job),
  }));
  ranked.sort((a, b) => a.choices - b.choices || b.bulk - a.bulk);
  return [
    ...ranked.map(({ job }) => job),
    ...byBlame(
      plan,
      jobs.filter((job) => !mustGo(job)),
    ),
  ];
}

/** With one size and only grades, a partition does better than one job at a time. It knows no capacities. */
function packAll(plan: Plan, jobs: readonly number[]): boolean {
  const [size] = plan.problem.resources;
  const places = plan.homes.slice();
  for (const job of jobs) places[job] = NOWHERE;
  const bases = loadsOf(size, places);
  const counts = new Int32Array(bases.length);
  for (const place of places) if (place !== NOWHERE) counts[place]++;
  const open = plan.problem.machines.filter(({ isDraining }) => !isDraining);
  const { machineOf } = pack(
    jobs.map((job) => ({ size: size.amounts.at(job), grade: plan.gradeOf(job) })),
    open.map(({ index, tier }) => ({
      tier,
      weight: size.weights[index],
      base: bases[index],
      count: counts[index],
    })),
    Deadline.ofWork(workFor(jobs.length)),
  );
  // A job leaves a forbidden machine for a more capable one, so in this order each machine loses before it gains.
  const tierOf = (at: number): number =>
    plan.homes[jobs[at]] === NOWHERE ? Infinity : open[machineOf[at]].tier;
  return [...jobs.keys()]
    .sort((a, b) => tierOf(a) - tierOf(b) || a - b)
    .every((at) => append(plan, jobs[at], open[machineOf[at]].index));
}
