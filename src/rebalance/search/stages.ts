// What to aim at. First every resource is to be within its tolerance of its bound. If some machines hold a resource
// up, they are then set aside, and the others are levelled among themselves.
import { type Fraction, floorTimes, fraction, max, min, times, toNumber } from "../../model/fraction.js";
import { higher, widened, ZERO } from "../../model/levels.js";
import type { Bound } from "../bounds/crowding.js";
import { lowerBound, sharing } from "../bounds/lower-bound.js";
import { loadsOf } from "../problem/resources.js";
import { COUNT } from "../rules/fields.js";
import { fillAround } from "./giants.js";
import type { Aim } from "./lower.js";
import type { Plan } from "./plan.js";

/** Where a target is out of reach, taking one unit off a machine is worth moving this many. */
const WORTH = 8;
/** A machine that is over its capacity is relieved at almost any cost. */
const WORTH_OF_CAPACITY = 100;

/** A top of no more machines than this can be stuck. */
const FEW_MACHINES = 8;

export class Stages implements Aim {
  readonly targets: Float64Array;
  readonly ideals: Float64Array;
  readonly ceilings: Float64Array;
  readonly worth: number;
  readonly perMachine = 0;
  /** By resource: its bound over all the machines, if it is levelled. */
  readonly bounds: readonly (Bound | undefined)[];
  /** By resource: the machines that are still being levelled, and their bound. */
  readonly #open: ({ machines: number[]; bound: Bound } | undefined)[];
  #isFirst = true;

