// The paper's lower bounds as decision trees, for a capacity of 1 or a total of 2. The adversary walks a tree
// and the drawing prints it, so the two cannot differ. The jobs on any path are named J1, J2 and so on.
import { formatAmount } from "../../model/amount.js";
import { type Fraction, fraction, minus, over, plus, times } from "../../model/fraction.js";
import type { Grade, Machine } from "../../pair/job.js";

export type Tree = Offer | Ending;

export interface Offer {
  readonly size: Fraction;
  readonly grade: Grade;
  readonly why: string;
  /** Between them they cover every legal reply. */
  readonly branches: readonly Branch[];
}

export interface Branch {
  readonly label: string;
  /** Asked of where J1 and J2 are after the reply's moves. */
  holds(first: Machine | undefined, second: Machine | undefined): boolean;
  readonly next: Tree;
}

export interface Ending {
  /** The least makespan that any policy has here. */
  readonly makespan: Fraction;
  readonly why: string;
  /** The jobs that an optimal placement gives to machine 2. */
  readonly onSecond: readonly string[];
  readonly sandGrade: Grade;
}

const ONE = fraction(1n);
const TWO = fraction(2n);

function offer(size: Fraction, grade: Grade, why: string, ...branches: Branch[]): Offer {
  return { size, grade, why, branches };
}

function when(label: string, holds: Branch["holds"], next: Tree): Branch {
  return { label, holds, next };
}

function anyReply(next: Tree): Branch {
  return when("any reply", () => true, next);
}

function ending(makespan: Fraction, why: string, onSecond: string[], sandGrade: Grade = 2): Ending {
  return { makespan, why, onSecond, sandGrade };
}

function sharing(makespan: Fraction, ...onSecond: string[]): Branch {
  const why = `J1 and J2 share a machine, which holds at least ${formatAmount(makespan)}.`;
  return when("J1 and J2 together", (first, second) => first === second, ending(makespan, why, onSecond));
}

/** Sections 5.3 and 6. The first job is 2 − ratio: at least 1/2, and more than M, so that nothing moves it. */
export function pinnedJob(ratio: Fraction): Offer {
  const size = minus(TWO, ratio);
  const fill = offer(
    ONE,
    1,
    "J1 is on machine 1, so a restricted job as large as the capacity joins it.",
    anyReply(ending(plus(ONE, size), "J1 was too large to move out of the way of J2.", ["J1"])),
  );
  const topUp = offer(
    minus(ONE, size),
    1,
    "J2 is on machine 1, so a restricted job joins it, too small to move anything.",
    anyReply(ending(ratio, "J2 and J3 share machine 1, where J1 and J3 would have fitted.", ["J2"])),
  );
  const whole = offer(
    ONE,
    2,
    "J1 is on machine 2, so the next job needs a machine to itself, and cannot move J1.",
    sharing(plus(ONE, size), "J2"),
    when("J2 on machine 1", (first, second) => first !== second, topUp),
  );
  return offer(
    size,
    2,
    "The first job is too large for any later job to move.",
    when("J1 on machine 1", (first) => first === 1, fill),
    when("J1 on machine 2", (first) => first === 2, whole),
  );
}

/**
 * Section 3.2, with γ = ratio − 1. No later job can move both large jobs, but two in a row could swap them,
 * so the adversary looks again after every job and stops while they are together.
 */
export function twoLargeJobs(ratio: Fraction): Offer {
  const gamma = minus(ratio, ONE);
  const twice = times(TWO, gamma);
  const [larger, smaller] = [minus(ONE, gamma), minus(ONE, twice)];
  const both = plus(larger, smaller);
  const stillApart = (next: Tree): Branch => when("still apart", (first, second) => first !== second, next);

  const restricted = offer(
    twice,
    1,
    "The larger job is on machine 1, so a restricted job arrives that fits only beside the smaller.",
    sharing(both, "J1"),
    stillApart(ending(ratio, "J1 and J3 share machine 1, and J3 could not pay for a swap.", ["J1"])),
  );
  const last = offer(
    gamma,
    1,
    "A restricted job arrives that fits only beside J1, which is on machine 2.",
    sharing(both, "J2", "J3"),
    stillApart(
      ending(ratio, "J3 is beside J1, or beside J2 and J4, and fits in neither place.", ["J2", "J3"]),
    ),
  );
  const ordinary = offer(
    twice,
    2,
    "The smaller job is on machine 1, so an ordinary job arrives that fits only beside it.",
    sharing(both, "J1"),
    stillApart(last),
  );
  const second = offer(
    smaller,
    2,
    "A second large job, smaller than the first. No later job can move both at once.",
    sharing(both, "J1"),
    when("J1 on machine 1, J2 on machine 2", (first, second) => first === 1 && second === 2, restricted),
    when("J1 on machine 2, J2 on machine 1", (first, second) => first === 2 && second === 1, ordinary),
  );
  return offer(larger, 2, "A large job, which may go anywhere.", anyReply(second));
}

/** Section 6.1, for a known total, with θ = ratio / 2. */
export function twoEqualJobs(ratio: Fraction): Offer {
  const theta = over(ratio, TWO);
  const apart = "Machine 1 holds a large job and all the sand, where the sand alone would have done.";
  const second = offer(
    theta,
    2,
    "A second job like the first. Only sand will follow, so this is the last chance to move either.",
    when(
      "both on machine 2",
      (first, second) => first === 2 && second === 2,
      ending(ratio, "J1 and J2 share machine 2, where one each would have left the loads even.", ["J1"]),
    ),
    when(
      "one or both on machine 1",
      (first, second) => first === 1 || second === 1,
      ending(minus(TWO, theta), apart, ["J1", "J2"], 1),
    ),
  );
  return offer(theta, 2, "A job of a little over a quarter of the total.", anyReply(second));
}
