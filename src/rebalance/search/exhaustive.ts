// Where the jobs are few, tries every placement and every order of moves, so that the answer is exact.
import { NOWHERE } from "../problem/problem.js";
import { isDiscouraged } from "../rules/rules.js";
import type { Plan } from "./plan.js";
import { surplusOf } from "./stranded.js";
import { append } from "./timeline.js";

export const MOST_JOBS = 40;
/** Of two plans that move the same size, the one with fewer moves wins. */
const MOVE_PRICE = 1e-3;
/** Leaving a job stranded costs more than any moves. */
const STRANDED = 1e6;

/**
 * Puts in the plan the cheapest that it finds within the limits and the allowance. If the plan is such a one already,
 * it looks only for a cheaper. When it seeks repairs, jobs may stay stranded, but as few as can be.
 */
export function exhaust(
  plan: Plan,
  limits: Float64Array,
  effort: number,
  seeks: "any" | "cheapest" | "repairs",
): { isFound: boolean; isExact: boolean } {
  const { grid, homes, ends, allowance } = plan;
  const { width, demands, capacities, costs } = grid;
  const repairs = seeks === "repairs";
  // A job that has moved and must now stay keeps its end, but its move is ordered afresh with the others.
  const jobs = [...ends.keys()].filter((job) => plan.movable[job] || ends[job] !== homes[job]);
  jobs.sort((a, b) => grid.bulkOf(b) - grid.bulkOf(a));
  const priceNow = (): number =>
    plan.cost + MOVE_PRICE * plan.count + (repairs ? STRANDED * surplusOf(plan, jobs).length : 0);
  const isMet = plan.isWithinAllowance && plan.loads.every((load, cell) => load <= limits[cell]);
  let best = isMet ? priceNow() : Infinity;
  const deadline = plan.work + effort;
  if (jobs.length > MOST_JOBS) return { isFound: isMet, isExact: false };

  plan.attempt((mark) => {
    const were = jobs.map((job) => ends[job]);
    for (const job of jobs) plan.put(job, homes[job]);
    const mayBeFree = jobs.map((job) => plan.isAstray(job));
    /** The load of the jobs that are decided, and by machine how many arrive and the size still undecided at home. */
    const loads = plan.loads.slice();
    const arrivals = new Int32Array(plan.members.length);
    const waiting = new Float64Array(plan.members.length);
    const chosen = new Int32Array(homes.length).fill(NOWHERE);
    const load = (job: number, machine: number, sign: number): void => {
      for (let at = 0; at < width; at++) loads[machine * width + at] += sign * demands[job * width + at];
    };
    for (const [at, job] of jobs.entries()) {
      if (homes[job] !== NOWHERE) load(job, homes[job], -1);
      if (!mayBeFree[at]) waiting[homes[job]] += demands[job * width];
    }
    const hasCosts = jobs.every((job) => costs[job] === demands[job * width] / grid.means[0]);

    function fits(machine: number): boolean {
      for (let cell = machine * width; cell < (machine + 1) * width; cell++) {
        if (loads[cell] > limits[cell] || (arrivals[machine] > 0 && loads[cell] > capacities[cell]))
          return false;
      }
      return true;
    }

    function decide(at: number, moved: number, count: number, price: number): void {
      let more = 0;
      for (let machine = 0; machine < waiting.length; machine++) {
        more += Math.max(0, loads[machine * width] + waiting[machine] - limits[machine * width]);
      }
      plan.work += 1 + (waiting.length >> 2);
      const least = price + (hasCosts ? more / grid.means[0] : 0) + (more > 0 ? MOVE_PRICE : 0);
      if (least >= best - 1e-9 || moved + more > allowance.size || count + Number(more > 0) > allowance.moves)
        return;
      if (at === jobs.length) {
        arrange(
          jobs.filter((job) => chosen[job] !== homes[job]),
          0,
          new Set(),
        );
        return;
      }
      const job = jobs[at];
      const home = homes[job];
      const { has, machines } = plan.poolOf(job);
      const size = mayBeFree[at] ? 0 : demands[job * width];
      const tryOn = (to: number, isMove: boolean, extra: number): void => {
        if (plan.work++ > deadline || best < 0) return;
        chosen[job] = to;
        load(job, to, 1);
        arrivals[to] += Number(to !== home);
        if (fits(to)) decide(at + 1, moved + (isMove ? size : 0), count + Number(isMove), price + extra);
        arrivals[to] -= Number(to !== home);
        load(job, to, -1);
        chosen[job] = NOWHERE;
      };
      if (!mayBeFree[at]) waiting[home] -= size;
      if (home !== NOWHERE && has[home] && plan.movable[job]) tryOn(home, false, 0);
      for (const { index } of machines) {
        if (!plan.movable[job] && index !== were[at]) continue;
        if (index === home || plan.copiesOf(job).some((copy) => chosen[copy] === index)) continue;
        tryOn(index, !mayBeFree[at], mayBeFree[at] ? 0 : costs[job] + MOVE_PRICE);
      }
      if (repairs && home === NOWHERE) decide(at + 1, moved, count, price + STRANDED);
      else if (repairs && !has[home]) tryOn(home, false, STRANDED);
      if (!mayBeFree[at]) waiting[home] += size;
    }

    /** Looks for an order of the moves. `done` has a bit for each that is made, and `failed` those that led nowhere. */
    function arrange(movers: readonly number[], done: number, failed: Set<number>): void {
      const left = movers.filter((job) => ends[job] === homes[job]);
      if (left.length === 0) keepIfBest();
      const old = left.filter((job) => homes[job] !== NOWHERE);
      const before = best;
      for (const job of old.length > 0 ? old : left.slice(0, 1)) {
        const next = done + 2 ** movers.indexOf(job);
        plan.work += 10;
        if (best < before || plan.work > deadline || failed.has(next) || !append(plan, job, chosen[job]))
          continue;
        arrange(movers, next, failed);
        plan.put(job, homes[job]);
        failed.add(next);
      }
    }

    function keepIfBest(): void {
      const isAmiss = (job: number, at: number): boolean =>
        plan.isAstray(job) ||
        (plan.required[job] === 1 &&
          ends[job] !== were[at] &&
          isDiscouraged(plan, job, plan.problem.machines[ends[job]]));
      if (!plan.isWithinAllowance || priceNow() >= best - 1e-9 || (!repairs && jobs.some(isAmiss))) return;
      best = seeks === "any" ? -1 : priceNow();
      mark.clear();
    }

    if (plan.members.every((_, machine) => fits(machine))) decide(0, 0, 0, 0);
    return false;
  });
  return { isFound: best < Infinity, isExact: plan.work <= deadline };
}
