import { type Fraction, fraction, toNumber } from "../../model/fraction.js";
import type { SizeOrder } from "../../model/size-order.js";

/** A machine with its load. Amounts are at the ledger's scale, so a level of 1 is a full machine. */
export class Machine {
  load = 0n;
  /** The part of the load that is pinned. */
  pinned = 0n;
  count = 0;
  /** The level, and the weight as the roster rounds it. They steer the search, and decide nothing. */
  level = 0;
  roughWeight = 1;
  /** The nearest number to the weight, which may be infinite where `roughWeight` is not. */
  #divisor = 1;
  /** By grade, the jobs that live here and could usefully move: those of positive size that are not pinned. */
  readonly bySize: (SizeOrder | undefined)[] = [];
  /** The last of the jobs that wait to be put in those orders, or -1. */
  newest = -1;
  /** The jobs that the draft has brought here, and those that live here but that it has taken away. */
  readonly incoming: number[] = [];
  readonly outgoing: number[] = [];
  /** Its place in the roster, or -1 once it is out; and in its band of the roster. */
  position = -1;
  leaf = 0;
  /** Whether it has changed since the roster last looked for the fullest. */
  isUnranked = false;
  isDraining = false;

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
    this.level = rounded + this.#divisor < Infinity ? rounded / this.#divisor : toNumber(this.exactLevel);
  }

  get exactLevel(): Fraction {
    return fraction(this.load, this.weight);
  }

  isWithin(level: Fraction): boolean {
    return this.load * level.denominator <= level.numerator * this.weight;
  }
}

/** Negative if `a` has the lower level. It is exact: rounded levels settle only what is far from a tie. */
export function compareLevels(a: Machine, b: Machine): number {
  const gap = a.level - b.level;
  if (Math.abs(gap) > 1e-12 * a.level + 1e-300) return gap;
  if (a.weight === b.weight) return a.load === b.load ? 0 : a.load < b.load ? -1 : 1;
  return Number(a.load * b.weight - b.load * a.weight);
}
