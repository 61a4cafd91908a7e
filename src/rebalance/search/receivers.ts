import type { Plan } from "./plan.js";

/** A job is offered to the best of this many machines that have room for it. */
const CHOICES = 24;
/** Machines to look at for one job. A large fleet's next job goes on from there. */
const LOOKS = 400;

/** Finds a machine for one job after another, in time that does not grow with the fleet. */
export class Receivers {
  /** The machines that were within their limits. */
  readonly #open: number[];
  /** By resource: no machine had more room. */
  readonly #mostRoom: Float64Array;
  readonly #machines: number[] = [];
  readonly #levels: number[] = [];
  #next = 0;

  /** `shares` has, for each cell, the load that counts as level 1. */
  constructor(
    readonly plan: Plan,
    readonly shares: Float64Array,
    limits = shares,
  ) {
    const { width } = plan.grid;
    this.#mostRoom = new Float64Array(width);
    this.#open = plan.problem.machines.flatMap(({ index, isDraining }) => {
      const roomIn = (at: number): number => limits[index * width + at] - plan.loads[index * width + at];
      for (let at = 0; at < width; at++) if (isDraining || roomIn(at) < 0) return [];
      for (let at = 0; at < width; at++) this.#mostRoom[at] = Math.max(this.#mostRoom[at], roomIn(at));
      return index;
    });
  }

  mayFit(job: number): boolean {
    const { width, demands } = this.plan.grid;
    for (let at = 0; at < width; at++) if (demands[job * width + at] > this.#mostRoom[at]) return false;
    return true;
  }

  /** Offers the job to machines that it fits, the lowest level first, until one takes it. */
  offer(job: number, fits: (to: number) => boolean, takes: (to: number) => boolean, looks = LOOKS): boolean {
    if (!this.mayFit(job)) return false;
    const { plan } = this;
    const [open, machines, levels] = [this.#open, this.#machines, this.#levels];
    const { has } = plan.poolOf(job);
    const choices = open.length <= 4 * CHOICES ? open.length : CHOICES;
    for (let left = Math.min(looks, open.length); left > 0; ) {
      let count = 0;
      for (; left > 0 && count < choices; left--) {
        this.#next = this.#next + 1 < open.length ? this.#next + 1 : 0;
        const to = open[this.#next];
        plan.work += 0.25;
        if (!has[to] || to === plan.ends[job] || !fits(to)) continue;
        machines[count] = to;
        levels[count++] = this.levelWith(job, to);
      }
      for (; count > 0; count--) {
        let best = 0;
        for (let at = 1; at < count; at++) if (levels[at] < levels[best]) best = at;
        if (takes(machines[best])) return true;
        machines[best] = machines[count - 1];
        levels[best] = levels[count - 1];
      }
    }
    return false;
  }

  /** The highest level that the machine would have in what the job takes. A tie goes to the one with fewer jobs. */
  levelWith(job: number, machine: number): number {
    const { grid, loads, ends, members } = this.plan;
    const { width, demands } = grid;
    const added = Number(ends[job] !== machine);
    let level = 0;
    for (let at = 0, cell = machine * width; at < width; at++, cell++) {
      const demand = demands[job * width + at];
      if (demand > 0) level = Math.max(level, (loads[cell] + added * demand) / this.shares[cell]);
    }
    return level + 1e-13 * (members[machine].items.length + added);
  }
}
