// The rules that each event's decision must keep.
import { formatAmount, parseAmount, parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, max } from "../../model/fraction.js";
import type { AnyEventRecord } from "../log.js";
import { arrive } from "./arrivals.js";
import type { Books } from "./books.js";
import { checkMachineRules } from "./claims.js";
import type { Job, Machine, Stated } from "./entries.js";
import { highest, levelOf, makespan } from "./levels.js";
import {
  carryOut,
  carryOutWaves,
  charge,
  checkCeiling,
  checkCount,
  coverReserve,
  earn,
  optionalOf,
  sizeOf,
} from "./moves.js";
import { statedBy } from "./rules.js";

type Event<Type> = AnyEventRecord & { readonly type: Type };

export function enterEvent(books: Books, record: AnyEventRecord): void {
  const { type, number, machineRules } = record;
  if (number !== books.number + 1)
    throw new InputError(`this is event ${number}, but ${books.number + 1} comes next.`);
  books.number++;
  const hadRules = books.rules.areUsed;
  if (machineRules)
    checkMachineRules(books, record, machineRules, type === "updateMachine" ? record.name : undefined);
  books.rules.areUsed ||=
    machineRules !== undefined || type === "addAll" || type === "updateJob" || type === "updateMachine";

  if (type === "job") arrive(books, record, [record]);
  else if (type === "addAll") arrive(books, record, record.jobs);
  else if (type === "adopt") adopt(books, record as Event<"adopt">);
  else if (type === "drain") drain(books, record);
  else if (type === "rebalance") rebalance(books, record);
  else react(books, record);

  if ((books.rules.areUsed && !hadRules) !== (machineRules !== undefined))
    throw new InputError("the first event that uses a rule has machineRules, and no other event does.");
  books.wereBound ||= books.rules.bind;
}

/** An event that states a fact, and may answer it with moves. */
function react(books: Books, record: AnyEventRecord): void {
  if (record.type === "addMachine") addMachine(books, record);
  else if (record.type === "updateMachine") updateMachine(books, record);
  else if ("id" in record) {
    const job = books.job(record.id);
    if (record.type === "remove") books.remove(job);
    else if (record.type === "resize") replace(books, job, record.size, job.stated);
    else if (record.type === "updateJob")
      books.rules.checkAsked(replace(books, job, record.size, withUses(job, record)));
    else books.setPinned(job, record.type === "pin");
  }
  const made = carryOut(books, record);
  const optional = optionalOf(made);
  checkCount(optional.length, books.maxMoves);
  charge(books, made);
  checkCeiling(
    books,
    optional.map(({ to }) => to),
  );
}

function adopt(books: Books, record: Event<"adopt">): void {
  if (record.moves.length > 0) throw new InputError("an adoption moves nothing.");
  const known = books.find(record.id);
  if (known) books.remove(known);
  books.rules.checkAsked(books.hold(record));
  coverReserve(books);
}

function replace(books: Books, old: Job, size: string, stated: Stated | undefined): Job {
  const { id, grade, pinned, machine } = old;
  earn(books, max(0n, books.scaled(parseAmount(size, "size")) - old.size));
  books.remove(old);
  return books.hold({ id, size, grade, pinned, machine: (machine as Machine).name }, stated);
}

function withUses({ grade, stated }: Job, { uses = {} }: Event<"updateJob">): Stated | undefined {
  const [apart = "", spread = ""] = [stated?.apart, stated?.spread];
  return statedBy(grade, {
    apart,
    spread,
    needs: stated?.needs.map((choices) => choices.join("|")) ?? [],
    uses,
  });
}

function addMachine(books: Books, record: Event<"addMachine">): void {
  books.join(record);
  books.rules.describe(books.machine(record.name), record);
  for (const job of books.rules.jobs) books.rules.checkAsked(job);
}

function updateMachine(books: Books, record: Event<"updateMachine">): void {
  const machine = books.machine(record.name);
  const refuse = (fault: string): InputError => new InputError(`machine ${quote(machine.name)} ${fault}.`);
  if (record.tier !== machine.tier) throw refuse("cannot change its tier");
  if (machine.zone && !record.zone && [...books.rules.jobs].some(({ stated }) => stated?.apart))
    throw refuse("cannot lose its zone while there are copies");
  books.reweigh(machine, record);
  books.rules.describe(machine, record);
}

function drain(books: Books, record: Event<"drain">): void {
  const machine = books.machine(record.name);
  books.retire(machine);
  const made = carryOut(books, record);
  if (machine.jobs > 0) throw new InputError(`the moves do not empty ${quote(machine.name)}.`);
  if (!books.rules.bind)
    checkCeiling(
      books,
      made.map(({ to }) => to),
    );
  coverReserve(books);
}

function rebalance(books: Books, record: Event<"rebalance">): void {
  const { budget, maxMoves = Infinity, atOnce } = record;
  const draining = record.draining?.map((name) => books.machine(name)) ?? [];
  books.setDraining(draining, true);
  const made = atOnce ? carryOutWaves(books, record, atOnce) : carryOut(books, record);
  books.setDraining(draining, false);
  const optional = optionalOf(made);
  checkCount(optional.length, maxMoves);
  if (budget !== undefined && compare(books.amount(sizeOf(optional)), parseSum(budget, "budget")) > 0) {
    throw new InputError(
      `the optional moves add up to ${books.text(sizeOf(optional))}, over the budget of ${budget}.`,
    );
  }
  coverReserve(books);

  // To level another resource, or to make way for a repair, a plan may raise the size.
  const hasOthers = (): boolean =>
    books.rules.limitsCount || [...books.rules.jobs].some(({ stated }) => stated?.uses.size);
  if (record.level || (books.rules.bind && (optional.length < made.length || hasOthers()))) return;
  const loads = new Map([...books.machines.values()].map((machine) => [machine, { ...machine }]));
  for (const { job, from, to } of optional) {
    (loads.get(from) as Machine).load += job.size;
    (loads.get(to) as Machine).load -= job.size;
  }
  const without = highest([...loads.values()].map((machine) => levelOf(machine)));
  if (compare(makespan(books), without) > 0) {
    const [from, to] = [without, makespan(books)].map(formatAmount);
    throw new InputError(`the optional moves raise the makespan from ${from} to ${to}.`);
  }
}
