// The greedy start: each machine in excess sheds the jobs that cover most of it for their cost, to where they fit.
import type { Plan } from "./plan.js";
import { Receivers } from "./receivers.js";
import { append, hasRoom, redirect } from "./timeline.js";

/** After this many of a machine's jobs in a row have found no room, the rest are not tried. */
const MOST_FAILURES = 32;

/**
 * A move's price counts `thrift` times. Removing a mean job's worth of excess is worth moving `worth` of them.
 * False if the allowance cut it short.
 */
export function cover(plan: Plan, limits: Float64Array, thrift = 1, worth = Infinity): boolean {
  const { grid, loads, ends, homes, allowance } = plan;
  const { width, demands, means, costs, prices } = grid;
  const receivers = new Receivers(plan, limits);
  const room = limits.map((limit, cell) => Math.min(limit, grid.capacities[cell]));
  let isAffordable = true;

  /** The excess that the job's leaving removes, for each unit of its cost. A job that is moving anyway is free. */
  function rate(job: number): number {
    let gain = 0;
    for (let at = 0, cell = ends[job] * width; at < width; at++, cell++) {
      gain += Math.max(0, Math.min(demands[job * width + at], loads[cell] - limits[cell])) / means[at];
    }
    return gain / (ends[job] === homes[job] ? costs[job] + thrift * (prices[job] - costs[job]) : 1e-9);
  }

  function send(job: number): boolean {
    const fits = (to: number): boolean => hasRoom(plan, job, to, room);
    if (ends[job] !== homes[job]) return receivers.offer(job, fits, (to) => redirect(plan, job, to));
    if (plan.count < allowance.moves && plan.moved + demands[job * width] <= allowance.size) {
      return receivers.offer(job, fits, (to) => append(plan, job, to));
    }
    isAffordable = false;
    return false;
  }

  // A job's rate only falls as the excess does, so the best is found without rating them all again.
  function relieve(machine: number): void {
    const queue = new Queue(plan.members[machine].items, rate);
    plan.work += queue.length >> 2;
    for (
      let failures = 0;
      queue.length > 0 && failures < MOST_FAILURES && excessOn(plan, limits, machine) > 0;
    ) {
      const job = queue.best;
      const now = rate(job);
      if (now < queue.bestRate) queue.lower(now);
      else if (!(now * worth > 1)) return;
      else {
        queue.pop();
        const wasAffordable = plan.moved + demands[job * width] <= allowance.size;
        failures = send(job) ? 0 : failures + Number(wasAffordable && receivers.mayFit(job));
      }
    }
  }

  const excess = plan.members.map((_, machine) => excessOn(plan, limits, machine));
  const over = [...excess.keys()].filter((machine) => excess[machine] > 0);
  for (const machine of over.sort((a, b) => excess[b] - excess[a])) relieve(machine);
  return isAffordable;
}

/** In mean jobs, summed over the resources. */
export function excessOn(
  { grid: { width, means }, loads }: Plan,
  limits: Float64Array,
  machine: number,
): number {
  let excess = 0;
  for (let at = 0, cell = machine * width; at < width; at++, cell++) {
    excess += Math.max(0, loads[cell] - limits[cell]) / means[at];
  }
  return excess;
}

/** A heap of jobs, the highest rate first. */
class Queue {
  readonly #jobs: Int32Array;
  readonly #rates: Float64Array;
  length: number;

  constructor(jobs: readonly number[], rate: (job: number) => number) {
    this.length = jobs.length;
    this.#jobs = new Int32Array(jobs);
    this.#rates = new Float64Array(jobs.length);
    for (let at = jobs.length - 1; at >= 0; at--) this.#sink(at, jobs[at], rate(jobs[at]));
  }

  get best(): number {
    return this.#jobs[0];
  }

  get bestRate(): number {
    return this.#rates[0];
  }

  lower(rate: number): void {
    this.#sink(0, this.best, rate);
  }

  pop(): void {
    this.length--;
    this.#sink(0, this.#jobs[this.length], this.#rates[this.length]);
  }

  #sink(at: number, job: number, rate: number): void {
    const jobs = this.#jobs;
    const rates = this.#rates;
    for (let child = 2 * at + 1; child < this.length; at = child, child = 2 * at + 1) {
      if (child + 1 < this.length && rates[child + 1] > rates[child]) child++;
      if (rates[child] <= rate) break;
      jobs[at] = jobs[child];
      rates[at] = rates[child];
    }
    jobs[at] = job;
    rates[at] = rate;
  }
}
