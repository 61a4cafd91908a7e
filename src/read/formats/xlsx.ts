// An Excel workbook: the first sheet that holds a table of jobs.
import { Unzip, UnzipInflate } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError, printable, quote } from "../../model/errors.js";
import { findStart, noHeader, openTable, type Row } from "../header.js";
import type { Jobs } from "../jobs.js";
import { counted, READ_LIMITS, type Reading } from "../reading.js";
import { joinBytes } from "../source.js";
import { isBlank } from "../table.js";

/** Excel keeps a duration as a date that many days after this one. */
const EPOCH = Date.UTC(1899, 11, 30);

export async function readXlsx(bytes: AsyncIterable<Uint8Array>, jobs: Jobs): Promise<void> {
  const { reading } = jobs;
  const sheets = (await sheetsOf(bytes, reading))
    .filter(({ rows }) => rows.length > 0)
    .map((sheet) => ({
      ...sheet,
      start: findStart(sheet.rows.slice(0, READ_LIMITS.linesAboveHeader + 1), reading.options),
    }));
  if (sheets.length === 0) return reading.notice("the input is empty.");
  const { name, rows, start } = sheets.reduce((best, sheet) =>
    (sheet.start?.score ?? 0) > (best.start?.score ?? 0) ? sheet : best,
  );
  if (!start) throw noHeader(jobs, rows[0]);
  if (sheets.length > 1) reading.notice(`of ${sheets.length} sheets, only ${quote(name)} is read.`);
  const table = openTable(jobs, rows, start, { points: "sure" });
  for (const { cells, line } of rows.slice(start.at)) table.row(cells, line);
  table.end?.();
}

async function sheetsOf(
  bytes: AsyncIterable<Uint8Array>,
  reading: Reading,
): Promise<{ name: string; rows: Row[] }[]> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of bytes) {
    length += chunk.length;
    if (length > READ_LIMITS.xlsxBytes) throw tooLarge(reading);
    parts.push(chunk);
  }
  try {
    const file = joinBytes(parts);
    checkUnpacked(file, reading);
    const sheets = await readWorkbook(file.buffer, { parseNumber: (text) => text });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((row, at) => ({ cells: row.map(textOf), line: at + 1 }))
        .filter(({ cells }) => !cells.every(isBlank)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = printable(String((error as Error).message).slice(0, 100));
    throw reading.error(`this is not a readable xlsx workbook (${cause}). Save it as xlsx or CSV again.`);
  }
}

function tooLarge(reading: Reading): InputError {
  return reading.error(
    `the workbook unpacks to over ${counted(READ_LIMITS.xlsxBytes, "byte")}. Save it as CSV.`,
  );
}

/** Counts what really comes out, a little at a time, since an archive can lie about its sizes. */
function checkUnpacked(file: Uint8Array, reading: Reading): void {
  let unpacked = 0;
  const archive = new Unzip((entry) => {
    entry.ondata = (error, data) => {
      if (error) throw error;
      unpacked += data.length;
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < file.length; at += 4096) {
    archive.push(file.subarray(at, at + 4096));
    if (unpacked > READ_LIMITS.xlsxBytes) throw tooLarge(reading);
  }
}

function textOf(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? "");
  return cell.getUTCFullYear() < 1904 ? `${(cell.getTime() - EPOCH) / 1000}s` : cell.toISOString();
}
