// What a checkpoint or a summary says of the whole fleet, against the books.
import { formatAmount, parseSum } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Fraction, floorTimes, fraction } from "../../model/fraction.js";
import type { LoggedMachineRules } from "../job.js";
import {
  type CheckpointRecord,
  type FleetStartRecord,
  type FleetSummaryRecord,
  type HeldRecord,
  type NamedMachineRules,
  RULED_SCALE,
} from "../log.js";
import { Books } from "./books.js";
import type { Stated } from "./entries.js";
import { lowerBound, makespan, overCapacity } from "./levels.js";
import { statedBy } from "./rules.js";

type Claimant = { readonly type: string };

/** The books of a log that starts from a checkpoint. Its jobs are still to come. */
export function openAt(start: FleetStartRecord, checkpoint: CheckpointRecord): Books {
  const books = new Books(start, checkpoint.machines);
  books.scaled(fraction(1n, scaleOf(checkpoint)));
  books.rules.areUsed = checkpoint.scale.startsWith(RULED_SCALE);
  if (checkpoint.machineRules) books.describe(checkpoint.machineRules);
  books.number = checkpoint.number;
  books.moveCount = checkpoint.moveCount;
  for (const name of ["credit", "added", "moved"] as const) {
    const scale = books.scale * (name === "credit" ? books.migration.denominator : 1n);
    const amount = parseSum(checkpoint[name], name);
    books[name] = floorTimes(amount, scale);
    if (compare(amount, fraction(books[name], scale)) !== 0) throw offScale(checkpoint, name);
  }
  return books;
}

/** Comes after the checkpoint's last job. */
export function checkCheckpoint(books: Books, checkpoint: CheckpointRecord): void {
  checkTotals(books, checkpoint);
  checkAmount(checkpoint, "the size added", checkpoint.added, books.amount(books.added));
  checkList(
    checkpoint,
    "machines",
    checkpoint.machines.map(({ name }) => name),
    [...books.machines.keys()],
  );
  for (const { name, tier, weight, capacity } of checkpoint.machines) {
    const machine = books.machine(name);
    const [kind, claimed] = books.hasCapacities ? ["capacity", capacity] : ["weight", weight];
    checkValue(checkpoint, `the tier of ${quote(name)}`, tier, machine.tier);
    checkAmount(checkpoint, `the ${kind} of ${quote(name)}`, claimed, books.amount(machine.weight));
  }
  checkValue(checkpoint, "the use of rules", checkpoint.scale.startsWith(RULED_SCALE), books.rules.areUsed);
  if (checkpoint.machineRules || books.rules.areUsed)
    checkMachineRules(books, checkpoint, checkpoint.machineRules ?? []);
  else books.mayBeForgotten = true;
  books.wereBound ||= books.rules.bind;
  if (scaleOf(checkpoint) % books.scale !== 0n) throw offScale(checkpoint, "amounts");
  if (books.credit < books.leastCredit) {
    throw new InputError(
      `the checkpoint's credit does not cover its reserve of ${books.text(books.reserve)}.`,
    );
  }
}

/** `changed` is a machine that the record itself changes. */
export function checkMachineRules(
  books: Books,
  record: Claimant,
  rows: readonly NamedMachineRules[],
  changed?: string,
): void {
  const named = new Map(rows.map((row) => [books.machine(row.name).name, row]));
  const text = ({ zone, labels, has }: LoggedMachineRules = {}): string =>
    JSON.stringify({ zone, labels: labels?.toSorted(), has: has && Object.entries(has).sort() });
  for (const machine of books.mayBeForgotten ? [] : books.machines.values()) {
    if (machine.name !== changed)
      checkValue(record, `the rules of ${quote(machine.name)}`, text(named.get(machine.name)), text(machine));
  }
  books.describe(rows);
  books.mayBeForgotten = false;
}

function rulesInWords(stated: Stated | undefined): string {
  const uses = [...(stated?.uses ?? [])].map(([name, amount]) => [name, formatAmount(amount)]).sort();
  return stated
    ? JSON.stringify({ apart: stated.apart, spread: stated.spread, needs: stated.needs, uses })
    : "none";
}

export function checkHeld(books: Books, checkpoint: CheckpointRecord, held: HeldRecord): void {
  const job = books.job(held.id);
  const subject = `job ${quote(held.id)}`;
  if (job.namedBy === checkpoint) throw new InputError(`the checkpoint lists ${subject} twice.`);
  job.namedBy = checkpoint;
  checkAmount(checkpoint, `the size of ${subject}`, held.size, books.amount(job.size));
  checkValue(checkpoint, `the grade of ${subject}`, held.grade, job.grade);
  checkValue(checkpoint, `the machine of ${subject}`, held.machine, job.machine?.name);
  checkValue(checkpoint, `the pin of ${subject}`, held.pinned ?? false, job.pinned);
  checkValue(
    checkpoint,
    `the rules of ${subject}`,
    rulesInWords(statedBy(held.grade, held)),
    rulesInWords(job.stated),
  );
}

export function checkSummary(books: Books, summary: FleetSummaryRecord): void {
  checkTotals(books, summary);
  checkList(summary, "machines", summary.machines, [...books.machines.keys()]);
  checkValue(summary, "the number of loads", summary.loads.length, books.machines.size);
  for (const [at, name] of summary.machines.entries()) {
    checkAmount(
      summary,
      `the load of ${quote(name)}`,
      summary.loads[at],
      books.amount(books.machine(name).load),
    );
  }
  checkAmount(summary, "the makespan", summary.makespan, makespan(books));
  checkAmount(summary, "the lower bound", summary.lowerBound, lowerBound(books));
  checkList(summary, "machines over capacity", summary.overCapacity, overCapacity(books));
  checkValue(summary, "the number of violations", summary.violations ?? 0, books.rules.violations);
}

function checkTotals(books: Books, record: CheckpointRecord | FleetSummaryRecord): void {
  checkValue(record, "the last event", record.number, books.number);
  checkValue(record, "the number of jobs", record.jobs, books.count);
  checkValue(record, "the number of moves", record.moveCount, books.moveCount);
  checkAmount(record, "the size moved", record.moved, books.amount(books.moved));
  checkAmount(record, "the credit", record.credit, books.exactCredit);
}

function checkList(
  record: Claimant,
  what: string,
  claimed: readonly string[],
  actual: readonly string[],
): void {
  checkValue(record, `the number of ${what}`, claimed.length, actual.length);
  for (const [at, name] of actual.entries())
    checkValue(record, `number ${at + 1} of the ${what}`, claimed[at], name);
}

function checkAmount(record: Claimant, what: string, claimed: string | undefined, actual: Fraction): void {
  if (compare(parseSum(claimed, what), actual) !== 0) checkValue(record, what, claimed, formatAmount(actual));
}

function checkValue({ type }: Claimant, what: string, claimed: unknown, actual: unknown): void {
  if (claimed === actual) return;
  throw new InputError(`the ${type} gives ${what} as ${quote(claimed)}, but it is ${quote(actual)}.`);
}

function scaleOf({ scale }: CheckpointRecord): bigint {
  const digits = scale.slice(scale.startsWith(RULED_SCALE) ? RULED_SCALE.length : 0);
  if (/^[1-9]\d*$/.test(digits)) return parseSum(digits, "scale").numerator;
  throw new InputError(`the scale cannot be ${quote(scale)}.`);
}

function offScale({ scale }: CheckpointRecord, what: string): InputError {
  return new InputError(`the checkpoint's scale of ${quote(scale)} is too coarse for its ${what}.`);
}
