// An Excel workbook: the sheet that most surely holds a table of jobs.
import readWorkbook from "read-excel-file/universal";
import { InputError, printable, quote } from "../../model/errors.js";
import type { Intake } from "../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../reading.js";
import { findStart, noHeader, openTable, type Row, reportTitles } from "./header.js";
import { isBlank, widthOf } from "./table.js";
import { checkWorkbook, wholeWorkbook } from "./xlsx-limits.js";

interface Sheet {
  readonly name: string;
  readonly rows: Row[];
}

export async function readXlsx(bytes: AsyncIterable<Uint8Array>, intake: Intake): Promise<void> {
  const { reading } = intake;
  const sheets = (await sheetsOf(bytes, reading)).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) return reading.notice("the input is empty.");
  const { name, rows, start } = sheets
    .map((sheet) => {
      const head = sheet.rows.slice(0, READ_LIMITS.linesAboveHeader + 1);
      return { ...sheet, start: findStart(head, reading) };
    })
    .reduce((best, sheet) => ((sheet.start?.score ?? 0) > (best.start?.score ?? 0) ? sheet : best));
  if (!start) throw noHeader(intake, rows[0]);
  if (sheets.length > 1) reading.notice(`of ${sheets.length} sheets, only ${quote(name)} is read.`);
  reportTitles(reading, rows, start);
  const table = openTable(intake, rows, start, { points: "sure" });
  // What stands to the right of the table is a note, since a sheet's cells cannot spill over.
  const width = widthOf(rows[start.at].cells);
  for (const { cells, line } of rows.slice(start.at)) table.row(cells.slice(0, width), line);
  table.end?.();
}

async function sheetsOf(bytes: AsyncIterable<Uint8Array>, reading: Reading): Promise<Sheet[]> {
  const file = await wholeWorkbook(bytes, reading);
  try {
    checkWorkbook(file, reading);
    const sheets = await readWorkbook(file.buffer, { parseNumber: asShown });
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

/** Excel saves the 1.1 that was typed as 1.1000000000000001, the 17 digits of its double. */
function asShown(text: string): string {
  return /^-?(?:0\.0*)?[\d.]{1,18}(?:e.*)?$/i.test(text) && text.includes(".") ? String(Number(text)) : text;
}

/** A duration is kept as a date soon after the workbook's day 0, which is in 1899 or 1904. */
function textOf(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? "");
  const year = cell.getUTCFullYear();
  if (year >= 1908) return cell.toISOString();
  const milliseconds = cell.getTime() - (year < 1904 ? Date.UTC(1899, 11, 30) : Date.UTC(1904, 0, 1));
  // The parser rounds down, which turns 00:20:00 into 00:19:59.999.
  return `${milliseconds % 10 === 9 ? milliseconds + 1 : milliseconds}ms`;
}
