import { compare, type Fraction, fraction, minus, plus, reduce, toNumber } from "../../model/fraction.js";
import { FULL, ZERO } from "../../model/levels.js";
import type { SizeOrder } from "../../model/size-order.js";
import { COUNT } from "../../rebalance/rules/fields.js";
import type { Uses } from "../job-rules.js";
import { NO_RULES } from "../machine-rules.js";

/** A machine with its load. Amounts are at the ledger's scale, so a level of 1 is a full machine. */
export class Machine {
  load = 0n;
  count = 0;
  /** The level, and the weight as the roster rounds it. They steer the search, and decide nothing. */
  level = 0;
  roughWeight = 1;
  /** The nearest number to the weight, which may be infinite where `roughWeight` is not. */
  #divisor = 1;
  /** The nearest number to the load. */
  #dividend = 0;
  /** By grade, the jobs that live here and could usefully move: those of positive size that are not pinned. */
  readonly bySize: (SizeOrder | undefined)[] = [];
  /** The last of the jobs that wait to be put in those orders, or -1. */
  newest = -1;
  /** The jobs that the draft has brought here. */
  readonly incoming: number[] = [];
  /** Its place in the roster, or -1 once it is out; and in its band of the roster. */
  position = -1;
  leaf = 0;
  /** Whether it has changed since the roster last looked for the fullest. */
  isUnranked = false;
  isDraining = false;
  rules = NO_RULES;
  /** The jobs here that use a further resource, and how much of each they use. */
  users: Set<number> | undefined;
  #used: Map<string, Fraction> | undefined;

  constructor(
    readonly name: string,
    readonly tier: number,
    public weight: bigint,
    /** How the ledger's columns refer to it. */
    readonly slot: number,
  ) {
    this.setWeight(weight);
  }

  setWeight(weight: bigint): void {
    this.weight = weight;
    this.#divisor = Number(weight);
  }

  setLoad(load: bigint): void {
    this.load = load;
    const rounded = Number(load);
    this.#dividend = rounded;
    this.level = rounded + this.#divisor < Infinity ? rounded / this.#divisor : toNumber(this.exactLevel);
  }

  /** Negative if this has the lower level. It is exact: rounded levels settle only what is far from a tie. */
  compareLevel(other: Machine): number {
    const gap = this.level - other.level;
    if (Math.abs(gap) > 1e-12 * this.level + 1e-300) return gap;
    // Ties are common with small whole sizes, which numbers hold exactly.
    if (this.#divisor === other.#divisor && this.#divisor + this.#dividend + other.#dividend < 2 ** 53)
      return this.#dividend - other.#dividend;
    if (this.weight === other.weight) return this.load === other.load ? 0 : this.load < other.load ? -1 : 1;
    return Number(this.load * other.weight - other.load * this.weight);
  }

  get exactLevel(): Fraction {
    return fraction(this.load, this.weight);
  }

  /** With this much more load. */
  isWithin(level: Fraction, more?: bigint): boolean {
    return (
      (more === undefined ? this.load : this.load + more) * level.denominator <= level.numerator * this.weight
    );
  }

  get zone(): string | undefined {
    return this.rules.zone;
  }

  get labels(): ReadonlySet<string> {
    return this.rules.labels;
  }

  used(resource: string): Fraction {
    return resource === COUNT ? fraction(BigInt(this.count)) : (this.#used?.get(resource) ?? ZERO);
  }

  /** A job that uses further resources comes, or with -1 goes. */
  use(job: number, uses: Uses, change: 1 | -1): void {
    this.users ??= new Set();
    this.#used ??= new Map();
    if (change > 0) this.users.add(job);
    else this.users.delete(job);
    for (const [resource, amount] of uses)
      this.#used.set(resource, reduce((change > 0 ? plus : minus)(this.used(resource), amount)));
  }

  /** Whether it is over its limit in a further resource, or would be with this much more. */
  isOver(resource: string, more = ZERO): boolean {
    const limit = this.rules.limits.get(resource);
    return limit !== undefined && compare(plus(this.used(resource), more), limit) > 0;
  }

  /** A further resource in which it is over its limit. */
  get exceeded(): string | undefined {
    for (const resource of this.rules.limits.keys()) if (this.isOver(resource)) return resource;
    return undefined;
  }

  /** A further resource of which it has too little for one more job. One that the job does not use cannot bar it. */
  lacking(uses: Uses): string | undefined {
    if (this.rules.limits.size === 0) return undefined;
    for (const [resource, amount] of uses)
      if (amount.numerator > 0n && this.isOver(resource, amount)) return resource;
    return this.isOver(COUNT, FULL) ? COUNT : undefined;
  }
}
