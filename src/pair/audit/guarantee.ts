import { formatAmount } from "../../model/amount.js";
import { compare, type Fraction, fraction, max, times } from "../../model/fraction.js";
import { DEFAULT_TIME_LIMIT, Deadline } from "../../partition/deadline.js";
import { partition } from "../../partition/partition.js";
import type { Arrival, Books } from "./books.js";
import { Fault } from "./fault.js";

/** "disproved": the log rightly says that its promise was false, and any guarantee held until then. */
export type GuaranteeVerdict = "held" | "disproved" | "none";

const HALF = fraction(1n, 2n);

export function checkGuarantee(books: Books): GuaranteeVerdict {
  const { arrivals, guarantee, capacity, disprovedAfter } = books;
  const deadline = new Deadline(DEFAULT_TIME_LIMIT);
  const promised = disprovedAfter === undefined ? arrivals : arrivals.slice(0, disprovedAfter - 1);

  if (guarantee && capacity) {
    const broken = promised.find((arrival) => exceeds(books, arrival, guarantee, capacity));
    if (broken) throw breach(books, broken, guarantee, `the capacity ${formatAmount(capacity)}`);
  } else if (guarantee) {
    checkAgainstOptimum(books, promised, guarantee, deadline);
  }

  if (disprovedAfter === undefined) return guarantee ? "held" : "none";
  checkDisproof(books, arrivals.slice(0, disprovedAfter), deadline);
  return "disproved";
}

/**
 * The ratio is against the optimum of the jobs so far, or half the total if that is larger. Cheap bounds on the
 * optimum settle nearly every line.
 */
function checkAgainstOptimum(
  books: Books,
  arrivals: readonly Arrival[],
  guarantee: Fraction,
  deadline: Deadline,
): void {
  const half = books.total && times(books.total, HALF);
  let [sum, restricted, twiceBound] = [0n, 0n, 0n];
  arrivals.forEach((arrival, at) => {
    sum += arrival.size;
    if (arrival.grade === 1) restricted += arrival.size;
    twiceBound = max(max(twiceBound, sum), 2n * max(restricted, arrival.size));
    if (half && !exceeds(books, arrival, guarantee, half)) return;
    if (!exceeds(books, arrival, guarantee, times(books.amount(twiceBound), HALF))) return;

    const isEnough = (bound: bigint): boolean => !exceeds(books, arrival, guarantee, books.amount(bound));
    const best = partition(arrivals.slice(0, at + 1), deadline, isEnough);
    twiceBound = 2n * best.lowerBound;
    if (isEnough(best.lowerBound)) return;
    if (isEnough(best.makespan)) throw undecided(arrival);
    throw breach(books, arrival, guarantee, `the ${books.text(best.makespan)} that hindsight reaches`);
  });
}

/** A log cannot escape its guarantee by calling a true promise false. */
function checkDisproof(books: Books, arrivals: readonly Arrival[], deadline: Deadline): void {
  const { capacity, total } = books;
  const last = arrivals[arrivals.length - 1];
  if (capacity) {
    const overflows = (load: bigint): boolean => compare(books.amount(load), capacity) > 0;
    const best = partition(arrivals, deadline, overflows);
    if (overflows(best.lowerBound)) return;
    if (overflows(best.makespan)) throw undecided(last);
  } else if (total) {
    const sum = arrivals.reduce((sum, { size }) => sum + size, 0n);
    if (compare(books.amount(sum), total) > 0) return;
  }
  throw new Fault(last.line, "the log calls its promise disproved, but the jobs so far keep it.");
}

function exceeds(books: Books, arrival: Arrival, guarantee: Fraction, reference: Fraction): boolean {
  return compare(books.amount(arrival.makespan), times(guarantee, reference)) > 0;
}

function breach(books: Books, { line, makespan }: Arrival, guarantee: Fraction, reference: string): Fault {
  const claim = `the guarantee of ${formatAmount(guarantee)} times ${reference}`;
  return new Fault(line, `the makespan ${books.text(makespan)} breaks ${claim}.`);
}

function undecided({ line }: Arrival): Fault {
  return new Fault(line, `this line turns on an optimum that ${DEFAULT_TIME_LIMIT} seconds did not settle.`);
}
