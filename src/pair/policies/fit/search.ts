// One search for every kind of knowledge. From each machine that the job may take, it shifts jobs off the side
// that is over its aim, largest first, and tries a few other first moves: those lead to swaps.
import { abs, max, min } from "../../../model/fraction.js";
import type { Machine } from "../../job.js";
import type { ExactJob, PlacedJob, Schedule } from "../../schedule.js";
import { type Choice, load2After, load2AfterMove, placeOn, sizeOf } from "../choice.js";
import type { Guard } from "./guard.js";

/** How many jobs on either side of the ideal size are tried in its place. */
const ALTERNATIVES = 3;
/** No alternative is begun after this many moves have been tried, which bounds the work of an arrival. */
const PATIENCE = 200;
/** A load within one part in this many of its aim is not worth a move, unless it is over the capacity. */
export const CLOSE_ENOUGH = 4096n;
/** Loads that differ by less than one part in this many are left for later jobs to even out, which is free. */
export const NEARLY_EVEN = 128n;
/** With no promise to aim at, moves must lower the makespan by more than one part in this many of their size. */
const WORTHWHILE = { atBest: 32n, withTolerance: 8n };
/** With a tolerance, each move also counts as one part in this many of all the work, so that few jobs move. */
const MOVE_FEE = 2048n;

const MACHINES_BY_GRADE = { 1: [1], 2: [2, 1] } as const;

/** A machine for the job and a list of moves, linked from the last back to the first. */
interface Plan {
  readonly machine: Machine;
  readonly load2: bigint;
  readonly moved: bigint;
  readonly count: number;
  readonly move: PlacedJob | undefined;
  readonly before: Plan | undefined;
  /** The last job to leave each machine. Jobs leave largest first, so none is tried twice. */
  readonly left1: PlacedJob | undefined;
  readonly left2: PlacedJob | undefined;
}

function planOf(machine: Machine, load2: bigint): Plan {
  return {
    machine,
    load2,
    moved: 0n,
    count: 0,
    move: undefined,
    before: undefined,
    left1: undefined,
    left2: undefined,
  };
}

export function search(schedule: Schedule, job: ExactJob, guard: Guard): Choice {
  return new Search(schedule, job, guard).run();
}

class Search {
  readonly #schedule: Schedule;
  readonly #job: ExactJob;
  readonly #guard: Guard;
  readonly #sum: bigint;
  #budget = 0n;
  #mostMoves = 0;
  #tried = 0;
  /** Undefined while the fallback is best. */
  #best: Plan | undefined;
  /** What "better" means, in order: makespan beyond the allowance, distance from the aim, size moved. */
  #cost: bigint;
  #distance: bigint;
  #moved: bigint;

  constructor(schedule: Schedule, job: ExactJob, guard: Guard) {
    this.#schedule = schedule;
    this.#job = job;
    this.#guard = guard;
    this.#sum = schedule.load(1) + schedule.load(2) + job.size;
    const { machine, moves } = guard.fallback;
    const load2 = load2After(schedule, job, machine, moves);
    this.#moved = sizeOf(moves);
    this.#cost = this.#costOf(load2, this.#moved, moves.length);
    this.#distance = abs(guard.twiceAim - 2n * load2);
  }

