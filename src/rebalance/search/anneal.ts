// The search: shift, swap and push jobs at random, at a price for each move and for each unit of excess.
import { NOWHERE } from "../problem/problem.js";
import { Penalties, type Terms } from "./penalties.js";
import type { Mark, Plan } from "./plan.js";
import { redirect } from "./timeline.js";

/** Prices and the threshold are revised this many times. A search that has found nothing gets a fifth more. */
const ROUNDS = 200;
/** How many jobs to try pushing out, once a job and its machine are drawn. */
const PUSHES = 3;

export interface Schedule {
  readonly steps: number;
  /** A change is taken if it costs less than a random part of this, which falls to nothing. In mean jobs. */
  readonly threshold: number;
  /** Any plan within the terms will do. */
  readonly takesFirst?: boolean;
}

export interface Finding {
  readonly isFound: boolean;
  /** If not: by resource, whether it was in excess to the last. */
  readonly blocked: readonly boolean[];
}

/** Leaves the cheapest plan that it meets within the terms, and the plan as it was if there is none. */
export function anneal(plan: Plan, terms: Terms, schedule: Schedule): Finding {
  const search = new Annealing(plan, new Penalties(plan, terms));
  let blocked: boolean[] = [];
  plan.attempt((mark) => {
    search.run(schedule, mark);
    blocked = search.penalties.inExcess();
    return false;
  });
  plan.mayOverfill.fill(0);
  return { isFound: search.best < Infinity, blocked };
}

class Annealing {
  best = Infinity;
  #seed: number;
  /** A 1024th of the threshold. */
  #threshold = 0.5;

  constructor(
    readonly plan: Plan,
    readonly penalties: Penalties,
  ) {
    this.#seed = (plan.random() * 2 ** 32) | 0;
  }

  run({ steps, threshold, takesFirst }: Schedule, mark: Mark): void {
    const { plan, penalties } = this;
    const perRound = Math.max(steps / ROUNDS, plan.loads.length);
    const rounds = Math.ceil(steps / perRound);
    this.#keepIfBest(mark);
    for (let round = 0; round < (this.best < Infinity ? rounds : 1.2 * rounds); round++) {
      const left = Math.max(0.02, 1 - round / rounds);
      this.#threshold = (threshold * left * left) / 1024;
      for (const end = plan.work + perRound; plan.work < end; plan.work += PUSHES) {
        if (this.#step() && this.#keepIfBest(mark) && takesFirst) return;
      }
      penalties.revise(ROUNDS / rounds, left);
    }
  }

  #keepIfBest(mark: Mark): boolean {
    const { plan, penalties } = this;
    const price = plan.price + penalties.verdict;
    if (!(price < this.best - 1e-9) || !plan.isWithinAllowance) return false;
    this.best = price;
    mark.clear();
    return true;
  }

  #step(): boolean {
    const { plan, penalties } = this;
    const { ends, homes, required, members, grid } = plan;
    const { none, costs, prices, demands, width } = grid;
    const { paid, roomy } = penalties;
    const job = this.#pickJob();
    if (job === NOWHERE) return false;
    const from = ends[job];
    const home = homes[job];
    const way = this.#below(10);
    const goesHome = way < 3 && from !== home && !required[job];
    const to = goesHome ? home : way < 7 ? this.#pick(roomy) : this.#below(members.length);
    if (to === from || to === NOWHERE) return false;

    // What is left of the threshold, which grows with the job, or a giant would never stir.
    // No change saves more than its machines pay now, which rules most out early.
    const leaves = required[job] ? 0 : Number(from === home) - Number(to === home);
    const size = leaves * demands[job * width];
    const spare = this.#threshold * Math.max(1, costs[job] / 2) * this.#below(1024) - leaves * prices[job];
    let left = penalties.hasAllowance ? spare - penalties.ofSpending(size, leaves) : spare;
    if (left + paid[from] > 0) {
      left -= penalties.change(to, job, none);
      const isCheap = left + paid[from] > 0 && left > penalties.change(from, none, job);
      if (isCheap && this.#make(job, to, NOWHERE, NOWHERE)) return true;
    }

    // The job may instead push out another: back to where it came from, home, or on to a third machine.
    for (let tries = 0; tries < PUSHES; tries++) {
      const other = this.#pick(members[to].items);
      if (other === NOWHERE) return false;
      const push = this.#below(10);
      const isGuest = homes[other] !== to && !required[other];
      const third = push < 5 ? from : isGuest && push < 7 ? homes[other] : this.#pick(roomy);
      if (third === to || third === NOWHERE) continue;
      const follows = required[other] ? 0 : Number(!isGuest) - Number(third === homes[other]);
      left = spare - follows * prices[other];
      if (penalties.hasAllowance)
        left -= penalties.ofSpending(size + follows * demands[other * width], leaves + follows);
      if (left + paid[from] + paid[to] <= 0) continue;
      left -= penalties.change(to, job, other);
      if (third !== from && left + paid[from] > 0) left -= penalties.change(third, other, none);
      if (left + paid[from] <= 0) continue;
      if (
        left > penalties.change(from, third === from ? other : none, job) &&
        this.#make(job, to, other, third)
      )
        return true;
    }
    return false;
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
    const { members, away, movable } = this.plan;
    const over = this.penalties.over.items;
    const source = this.#below(10);
    if (source < 4 && over.length > 0) return this.#pick(members[this.#pick(over)].items);
    const job = source < 9 ? this.#pick(away.items) : NOWHERE;
    if (job === NOWHERE) return this.#pick(members[this.#below(members.length)].items);
    return movable[job] ? job : NOWHERE;
  }

  #pick(items: readonly number[]): number {
    return items.length > 0 ? items[this.#below(items.length)] : NOWHERE;
  }

  /** The generator of `seededRandom`, in whole numbers, which a hot loop need not box. */
  #below(count: number): number {
    this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) | 0;
    return (((this.#seed >>> 2) * count) / 0x40000000) | 0;
  }
}