  constructor(readonly plan: Plan) {
    const { problem, loads } = plan;
    // A drained machine, or one with no share of a resource, has no level in it.
    this.targets = loads.map((_, cell) => this.#room(cell));
    this.ceilings = this.targets.slice();
    this.ideals = loads.map(() => Infinity);
    this.#open = problem.resources.map((resource, at) => {
      if (!resource.isLevelled) return undefined;
      const machines = sharing(problem, resource);
      const bound = lowerBound(plan, resource, machines);
      this.#aim(at, machines, (machine) => times(bound.level, fraction(resource.weights[machine])));
      return { machines, bound };
    });
    this.bounds = this.#open.map((open) => open?.bound);
    // One move relieves several resources at once.
    this.worth = Math.max(2, WORTH / this.bounds.filter(Boolean).length);
  }

  /** Only to bring the machines within their limits, if some are not. */
  withinLimits(): Aim | undefined {
    const { grid, problem } = this.plan;
    const [targets, ceilings] = [this.ceilings.slice(), this.ceilings.slice()];
    let isOver = false;
    for (const [at, { isLimited, weights }] of problem.resources.entries()) {
      const loads = isLimited ? this.#exactLoads(at) : [];
      const over = problem.machines.filter(
        ({ index, isDraining }) => !isDraining && loads[index] > weights[index],
      );
      // On a machine that has none of it, a resource stands higher than at any level elsewhere.
      if (over.some(({ index }) => weights[index] === 0n)) {
        for (let cell = at; cell < targets.length; cell += grid.width)
          targets[cell] = ceilings[cell] = this.#room(cell);
      }
      for (const cell of over.map(({ index }) => index * grid.width + at)) {
        targets[cell] = Math.max(0, Math.min(grid.capacities[cell], this.plan.loads[cell] - 1));
      }
      isOver ||= over.length > 0;
    }
    const ideals = grid.capacities.map((capacity) => capacity || Infinity);
    const worth = WORTH_OF_CAPACITY;
    return isOver ? { targets, ideals, ceilings, worth, perMachine: worth / 4 } : undefined;
  }

  /** What is still over a limit has had its search. */
  giveUpOnOverfull(): void {
    const { loads, grid } = this.plan;
    for (const [cell, load] of loads.entries())
      if (load > grid.capacities[cell]) this.targets[cell] = this.ceilings[cell];
  }

  /** Goes on to the machines that are left. `blocked` has the resources that stopped short. False if none are left. */
  next(blocked: readonly boolean[]): boolean {
    const { loads, grid, problem } = this.plan;
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    const wasBeyond = loads.map((load, cell) => Number(load > this.targets[cell]));
    const isBlamed = problem.resources.some((_, at) => blocked[at] && this.#open[at]);
    for (let cell = 0; cell < loads.length; cell++) {
      this.targets[cell] = this.ceilings[cell] = Math.max(this.targets[cell], loads[cell]);
    }
    for (const [at, open] of this.#open.entries()) {
      if (!open) continue;
      const { machines, bound } = open;
      const cellOf = (machine: number): number => machine * grid.width + at;
      const beyond = machines.filter((machine) => wasBeyond[cellOf(machine)]);
      const isHeldByAnother = beyond.length > 0 && isBlamed && !blocked[at];
      const aside = new Set([...(isHeldByAnother ? [] : beyond), ...(bound.crowded ?? [])]);
      const left = machines.filter((machine) => !aside.has(machine));
      const hasMore = isFirst && (this.#hasStuckTop(at, machines, bound) || this.#isWhole(at));
      if (!(isHeldByAnother || bound.crowded || hasMore) || left.length < 2) {
        this.#open[at] = undefined;
        continue;
      }
      for (const machine of aside)
        this.targets[cellOf(machine)] = this.ceilings[cellOf(machine)] = loads[cellOf(machine)];
      this.#open[at] = { machines: left, bound: this.#aimAmong(at, left) };
    }
    return this.#open.some(Boolean);
  }

  /** A machine with pins or a giant job aims at those alone, and the others share what is left. */
  #aimAmong(at: number, machines: readonly number[]): Bound {
    const { plan } = this;
    const resource = plan.problem.resources[at];
    const { weights } = resource;
    const loads = this.#exactLoads(at);
    const { floors, rest, level: shared } = fillAround(plan, resource, machines, loads);
    const bound = lowerBound(plan, resource, rest);
    const level = higher(bound.level, shared);
    this.#aim(at, machines, (machine) =>
      higher(times(level, fraction(weights[machine])), fraction(floors[machine])),
    );
    if (this.#isWhole(at) && !bound.crowded && rest.length === machines.length)
      this.#apportion(at, machines, loads);
    return bound;
  }

  /** Where many machines stand above the bound, it is they that make the top, and not one giant job. */
  #hasStuckTop(at: number, machines: readonly number[], bound: Bound): boolean {
    const { loads, grid, problem } = this.plan;
    const above = machines.filter(
      (machine) => loads[machine * grid.width + at] > this.ideals[machine * grid.width + at],
    );
    return bound.cause !== undefined && (problem.isPlain || above.length <= FEW_MACHINES);
  }

  #isWhole(at: number): boolean {
    const { name, tolerance } = this.plan.problem.resources[at];
    return name === COUNT && tolerance.numerator === 0n;
  }

  /** A ceiling alone would let 7, 7, 7, 4 pass. So each machine gets its share rounded down, and the fullest one more. */
  #apportion(at: number, machines: readonly number[], loads: readonly bigint[]): void {
    const { grid, problem } = this.plan;
    const { weights, scale } = problem.resources[at];
    const sum = (amounts: readonly bigint[]): bigint =>
      machines.reduce((sum, machine) => sum + amounts[machine], 0n);
    const level = fraction(sum(loads), sum(weights));
    const shares = weights.map((weight) => (floorTimes(level, weight) / scale) * scale);
    let spare = sum(loads) - sum(shares);
    const extra = (machine: number): bigint => loads[machine] - shares[machine];
    for (const machine of machines.toSorted((a, b) => Number(extra(b) - extra(a)))) {
      const cell = machine * grid.width + at;
      const isRoundedUp = spare > 0n && grid.down(at, shares[machine] + scale) <= this.targets[cell];
      if (isRoundedUp) spare -= scale;
      this.targets[cell] = Math.min(
        this.targets[cell],
        grid.down(at, shares[machine] + (isRoundedUp ? scale : 0n)),
      );
    }
  }

  /** `idealOf` gives a machine's load at the bound. No machine may pass the level of the fullest. */
  #aim(at: number, machines: readonly number[], idealOf: (machine: number) => Fraction): void {
    const { grid, problem } = this.plan;
    const { weights, tolerance } = problem.resources[at];
    const loads = this.#exactLoads(at);
    const top = machines.reduce(
      (top, machine) => higher(top, fraction(loads[machine], weights[machine])),
      ZERO,
    );
    for (const machine of machines) {
      const cell = machine * grid.width + at;
      // Rounding must not put a machine in excess that is not.
      const onGrid = (limit: bigint): number =>
        Math.min(
          this.ceilings[cell],
          Math.max(grid.down(at, limit), loads[machine] <= limit ? this.plan.loads[cell] : 0),
        );
      const ideal = idealOf(machine);
      const [loose, level] = [floorTimes(widened(ideal, tolerance), 1n), floorTimes(top, weights[machine])];
      // Only for the sake of another resource may the fullest machine get fuller, within its tolerance.
      const target = grid.width > 1 ? loose : min(loose, level);
      this.ideals[cell] = toNumber(times(ideal, fraction(1n, 1n << grid.shifts[at]))) || Infinity;
      this.targets[cell] = onGrid(target);
      this.ceilings[cell] = onGrid(max(target, level));
    }
  }

  #exactLoads(at: number): bigint[] {
    const { loads, grid, problem, ends } = this.plan;
    if (grid.shifts[at] > 0n) return loadsOf(problem.resources[at], ends);
    return problem.machines.map(({ index }) => BigInt(loads[index * grid.width + at]));
  }

  #room(cell: number): number {
    const { grid, loads, problem } = this.plan;
    const { isDraining } = problem.machines[Math.floor(cell / grid.width)];
    return isDraining ? loads[cell] : Math.max(grid.capacities[cell], loads[cell]);
  }
}
