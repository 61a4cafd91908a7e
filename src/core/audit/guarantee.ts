import { formatAmount } from "../../model/amount.js";
import { compare, type Fraction, fraction, max, times } from "../../model/fraction.js";
import { Deadline } from "../optimum/deadline.js";
import { DEFAULT_TIME_LIMIT } from "../optimum/optimum.js";
import { type Partition, partition } from "../optimum/partition.js";
import type { Arrival, Books } from "./books.js";
import { Fault } from "./fault.js";

/** "disproved": the log rightly says that its promise was false, and any guarantee held until then. */
export type GuaranteeVerdict = "held" | "disproved" | "none";

const HALF = fraction(1n, 2n);

/** `complete` is false when a fault cut the log short, so that its final optimum is unknown. */
export function checkGuarantee(books: Books, complete: boolean): GuaranteeVerdict {
  const { arrivals, guarantee, capacity, total, disprovedAfter } = books;
  const deadline = new Deadline(DEFAULT_TIME_LIMIT);
  const promised = disprovedAfter === undefined ? arrivals : arrivals.slice(0, disprovedAfter - 1);

  if (guarantee && capacity) {
    const broken = promised.find((arrival) => exceeds(books, arrival, guarantee, capacity));
    if (broken) throw breach(books, broken, guarantee, `the capacity ${formatAmount(capacity)}`);
  } else if (guarantee && total) {
    if (complete) checkAgainstTotal(books, promised, guarantee, times(total, HALF), deadline);
  } else if (guarantee) {
    checkAfterEveryArrival(books, guarantee, deadline);
  }

  if (disprovedAfter === undefined) return guarantee ? "held" : "none";
  checkDisproof(books, arrivals.slice(0, disprovedAfter), deadline);
  return "disproved";
}

/** The ratio is against half the total, or the optimum of all the promised jobs if that is larger. */
function checkAgainstTotal(
  books: Books,
  arrivals: readonly Arrival[],
  guarantee: Fraction,
  half: Fraction,
  deadline: Deadline,
): void {
  const suspects = arrivals.filter((arrival) => exceeds(books, arrival, guarantee, half));
  if (suspects.length === 0) return;
  const peak = suspects.reduce((worst, arrival) => (arrival.makespan > worst.makespan ? arrival : worst));
  const best = partition(
    arrivals,
    deadline,
    (bound) => !exceeds(books, peak, guarantee, books.amount(bound)),
  );
  for (const arrival of suspects) checkAgainstOptimum(books, arrival, guarantee, best);
}

/** The ratio is against the optimum of the jobs so far. Cheap bounds on it settle nearly every line. */
function checkAfterEveryArrival(books: Books, guarantee: Fraction, deadline: Deadline): void {
  let [sum, restricted, twiceBound] = [0n, 0n, 0n];
  books.arrivals.forEach((arrival, at) => {
    sum += arrival.size;
    if (arrival.grade === 1) restricted += arrival.size;
    twiceBound = max(max(twiceBound, sum), 2n * max(restricted, arrival.size));
    if (!exceeds(books, arrival, guarantee, times(books.amount(twiceBound), HALF))) return;
    const isEnough = (bound: bigint): boolean => !exceeds(books, arrival, guarantee, books.amount(bound));
    const best = partition(books.arrivals.slice(0, at + 1), deadline, isEnough);
    checkAgainstOptimum(books, arrival, guarantee, best);
    twiceBound = 2n * best.lowerBound;
  });
}

function checkAgainstOptimum(books: Books, arrival: Arrival, guarantee: Fraction, best: Partition): void {
  if (!exceeds(books, arrival, guarantee, books.amount(best.lowerBound))) return;
  if (!exceeds(books, arrival, guarantee, books.amount(best.makespan))) throw undecided(arrival);
  throw breach(books, arrival, guarantee, `the ${books.text(best.makespan)} that hindsight reaches`);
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
