// The second opinion on the solver: the rules of the game, written out again with no pruning.
import { formatAmount, parseAmount } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { ceilTimes, floorTimes, formatRatio } from "../../model/fraction.js";
import type { CertificateRecord, PositionRecord } from "./format.js";
import { readHeader, readPosition } from "./read.js";

export type CertificateResult =
  | {
      readonly ok: true;
      readonly knows: "capacity" | "total";
      readonly grid: number;
      readonly migration: string;
      /** The ratio that the strategy forces. The game's value is at least this. */
      readonly value: string;
    }
  | { readonly ok: false; readonly line: number; readonly message: string };

type Sizes = readonly number[];
type Position = Pick<PositionRecord, "restricted" | "ordinary">;

type Listed = PositionRecord & { readonly line: number };

const START: Position = { restricted: 0, ordinary: [[], []] };

/**
 * Checks that the start, and every reply to the job of each position so reached, is a listed position or has reached the bound.
 * Each job adds to a total that the promise limits, so every play ends, and ends at the bound.
 */
export function verifyCertificate(text: string): CertificateResult {
  const lines = text.trimEnd().split("\n");
  let line = 1;
  try {
    const header = readHeader(lines[0].trim());
    const listed = new Map<string, Listed>();
    for (line = 2; line <= lines.length; line++) {
      const record = readPosition(lines[line - 1], header.grid);
      if (listed.has(nameOf(record))) throw new InputError(`${nameOf(record)} is listed twice.`);
      checkPromise(record, header);
      listed.set(nameOf(record), { ...record, line });
    }
    line = 1;
    const reached = new Set(stillOpen([START], header, listed));
    for (const record of reached) {
      line = record.line;
      for (const next of stillOpen(repliesTo(record, header), header, listed)) reached.add(next);
    }
    const { knows, grid } = header;
    const migration = formatAmount(parseAmount(header.migration, "migration"));
    return { ok: true, knows, grid, migration, value: formatRatio(parseAmount(header.lowerBound, "bound")) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, line, message: error.message };
  }
}

function checkPromise(record: PositionRecord, { knows, grid }: CertificateRecord): void {
  const restricted = record.restricted + (record.grade === 1 ? record.size : 0);
  const sizes = [...record.ordinary.flat(), ...(record.grade === 2 ? [record.size] : [])];
  const kept =
    restricted + sum(sizes) <= 2 * grid && (knows === "total" || optimumOf(sizes)(restricted) <= grid);
  if (!kept) throw new InputError(`a job of size ${record.size} breaks the promised ${knows}.`);
}

/** The listings of those positions that are short of the bound. All hold the same jobs, so one test serves. */
function* stillOpen(
  positions: Iterable<Position>,
  header: CertificateRecord,
  listed: ReadonlyMap<string, Listed>,
): Generator<Listed> {
  let reaches: ((second: number) => boolean) | undefined;
  for (const position of positions) {
    reaches ??= boundTest(position, header);
    if (reaches(sum(position.ordinary[1]))) continue;
    const name = nameOf(position);
    const record = listed.get(name);
    if (!record) throw new InputError(`a policy can stay below ${header.lowerBound}: ${name} is not listed.`);
    yield record;
  }
}

/** Whether these jobs, with a given load on machine 2, reach the bound. With a total, any sand may follow. */
function boundTest(
  { restricted, ordinary }: Position,
  header: CertificateRecord,
): (second: number) => boolean {
  const { knows, grid } = header;
  const bound = parseAmount(header.lowerBound, "lowerBound");
  const total = restricted + sum(ordinary.flat());
  const optimum = optimumOf(ordinary.flat());
  const endings = Array.from({ length: knows === "total" ? 2 * grid - total + 1 : 1 }, (_, sand) => ({
    sand,
    needed: ceilTimes(bound, BigInt(Math.max(grid, optimum(restricted + sand)))),
  }));
  return (second) =>
    endings.some(({ sand, needed }) => Math.max(total - second + sand, second, grid) >= needed);
}

/** The least makespan of these ordinary jobs beside a given grade-1 load. */
function optimumOf(sizes: Sizes): (restricted: number) => number {
  const loads = new Set([0]);
  for (const size of sizes) for (const load of [...loads]) loads.add(load + size);
  const total = sum(sizes);
  return (restricted) => Math.min(...[...loads].map((load) => Math.max(load, restricted + total - load)));
}

function* repliesTo(record: PositionRecord, header: CertificateRecord): Generator<Position> {
  const { restricted, ordinary, size, grade } = record;
  const budget = Number(floorTimes(parseAmount(header.migration, "migration"), BigInt(size)));
  for (const [leaveFirst, stayFirst] of splits(ordinary[0], budget)) {
    for (const [leaveSecond, staySecond] of splits(ordinary[1], budget - sum(leaveFirst))) {
      const first = [...stayFirst, ...leaveSecond];
      const second = [...staySecond, ...leaveFirst];
      if (grade === 1) {
        yield { restricted: restricted + size, ordinary: [first, second] };
      } else {
        yield { restricted, ordinary: [[...first, size], second] };
        yield { restricted, ordinary: [first, [...second, size]] };
      }
    }
  }
}

/** Every way to part the sizes into those that leave, within the budget, and those that stay. */
function* splits(sizes: Sizes, budget: number): Generator<[Sizes, Sizes]> {
  if (sizes.length === 0) return yield [[], []];
  const equal = sizes.filter((size) => size === sizes[0]);
  const others = sizes.filter((size) => size !== sizes[0]);
  for (let count = 0; count <= equal.length && count * sizes[0] <= budget; count++) {
    for (const [leave, stay] of splits(others, budget - count * sizes[0])) {
      yield [leave.concat(equal.slice(0, count)), stay.concat(equal.slice(count))];
    }
  }
}

function sum(sizes: Sizes): number {
  return sizes.reduce((total, size) => total + size, 0);
}

function nameOf({ restricted, ordinary }: Position): string {
  const [first, second] = ordinary.map((sizes) => sizes.toSorted((a, b) => b - a));
  return `the position with restricted load ${restricted}, [${first}] on machine 1 and [${second}] on machine 2`;
}
