import { formatAmount, parseSum } from "../model/amount.js";
import { quote } from "../model/errors.js";
import { compare, type Fraction, floorTimes, fraction, max, times } from "../model/fraction.js";
import type { Ledger } from "./ledger.js";
import type { Disproof, DisproofKind, StartRecord } from "./log.js";
import type { ExactJob } from "./schedule.js";

function disproof(
  kind: DisproofKind,
  job: ExactJob,
  amount: bigint,
  limit: Fraction,
  ledger: Ledger,
): Disproof {
  const inUserUnits = (scaled: Fraction): string => formatAmount(times(scaled, fraction(1n, ledger.scale)));
  return Object.freeze({
    kind,
    id: job.id,
    amount: inUserUnits(fraction(amount)),
    limit: inUserUnits(limit),
  });
}

/** What the arrival disproves by its size alone, before it is placed. */
export function disproofBySize(ledger: Ledger, job: ExactJob): Disproof | undefined {
  const { capacity, total } = ledger;
  if (capacity !== undefined) {
    // The usual case, in one addition: with the job on machine 1, this very schedule keeps the promise.
    if (ledger.load(2) <= capacity && ledger.load(1) + job.size <= capacity) return undefined;
    if (job.size > capacity) return disproof("job", job, job.size, fraction(capacity), ledger);
    if (job.grade === 1 && ledger.restrictedLoad + job.size > capacity) {
      return disproof("restricted", job, ledger.restrictedLoad + job.size, fraction(capacity), ledger);
    }
  }
  const room = capacity === undefined ? total : 2n * capacity;
  if (room === undefined) return undefined;
  const sum = ledger.load(1) + ledger.load(2) + job.size;
  return sum > room ? disproof("sum", job, sum, fraction(room), ledger) : undefined;
}

/** A proved guarantee can fail only if the capacity was too small. Asked once the arrival is placed. */
export function disproofByMakespan(ledger: Ledger, job: ExactJob, guarantee: Fraction): Disproof | undefined {
  const { capacity } = ledger;
  const makespan = max(ledger.load(1), ledger.load(2));
  if (capacity === undefined || makespan <= capacity || makespan <= floorTimes(guarantee, capacity))
    return undefined;
  return disproof("makespan", job, makespan, times(guarantee, fraction(capacity)), ledger);
}

/** Hindsight can disprove a capacity where no arrival did: by a lower bound on the optimum that is above it. */
export function isCapacityBelow(lowerBound: string, { capacity }: StartRecord): boolean {
  if (capacity === undefined) return false;
  return compare(parseSum(capacity, "capacity"), parseSum(lowerBound, "optimum")) < 0;
}

/** A sentence for people. `show` may dress each exact amount in a unit. */
export function describeDisproof(
  { kind, id, amount, limit }: Disproof,
  start: StartRecord,
  show: (amount: string) => string = String,
): string {
  const [job, reached, allowed] = [`job ${quote(id)}`, show(amount), show(limit)];
  if (start.total !== undefined) {
    return `The total is disproved: with ${job} the sizes add up to ${reached}, more than ${allowed}.`;
  }
  const evidence = {
    job: `${job} has size ${reached}, more than ${allowed}`,
    restricted: `with ${job} the restricted jobs add up to ${reached}, more than ${allowed}`,
    sum: `with ${job} the sizes add up to ${reached}, more than the ${allowed} that two machines hold`,
    makespan: `with ${job} the makespan is ${reached}, and it stays within ${allowed} whenever the jobs fit`,
  };
  return `The capacity is disproved: ${evidence[kind]}.`;
}
