// What an arrival is promised, and what justifies a refusal.
import { formatAmount, parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction, plus, reduce } from "../../model/fraction.js";
import type { FleetChange } from "../job.js";
import type { LoggedJob, RefusedJob, RefusedRecord } from "../log.js";
import type { Books } from "./books.js";
import type { Job, Machine } from "./entries.js";
import { ceiling, FULL, levelOf, lowerBound } from "./levels.js";
import { carryOut, charge, checkCeiling, checkCount, earn, give, optionalOf } from "./moves.js";
import { demandOf, isOver, mayUse, statedBy, usedOn } from "./rules.js";

export function arrive(books: Books, record: FleetChange, arrivals: readonly LoggedJob[]): void {
  const { rules } = books;
  if (arrivals.length === 0) throw new InputError("no job arrives.");
  const jobs = enter(books, arrivals);
  const machines = arrivals.map(({ machine }) => books.machine(machine));
  const isBound = rules.bind;
  const [alone] = jobs.length === 1 ? jobs : [];
  for (const { size } of jobs) earn(books, size);
  const mayBeHigh = (job: Job): boolean =>
    record.moves.length > 0 || compare(levelOf(machines[0], job.size), ceiling(books)) > 0;
  const isAsked = alone && (isBound ? mayBeHigh(alone) : record.moves.length > books.maxMoves);
  const direct = isAsked ? machinesWithRoom(books, alone).map((to) => levelOf(to, alone.size)) : [];

  for (const job of jobs) rules.count(job, -1);
  const made = carryOut(books, record);
  for (const job of jobs) rules.count(job, 1);
  for (const [at, job] of jobs.entries()) give(books, job, machines[at]);

  // The limit is not for moves without which there was no room.
  const optional = optionalOf(made);
  if (alone ? direct.length > 0 : record.reason === "improve") checkCount(optional.length, books.maxMoves);
  charge(books, made);
  checkCeiling(books, [...optional.map(({ to }) => to), ...(isBound ? [] : machines)]);
  const level = levelOf(machines[0]);
  const lower = direct.find((other) => compare(other, level) < 0);
  if (isBound && lower && books.keepsReserve && compare(level, ceiling(books)) > 0) {
    const [is, could] = [level, lower].map(formatAmount);
    throw new InputError(
      `job ${quote(jobs[0].id)} leaves ${quote(machines[0].name)} at level ${is}, above the ceiling, though it could have left a machine at ${could}.`,
    );
  }
  for (const [at, job] of jobs.entries()) books.setPinned(job, Boolean(arrivals[at].pinned));
}

function enter(books: Books, arrivals: readonly RefusedJob[]): Job[] {
  return arrivals.map((arrival) => {
    const { id, size, grade } = arrival;
    const job = books.enter(id, books.scaled(parseAmount(size, "size")), grade, statedBy(grade, arrival));
    books.rules.checkAsked(job);
    return job;
  });
}

/** A refusal changes nothing, but it has to be justified. */
export function checkRefusal(books: Books, record: RefusedRecord): void {
  const { scale, rules } = books;
  const { areUsed } = rules;
  const jobs = enter(books, record.jobs ?? [record]);
  rules.areUsed ||= record.causes !== undefined || record.jobs !== undefined;
  const job = jobs.find(({ id }) => id === record.id);
  const refuse = (fault: string): InputError =>
    new InputError(`job ${quote(record.id)} is refused, but ${fault}.`);
  if (!job) throw refuse("it is not among the jobs");
  if (books.weights.sum[job.grade] > 0n) {
    if (!rules.bind && !books.hasCapacities) throw refuse("it has a machine, and no machine has a capacity");
    if (books.guaranteed && jobs.length === 1 && compare(ceiling(books), FULL) <= 0)
      throw refuse("the guarantee promises it room");
    const room = roomForAll(books, jobs);
    if (room) throw refuse(`${quote(room.name)} has room for it`);
    if (record.reason === "full" && !isFull(books, job, jobs))
      throw refuse("nothing proves that the fleet is full");
  }
  for (const job of jobs) books.remove(job);
  rules.areUsed = areUsed;
  books.rescale(scale);
}

/** The last one's machine, if the jobs are alike and can all be placed without moves. For those, any order will do. */
function roomForAll(books: Books, jobs: readonly Job[]): Machine | undefined {
  const likeness = (job: Job): string =>
    JSON.stringify([
      job.grade,
      job.stated?.kind,
      job.stated?.apart,
      `${job.size}`,
      demandOf(job).map(([name, amount]) => [name, formatAmount(amount)]),
    ]);
  if (new Set(jobs.map(likeness)).size > 1) return undefined;
  let last: Machine | undefined;
  for (const job of jobs) {
    [last] = machinesWithRoom(books, job);
    if (!last) break;
    books.put(job, last);
  }
  for (const job of jobs) books.put(job, undefined);
  return last;
}

/** Those that could take the job with no moves. */
function machinesWithRoom(books: Books, job: Job): Machine[] {
  const limits: Fraction[] = [];
  if (books.hasCapacities) limits.push(FULL);
  if (books.guaranteed) limits.push(ceiling(books));
  return [...books.machines.values()].filter(
    (machine) =>
      machine.tier <= job.grade &&
      limits.every((limit) => compare(levelOf(machine, job.size), limit) <= 0) &&
      !(books.rules.bind && books.rules.objection(job, machine, true)),
  );
}

/** Whether no placement has room for the job and those that arrive with it. */
function isFull(books: Books, job: Job, arrivals: readonly Job[]): boolean {
  if (books.hasCapacities && compare(lowerBound(books), FULL) > 0) return true;
  if (!books.rules.bind) return false;
  const machines = [...books.machines.values()];
  const holdsAlone = (machine: Machine): boolean =>
    mayUse(job, machine) &&
    !(books.hasCapacities && job.size > machine.weight) &&
    demandOf(job).every(([resource, amount]) => !isOver(machine, resource, amount));
  const sum = (amounts: Fraction[]): Fraction => amounts.reduce((a, b) => reduce(plus(a, b)), fraction(0n));
  const isShort = ([resource]: [string, Fraction]): boolean => {
    const limits = machines.flatMap(({ limits }) => limits?.get(resource) ?? []);
    const asked = arrivals.flatMap(demandOf).flatMap(([name, amount]) => (name === resource ? amount : []));
    const used = sum([...asked, ...machines.map((machine) => usedOn(machine, resource))]);
    return limits.length === machines.length && compare(used, sum(limits)) > 0;
  };
  return !machines.some(holdsAlone) || books.rules.copiesTooMany(job) > 0 || demandOf(job).some(isShort);
}
