// An Excel workbook: the visible sheet that most surely holds a table of jobs.
// Spreadsheet libraries hide what must not be missed here: error cells, unsaved formulas, merges and hidden sheets.
import { counted } from "../../../model/count.js";
import { InputError, printable, quote } from "../../../model/errors.js";
import type { Intake } from "../../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../../reading.js";
import { findStart, noHeader, openTable, reportTitles } from "../header.js";
import { widthOf } from "../table.js";
import { Archive, wholeWorkbook } from "./archive.js";
import { type NumberStyle, numberStyle } from "./numbers.js";
import { Merges, rowsOf, type Shared, type SheetRow } from "./sheet.js";
import { type Attributes, elementsOf, unescaped, walk } from "./xml.js";

interface Sheet {
  readonly name: string;
  readonly part: Uint8Array;
}

/** Excel allows about 250. */
const MOST_FORMATS = 10_000;

export async function* readXlsx(bytes: AsyncIterable<Uint8Array>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const file = await wholeWorkbook(bytes, reading);
  try {
    yield* readBestSheet(await openWorkbook(await Archive.open(file, reading), reading), intake);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = printable(String((error as Error).message).slice(0, 100));
    throw reading.error(`this is not a readable xlsx workbook (${cause}). Save it as xlsx or CSV again.`);
  }
}

function* readBestSheet([visible, shared]: [Sheet[], Shared], intake: Intake): Generator<void> {
  const { reading } = intake;
  const sheets = visible
    .map((sheet) => ({ ...sheet, head: headOf(sheet, shared) }))
    .filter(({ head }) => head.length > 0);
  if (sheets.length === 0) return reading.notice("the input is empty.");
  const { name, part, head, start } = sheets
    .map((sheet) => ({ ...sheet, start: findStart(sheet.head, reading) }))
    .reduce((best, sheet) => ((sheet.start?.score ?? 0) > (best.start?.score ?? 0) ? sheet : best));
  if (!start) throw noHeader(reading, head[0]);
  if (sheets.length > 1) reading.notice(`of ${sheets.length} sheets, only ${quote(name)} is read.`);
  reportTitles(reading, head, start);
  const table = openTable(intake, head, start, { points: "sure" });
  // What stands to the right of the table is a note, since a sheet's cells cannot spill over.
  const width = widthOf(head[start.at].cells);
  const firstLine = head[start.at].line + (start.names ? 0 : 1);
  const named = namingColumns(start.names ?? head[start.at].cells, reading);
  const merges = new Merges(part, shared);
  for (const rows of rowsOf(part, shared, width)) {
    for (const row of rows.filter(({ line }) => line >= firstLine)) {
      shared.countCells(width - row.cells.length);
      while (row.cells.length < width) row.cells.push("");
      if (merges.fill(row))
        reading.noticeOnce("a merged cell's value is given to each row that it spans.", row.line);
      const cells = [...row.cells];
      for (const [at, label] of row.labels ?? []) if (named[at]) cells[at] = label;
      table.row(cells, row.line, row.faults);
    }
    yield;
  }
  table.end?.();
}

/** For each column, whether its cells are the names of jobs, machines or groups. */
function namingColumns(header: readonly string[], { info }: Reading): boolean[] {
  const { id, machine, group } = info.columns;
  const names = [id, ...(id?.split("/") ?? []), machine, group];
  return header.map((name) => names.includes(name.trim()));
}

function headOf({ part }: Sheet, shared: Shared): SheetRow[] {
  const head: SheetRow[] = [];
  for (const rows of rowsOf(part, shared)) if (head.push(...rows) > READ_LIMITS.linesAboveHeader) break;
  return head.slice(0, READ_LIMITS.linesAboveHeader + 1);
}

async function openWorkbook(archive: Archive, reading: Reading): Promise<[visible: Sheet[], Shared]> {
  const main =
    (await archive.linksOf("")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const book = elementsOf(await archive.part(main));
  const links = await archive.linksOf(main);
  const linked = (type: string): Promise<Uint8Array> =>
    archive.optional(links.find((link) => link.type === type)?.path ?? `xl/${type.toLowerCase()}.xml`);

  const targets = new Map(links.map((link) => [link.id, link]));
  const paths = new Map<string, string>();
  for (const sheet of book("sheet")) {
    const link = targets.get(sheet[Object.keys(sheet).find((key) => key.endsWith(":id")) ?? ""]);
    if (!link) throw new Error(`nothing links to the sheet ${quote(sheet.name)}`);
    if (link.type !== "worksheet") continue;
    if (/hidden/i.test(sheet.state ?? ""))
      reading.notice(`the hidden sheet ${quote(sheet.name)} is not read.`);
    else paths.set(link.path, sheet.name);
  }

  const visible: Sheet[] = [];
  for (const [path, name] of paths) visible.push({ name, part: await archive.part(path) });

  const isFrom1904 = book("workbookPr").some(({ date1904 }) => isTrue(date1904));
  const styles = stylesOf(await linked("styles"), isFrom1904);
  let cells = 0;
  const shared: Shared = {
    strings: stringsOf(await linked("sharedStrings")),
    styleAt(index) {
      if (styles[index]) return styles[index];
      reading.noticeOnce(
        "a number's format is missing, so any unit or time in it is lost. Save the workbook again.",
      );
      return styles[0];
    },
    isStale: isStale(book("calcPr")[0]),
    countCells(count) {
      cells += count;
      if (cells <= READ_LIMITS.xlsxCells) return;
      const limit = counted(READ_LIMITS.xlsxCells, "cell");
      throw reading.error(`the table spans over ${limit}. Delete far-off columns, or save it as CSV.`);
    },
  };
  return [visible, shared];
}

function isTrue(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}

/** A spreadsheet program always saves these settings, and clears the request to calculate. */
function isStale(settings: Attributes | undefined): boolean {
  if (!settings) return true;
  const { fullCalcOnLoad, calcCompleted = "1", calcOnSave = "1" } = settings;
  return isTrue(fullCalcOnLoad) || !isTrue(calcCompleted) || !isTrue(calcOnSave);
}

function stylesOf(part: Uint8Array, isFrom1904: boolean): NumberStyle[] {
  const elements = elementsOf(part);
  const codes = new Map(elements("numFmts/numFmt").map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const ids = elements("cellXfs/xf").map(({ numFmtId = "0" }) => numFmtId);
  if (ids.length === 0) ids.push("0");
  const distinct = [...new Set(ids)];
  if (distinct.length > MOST_FORMATS) throw new Error("it has too many number formats");
  const styles = new Map(distinct.map((id) => [id, numberStyle(Number(id), codes.get(id), isFrom1904)]));
  return ids.map((id) => styles.get(id) as NumberStyle);
}

function stringsOf(part: Uint8Array): string[] {
  const strings: string[] = [];
  let value = "";
  Array.from(
    walk(part, {
      text(text) {
        value += text;
      },
      close(element) {
        if (element !== "si") return;
        strings.push(unescaped(value));
        value = "";
      },
    }),
  );
  return strings;
}
