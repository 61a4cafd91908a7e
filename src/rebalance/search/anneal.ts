// The search: shift, swap and push jobs at random, at a price for each move and for each unit of excess.
import { NOWHERE } from "../problem/problem.js";
import { MOVE_PRICE } from "./grid.js";
import { Penalties, type Terms } from "./penalties.js";
import type { Mark, Plan } from "./plan.js";
import { redirect } from "./timeline.js";

export const P = (globalThis as { P?: Record<string, number> }).P ?? {};
/** Prices and the threshold are revised this many times. */
const ROUNDS = P.rounds ?? 200;

export interface Schedule {
  readonly steps: number;
  /** A change is taken if it costs less than a random part of this, which falls to nothing. In mean jobs. */
  readonly threshold: number;
  /** It stops at a plan that costs no more than this. */
  readonly enough: number;
}

/** Leaves the cheapest plan that it meets within the terms, and the plan as it was if there is none. */
export function anneal(
  plan: Plan,
  terms: Terms,
  schedule: Schedule,
): { isFound: boolean; blocked: boolean[] } {
  const search = new Annealing(plan, new Penalties(plan, terms));
  plan.attempt((mark) => {
    search.run(schedule, mark);
    return false;
  });
  return { isFound: search.best < Infinity, blocked: search.blocked };
}

class Annealing {
  best = Infinity;
  /** By resource, whether it was in excess when the search ended. */
  blocked: boolean[] = [];

  constructor(
    readonly plan: Plan,
    readonly penalties: Penalties,
  ) {}

  run({ steps, threshold, enough }: Schedule, mark: Mark): void {
    const { plan, penalties } = this;
    const perRound = Math.max(steps / ROUNDS, plan.loads.length);
    const rounds = Math.ceil(steps / perRound);
    this.#keepIfBest(mark);
    for (let round = 0; round < rounds && this.best > enough; round++) {
      const left = 1 - round / rounds;
      for (const end = plan.work + perRound; plan.work < end && this.best > enough; plan.work++) {
        if (this.#step(threshold * left * left * plan.random())) this.#keepIfBest(mark);
      }
      penalties.revise(ROUNDS / rounds, left);
    }
    this.blocked = penalties.inExcess();
  }

  #keepIfBest(mark: Mark): void {
    const { plan, penalties } = this;
    const price = plan.cost + MOVE_PRICE * plan.count + penalties.verdict;
    if (!(price < this.best - 1e-9) || !plan.isWithinAllowance) return;
    this.best = price;
    mark.clear();
  }

  #step(threshold: number): boolean {
    const { plan, penalties } = this;
    const { ends, homes, grid, random } = plan;
    const { none } = grid;
    const job = this.#pickJob();
    if (job === NOWHERE) return false;
    const from = ends[job];
    const home = homes[job];
    const dice = random();
    const goesHome = from !== home && !plan.required[job] && dice < (P.home ?? 0.3);
    const to = goesHome
      ? home
      : dice < 0.7
        ? this.#pick(penalties.roomy)
        : Math.floor(random() * plan.members.length);
    if (to === from || to === NOWHERE) return false;

    const leaves = this.#leaving(job, to);
    const size = leaves * grid.demands[job * grid.width];
    const price = leaves * (grid.costs[job] + MOVE_PRICE);
    const relief = penalties.change(from, none, job);
    const shift = price + relief + penalties.ofSpending(size, leaves);
    if (shift < threshold && shift + penalties.change(to, job, none) < threshold) {
      if (this.#make(job, to, NOWHERE, NOWHERE)) return true;
    }

    const other = this.#pickOn(to);
    if (other === NOWHERE) return false;
    const roll = random();
    const isGuest = homes[other] !== to && !plan.required[other];
    const third =
      roll < (P.swap ?? 0.5) ? from : isGuest && roll < 0.7 ? homes[other] : this.#pick(penalties.roomy);
    if (third === to || third === NOWHERE) return false;
    const otherLeaves = this.#leaving(other, third);
    let pair = price + otherLeaves * (grid.costs[other] + MOVE_PRICE) + penalties.change(to, job, other);
    pair += penalties.ofSpending(size + otherLeaves * grid.demands[other * grid.width], leaves + otherLeaves);
    if (pair + relief >= threshold) return false;
    pair +=
      third === from ? penalties.change(from, other, job) : relief + penalties.change(third, other, none);
    return pair < threshold && this.#make(job, to, other, third);
  }

  /** 1 if the change adds an optional move, and -1 if it takes one back. */
  #leaving(job: number, to: number): number {
    const { homes, ends, required } = this.plan;
    return required[job] ? 0 : Number(ends[job] === homes[job]) - Number(to === homes[job]);
  }

  /** The rules come last, since most changes fail on their price. */
  #make(job: number, to: number, other: number, third: number): boolean {
    const { plan, penalties } = this;
    const from = plan.ends[job];
    if (!plan.poolOf(job).has[to] || (other !== NOWHERE && !plan.poolOf(other).has[third])) return false;
    if (!redirect(plan, job, to, other, third)) return false;
    penalties.update(from);
    penalties.update(to);
    if (other !== NOWHERE) penalties.update(third);
    return true;
  }

  /** Often one from a machine in excess, and otherwise mostly one that has moved already. */
  #pickJob(): number {
    const { plan } = this;
    const dice = plan.random();
    const over = this.penalties.over.items;
    if (over.length > 0 && dice < (P.over ?? 0.4)) return this.#pickOn(this.#pick(over));
    const job = dice < (P.away ?? 0.9) ? this.#pick(plan.away.items) : NOWHERE;
    if (job !== NOWHERE) return plan.movable[job] ? job : NOWHERE;
    return this.#pickOn(Math.floor(plan.random() * plan.members.length));
  }

  #pickOn(machine: number): number {
    return this.#pick(this.plan.members[machine].items);
  }

  #pick(items: readonly number[]): number {
    return items.length > 0 ? items[Math.floor(this.plan.random() * items.length)] : NOWHERE;
  }
}
