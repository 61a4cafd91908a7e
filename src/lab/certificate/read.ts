// Checks the shape of a certificate's lines. What they claim is checked in verify.ts.
import { parseAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { CERTIFICATE_VERSION, type CertificateRecord, LARGEST_GRID, type PositionRecord } from "./format.js";

export function readHeader(line: string): CertificateRecord {
  const record = readRecord<CertificateRecord>(line, "certificate");
  if (record.version !== CERTIFICATE_VERSION) {
    throw new InputError(`version is ${quote(record.version)}. This tierfit reads ${CERTIFICATE_VERSION}.`);
  }
  if (record.knows !== "capacity" && record.knows !== "total") {
    throw new InputError(`knows is ${quote(record.knows)}. It must be "capacity" or "total".`);
  }
  checkWhole(record.grid, "grid", 1, LARGEST_GRID);
  parseAmount(record.migration, "migration");
  parseAmount(record.lowerBound, "lowerBound");
  return record;
}

export function readPosition(line: string, grid: number): PositionRecord {
  const record = readRecord<PositionRecord>(line, "position");
  const { ordinary } = record;
  if (!Array.isArray(ordinary) || ordinary.length !== 2 || !ordinary.every(Array.isArray)) {
    throw new InputError("ordinary must be two lists of sizes, one for each machine.");
  }
  for (const size of [...ordinary[0], ...ordinary[1], record.size]) checkWhole(size, "a size", 1, 2 * grid);
  checkWhole(record.restricted, "restricted", 0, 2 * grid);
  checkWhole(record.grade, "grade", 1, 2);
  return record;
}

function readRecord<Shape extends { type: string }>(line: string, type: Shape["type"]): Shape {
  let record: Shape | null;
  try {
    record = JSON.parse(line);
  } catch {
    throw new InputError("this is not JSON.");
  }
  if (record?.type === type) return record;
  throw new InputError(`type is ${quote(record?.type)}. It must be "${type}".`);
}

function checkWhole(value: number, what: string, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${what} is ${quote(value)}. It must be a whole number from ${least} to ${most}.`);
}
