// The rules that each event's decision must keep.
import { formatAmount, parseAmount, parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, max } from "../../model/fraction.js";
import type { EventRecord, RefusedRecord } from "../log.js";
import type { Books, Job, Machine } from "./books.js";
import { bound, ceiling, FULL, highest, levelOf, makespan } from "./levels.js";

type Event<Type> = EventRecord & { readonly type: Type };

export function enterEvent(books: Books, record: EventRecord): void {
  if (record.number !== books.number + 1) {
    throw new InputError(`this is event ${record.number}, but ${books.number + 1} comes next.`);
  }
  books.number++;
  if (record.type === "job") arrive(books, record as Event<"job">);
  else if (record.type === "adopt") adopt(books, record as Event<"adopt">);
  else if (record.type === "drain") drain(books, record);
  else if (record.type === "rebalance") rebalance(books, record);
  else {
    if (record.type === "addMachine") books.join(record);
    else if (record.type === "resize") resize(books, record);
    else if (record.type === "remove") books.remove(books.job(record.id));
    else books.setPinned(books.job(record.id), record.type === "pin");
    checkCount(record.moves.length, books.maxMoves);
    charge(books, carryOut(books, record));
    checkCeiling(books, record);
  }
}

function arrive(books: Books, record: Event<"job">): void {
  const job = books.enter(record.id, books.scaled(parseAmount(record.size, "size")), record.grade);
  earn(books, job.size);
  // The moves are optional if the job could have gone somewhere without any.
  if (record.moves.length > books.maxMoves && machineWithRoom(books, job)) {
    checkCount(record.moves.length, books.maxMoves);
  }
  const moved = carryOut(books, record);
  give(books, job, books.machine(record.machine));
  charge(books, moved);
  checkCeiling(books, record);
  books.setPinned(job, record.pinned ?? false);
}

function adopt(books: Books, record: Event<"adopt">): void {
  if (record.moves.length > 0) throw new InputError("an adoption moves nothing.");
  const known = books.find(record.id);
  if (known) books.remove(known);
  books.hold(record);
  coverReserve(books);
}

function resize(books: Books, { id, size }: Event<"resize">): void {
  const old = books.job(id);
  const { grade, pinned, machine } = old;
  earn(books, max(0n, books.scaled(parseAmount(size, "size")) - old.size));
  books.remove(old);
  books.hold({ id, size, grade, pinned, machine: (machine as Machine).name });
}

function drain(books: Books, record: Event<"drain">): void {
  const machine = books.machine(record.name);
  books.retire(machine);
  carryOut(books, record);
  if (machine.jobs > 0) throw new InputError(`the moves do not empty ${quote(machine.name)}.`);
  checkCeiling(books, record);
  coverReserve(books);
}

function rebalance(books: Books, record: Event<"rebalance">): void {
  const draining = new Set(record.draining?.map((name) => books.machine(name).name));
  const loads = new Map([...books.machines.values()].map((machine) => [machine.name, { ...machine }]));
  let optional = carryOut(books, record);
  let count = record.moves.length;
  for (const { id, from, to } of record.moves) {
    if (draining.has(to))
      throw new InputError(`job ${quote(id)} is moved to ${quote(to)}, which is draining.`);
    if (!draining.has(from)) continue;
    const { size } = books.job(id);
    (loads.get(from) as Machine).load -= size;
    (loads.get(to) as Machine).load += size;
    optional -= size;
    count--;
  }
  checkCount(count, record.maxMoves ?? Infinity);
  if (record.budget !== undefined && compare(books.amount(optional), parseSum(record.budget, "budget")) > 0) {
    throw new InputError(
      `the optional moves add up to ${books.text(optional)}, over the budget of ${record.budget}.`,
    );
  }
  const without = highest([...loads.values()].map((machine) => levelOf(machine)));
  if (compare(makespan(books), without) > 0) {
    const [from, to] = [without, makespan(books)].map(formatAmount);
    throw new InputError(`the optional moves raise the makespan from ${from} to ${to}.`);
  }
  coverReserve(books);
}