  run(): Choice {
    const starts = MACHINES_BY_GRADE[this.#job.grade].map((machine) =>
      planOf(machine, load2After(this.#schedule, this.#job, machine)),
    );
    for (const start of starts) this.#consider(start);

    if (!this.#isCloseEnough()) {
      const { size, index } = this.#job;
      this.#budget = this.#schedule.budget(this.#job);
      // In proportion to the job's share of the work, so that a run of large jobs cannot each sweep all the small.
      if (this.#budget > 0n) this.#mostMoves = 32 + Number((4n * BigInt(index) * size) / this.#sum);
      for (const start of starts) this.#shift(start, 0);
      for (const start of starts) this.#shift(start, ALTERNATIVES);
    }

    if (!this.#best) return this.#guard.fallback;
    const moves: PlacedJob[] = [];
    for (let plan: Plan | undefined = this.#best; plan?.move; plan = plan.before) moves.push(plan.move);
    return placeOn(this.#best.machine, moves.length > 0 ? "improve" : "place", moves.reverse());
  }

  /** Closes the gap to the aim with the largest jobs that do not overshoot, trying the least that does as well. */
  #shift(start: Plan, alternatives: number): void {
    const schedule = this.#schedule;
    for (let plan = start; plan.count < this.#mostMoves && !this.#isCloseEnough(); ) {
      const shortfall = this.#guard.twiceAim - 2n * plan.load2;
      if (shortfall === 0n || (alternatives > 0 && this.#tried > PATIENCE)) return;
      const from = shortfall > 0n ? 1 : 2;
      const gap = abs(shortfall) / 2n;
      const room = this.#budget - plan.moved;
      const last = from === 1 ? plan.left1 : plan.left2;

      let larger = room > gap ? schedule.smallest(from, gap + 1n) : undefined;
      for (let count = 1; larger && larger.size <= room && (!last || comesAfter(larger, last)); count++) {
        const overshot = this.#try(plan, larger);
        if (alternatives > 0) this.#shift(overshot, 0);
        larger = count < alternatives ? schedule.smallest(from, larger.size + 1n) : undefined;
      }

      const ideal = schedule.largest(from, min(gap, room), last);
      if (!ideal || this.#isFutile(ideal.size * BigInt(this.#mostMoves - plan.count), gap)) return;
      let smaller: PlacedJob | undefined = ideal;
      for (let count = 1; smaller && count < alternatives; count++) {
        smaller = schedule.largest(from, smaller.size - 1n, last);
        if (smaller) this.#shift(this.#try(plan, smaller), 0);
      }
      plan = this.#try(plan, ideal);
    }
  }

  #try(before: Plan, move: PlacedJob): Plan {
    const plan = {
      machine: before.machine,
      load2: load2AfterMove(before.load2, move),
      moved: before.moved + move.size,
      count: before.count + 1,
      move,
      before,
      left1: move.machine === 1 ? move : before.left1,
      left2: move.machine === 2 ? move : before.left2,
    };
    this.#tried++;
    this.#consider(plan);
    return plan;
  }

  #consider(plan: Plan): void {
    const cost = this.#costOf(plan.load2, plan.moved, plan.count);
    if (cost > this.#cost) return;
    const distance = abs(this.#guard.twiceAim - 2n * plan.load2);
    if (
      cost === this.#cost &&
      (distance === this.#distance ? plan.moved >= this.#moved : distance > this.#distance)
    ) {
      return;
    }
    if (!this.#guard.isSafe(plan.load2)) return;
    this.#best = plan;
    this.#cost = cost;
    this.#distance = distance;
    this.#moved = plan.moved;
  }

  #costOf(load2: bigint, moved: bigint, count: number): bigint {
    const makespan = max(load2, this.#sum - load2);
    const { allowance, tolerated } = this.#guard;
    if (allowance !== undefined) return max(makespan, allowance);
    if (tolerated === undefined) return makespan * WORTHWHILE.atBest + moved;
    return makespan * WORTHWHILE.withTolerance + moved + (BigInt(count) * this.#sum) / MOVE_FEE;
  }

  #isCloseEnough(): boolean {
    const { allowance, tolerated, twiceAim } = this.#guard;
    const isTolerated = tolerated !== undefined && twiceAim + this.#distance <= 2n * tolerated;
    const isNear = this.#distance * (isTolerated ? NEARLY_EVEN : CLOSE_ENOUGH) <= twiceAim;
    return isNear && (allowance === undefined || this.#cost === allowance);
  }

  /** Whether moves of this total size would neither close the gap nor make a difference worth having. */
  #isFutile(reach: bigint, gap: bigint): boolean {
    return reach < gap && 2n * reach * CLOSE_ENOUGH <= this.#guard.twiceAim;
  }
}

/** In the order of `Schedule.largestFirst`. */
function comesAfter(job: PlacedJob, other: PlacedJob): boolean {
  return job.size === other.size ? job.index > other.index : job.size < other.size;
}
