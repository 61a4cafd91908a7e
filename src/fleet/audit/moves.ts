// What each move has to keep, and what an event's moves have to keep together.
import { formatAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, max, plus } from "../../model/fraction.js";
import type { FleetChange } from "../job.js";
import type { Books } from "./books.js";
import type { Job, Machine } from "./entries.js";
import { ceiling, levelOf } from "./levels.js";
import { demandOf, isOver, usedOn } from "./rules.js";

export interface Made {
  readonly job: Job;
  readonly from: Machine;
  readonly to: Machine;
  /** It does not mend a rule that the job breaks, nor take it off a machine that is draining. */
  readonly isOptional: boolean;
}

/** Makes an event's moves, or some of them, one at a time in their order. */
export function carryOut(books: Books, record: FleetChange, moves = record.moves): Made[] {
  return moves.map(({ id, from, to }) => {
    const job = books.job(id);
    const { machine } = job;
    const refuse = (fault: string): InputError => new InputError(`job ${quote(id)} is moved ${fault}.`);
    if (!machine) throw refuse("before it is placed");
    if (job.namedBy === record) throw refuse("twice by one event");
    if (machine.name !== from) throw refuse(`from ${quote(from)}, but it is on ${quote(machine.name)}`);
    if (from === to) throw refuse("to the machine that it is on");
    if (job.pinned) throw refuse("while it is pinned");
    const receiver = books.machine(to);
    if (receiver.isDraining) throw refuse(`to ${quote(to)}, which is draining`);
    const isOptional = !books.rules.isRequired(job, receiver);
    job.namedBy = record;
    give(books, job, receiver, isOptional);
    books.moved += job.size;
    books.moveCount++;
    return { job, from: machine, to: receiver, isOptional };
  });
}

export function give(books: Books, job: Job, machine: Machine, isOptional = false): void {
  const isChecked = books.rules.areUsed && machine.tier <= job.grade;
  const objection = isChecked && books.rules.objection(job, machine, !isOptional);
  if (objection)
    throw new InputError(`job ${quote(job.id)} is given to ${quote(machine.name)}, which ${objection}.`);
  books.put(job, machine);
  if (!books.hasCapacities || machine.load <= machine.weight) return;
  const excess = `${books.text(machine.load)}, over its capacity of ${books.text(machine.weight)}`;
  throw new InputError(`job ${quote(job.id)} takes ${quote(machine.name)} to ${excess}.`);
}

/** As `carryOut`, where each wave has to be safe in whatever order its moves end. */
export function carryOutWaves(books: Books, record: FleetChange, atOnce: number): Made[] {
  const waves = new Map<number, FleetChange["moves"][number][]>();
  let last = 1;
  for (const move of record.moves) {
    if (!(move.wave && move.wave >= last))
      throw new InputError(`the move of job ${quote(move.id)} is not in the order of the waves.`);
    last = move.wave;
    if (!waves.get(last)?.push(move)) waves.set(last, [move]);
  }
  return [...waves].flatMap(([wave, moves]) => {
    const refuse = (fault: string): InputError => new InputError(`in wave ${wave}, ${fault}.`);
    const counts = new Map<string, number>();
    const taken = new Map<string, Fraction>();
    function count(what: string, most: number): void {
      counts.set(what, (counts.get(what) ?? 0) + 1);
      if ((counts.get(what) as number) > most) throw refuse(`too many ${what}`);
    }
    function take(key: readonly string[], before: Fraction, amount: Fraction): Fraction {
      const after = plus(taken.get(JSON.stringify(key)) ?? before, amount);
      taken.set(JSON.stringify(key), after);
      return after;
    }
    for (const { id, from, to } of moves) {
      const [job, machine] = [books.job(id), books.machine(to)];
      count(`jobs leave ${JSON.stringify(from)}`, atOnce);
      count(`jobs arrive at ${JSON.stringify(to)}`, atOnce);
      if (job.stated?.apart) count(`copies of ${JSON.stringify(job.stated.apart)} move`, 1);
      const isFull = take([to], fraction(machine.load), fraction(job.size)).numerator > machine.weight;
      const isOverLimit = ([resource, amount]: [string, Fraction]): boolean =>
        amount.numerator > 0n &&
        isOver(machine, resource, take([to, resource], usedOn(machine, resource), amount));
      if ((books.hasCapacities && isFull) || (books.rules.areUsed && demandOf(job).some(isOverLimit)))
        throw refuse(`job ${quote(id)} counts on room that ${quote(to)} has only once the wave has ended`);
    }
    return carryOut(books, record, moves);
  });
}

export const optionalOf = (made: readonly Made[]): Made[] => made.filter(({ isOptional }) => isOptional);
export const sizeOf = (made: readonly Made[]): bigint => made.reduce((sum, { job }) => sum + job.size, 0n);

export function checkCeiling(books: Books, receivers: readonly Machine[]): void {
  if (!books.keepsReserve || receivers.length === 0) return;
  const limit = ceiling(books);
  for (const machine of receivers) {
    const level = levelOf(machine);
    if (compare(level, limit) <= 0) continue;
    const excess = `${formatAmount(level)}, above the ceiling of ${formatAmount(limit)}`;
    throw new InputError(`${quote(machine.name)} is given work that leaves it at level ${excess}.`);
  }
}

export function checkCount(count: number, limit: number): void {
  if (count > limit)
    throw new InputError(`the limit on optional moves is ${limit}, but this event makes ${count}.`);
}

export function earn(books: Books, size: bigint): void {
  books.added += size;
  books.credit += size * books.migration.numerator;
}

/** Pays for the optional moves. The others are outside the credit. */
export function charge(books: Books, made: readonly Made[]): void {
  const { denominator } = books.migration;
  const optional = optionalOf(made);
  const moved = sizeOf(optional);
  const spare = books.credit - books.leastCredit;
  if (optional.length > 0 && moved * denominator > spare) {
    const lack = formatAmount(fraction(moved * denominator - spare, books.scale * denominator));
    const kept =
      books.leastCredit > 0n ? `, once the reserve of ${books.text(books.reserve)} is kept back` : "";
    throw new InputError(
      `the moves add up to ${books.text(moved)}, which overdraws the credit by ${lack}${kept}.`,
    );
  }
  books.credit -= moved * denominator;
  if (optional.length < made.length) coverReserve(books);
}

/** After what happens outside the credit. */
export function coverReserve(books: Books): void {
  books.credit = max(books.credit, books.leastCredit);
}