/** A refusal changes nothing, but it has to be justified. */
export function checkRefusal(books: Books, { id, size, grade, reason }: RefusedRecord): void {
  const { scale } = books;
  const job = books.enter(id, books.scaled(parseAmount(size, "size")), grade);
  const refuse = (fault: string): InputError => new InputError(`job ${quote(id)} is refused, but ${fault}.`);
  if (books.weights.sum[grade] > 0n) {
    if (!books.hasCapacities) throw refuse("it has a machine, and no machine has a capacity");
    if (books.guaranteed && compare(ceiling(books), FULL) <= 0)
      throw refuse("the guarantee promises it room");
    const machine = machineWithRoom(books, job);
    if (machine) throw refuse(`${quote(machine.name)} has room for it`);
    if (reason === "full" && compare(bound(books), FULL) <= 0)
      throw refuse("nothing proves that the fleet is full");
  }
  books.remove(job);
  books.rescale(scale);
}

/** One that could take the job with no moves. */
function machineWithRoom(books: Books, { size, grade }: Job): Machine | undefined {
  const limits: Fraction[] = [];
  if (books.hasCapacities) limits.push(FULL);
  if (books.guaranteed) limits.push(ceiling(books));
  return [...books.machines.values()].find(
    (machine) =>
      machine.tier <= grade && limits.every((limit) => compare(levelOf(machine, size), limit) <= 0),
  );
}

/** Makes the moves one at a time, in their order. Returns their size. */
function carryOut(books: Books, record: EventRecord): bigint {
  let moved = 0n;
  for (const { id, from, to } of record.moves) {
    const job = books.job(id);
    const refuse = (fault: string): InputError => new InputError(`job ${quote(id)} is moved ${fault}.`);
    if (!job.machine) throw refuse("before it is placed");
    if (job.namedBy === record) throw refuse("twice by one event");
    if (job.machine.name !== from)
      throw refuse(`from ${quote(from)}, but it is on ${quote(job.machine.name)}`);
    if (from === to) throw refuse("to the machine that it is on");
    if (job.pinned) throw refuse("while it is pinned");
    job.namedBy = record;
    give(books, job, books.machine(to));
    moved += job.size;
  }
  books.moved += moved;
  books.moveCount += record.moves.length;
  return moved;
}

function give(books: Books, job: Job, machine: Machine): void {
  books.put(job, machine);
  if (!books.hasCapacities || machine.load <= machine.weight) return;
  const excess = `${books.text(machine.load)}, over its capacity of ${books.text(machine.weight)}`;
  throw new InputError(`job ${quote(job.id)} takes ${quote(machine.name)} to ${excess}.`);
}

function checkCeiling(books: Books, record: EventRecord): void {
  const receivers = record.moves.map(({ to }) => to);
  if (record.type === "job") receivers.push(record.machine);
  if (!books.guaranteed || receivers.length === 0) return;
  const limit = ceiling(books);
  for (const name of receivers) {
    const level = levelOf(books.machine(name));
    if (compare(level, limit) <= 0) continue;
    const excess = `${formatAmount(level)}, above the ceiling of ${formatAmount(limit)}`;
    throw new InputError(`${quote(name)} is given work that leaves it at level ${excess}.`);
  }
}

function checkCount(count: number, limit: number): void {
  if (count > limit)
    throw new InputError(`the limit on optional moves is ${limit}, but this event makes ${count}.`);
}

function earn(books: Books, size: bigint): void {
  books.added += size;
  books.credit += size * books.migration.numerator;
}

function charge(books: Books, moved: bigint): void {
  const { denominator } = books.migration;
  const spare = books.credit - books.leastCredit;
  if (moved * denominator > spare) {
    const lack = formatAmount(fraction(moved * denominator - spare, books.scale * denominator));
    const kept =
      books.leastCredit > 0n ? `, once the reserve of ${books.text(books.reserve)} is kept back` : "";
    throw new InputError(
      `the moves add up to ${books.text(moved)}, which overdraws the credit by ${lack}${kept}.`,
    );
  }
  books.credit -= moved * denominator;
}

/** After what happens outside the credit. */
function coverReserve(books: Books): void {
  books.credit = max(books.credit, books.leastCredit);
}
