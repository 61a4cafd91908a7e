// An Excel workbook: the visible sheet that most surely holds a table of jobs.
// Spreadsheet libraries hide what must not be missed here: error cells, unsaved formulas, merges and hidden sheets.
import { counted } from "../../../model/count.js";
import { InputError, printable, quote } from "../../../model/errors.js";
import type { Intake } from "../../jobs/intake.js";
import { READ_LIMITS, type Reading } from "../../reading.js";
import { findStart, noHeader, openTable, reportTitles } from "../header.js";
import { widthOf } from "../table.js";
import { type Attributes, unescaped, unpack, walk, wholeWorkbook } from "./archive.js";
import { numberStyle } from "./numbers.js";
import { Merges, rowsOf, type Shared, type SheetRow } from "./sheet.js";

interface Sheet {
  readonly name: string;
  readonly part: Uint8Array;
}

/** Excel allows 65,490 styles, of a few elements each. */
const MOST_ELEMENTS = 1_000_000;

export async function* readXlsx(bytes: AsyncIterable<Uint8Array>, intake: Intake): AsyncGenerator<void> {
  const { reading } = intake;
  const file = await wholeWorkbook(bytes, reading);
  try {
    yield* readBestSheet(openWorkbook(unpack(file, reading), reading), intake);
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
  const merges = new Merges(part, shared);
  for (const rows of rowsOf(part, shared, width)) {
    for (const row of rows.filter(({ line }) => line >= firstLine)) {
      shared.countCells(width - row.cells.length);
      while (row.cells.length < width) row.cells.push("");
      if (merges.fill(row))
        reading.noticeOnce("a merged cell's value is given to each row that it spans.", row.line);
      table.row([...row.cells], row.line, row.faults);
    }
    yield;
  }
  table.end?.();
}

function headOf({ part }: Sheet, shared: Shared): SheetRow[] {
  const head: SheetRow[] = [];
  for (const rows of rowsOf(part, shared)) if (head.push(...rows) > READ_LIMITS.linesAboveHeader) break;
  return head.slice(0, READ_LIMITS.linesAboveHeader + 1);
}

function openWorkbook(parts: Record<string, Uint8Array>, reading: Reading): [visible: Sheet[], Shared] {
  const partAt = (path: string): Uint8Array => {
    if (!Object.hasOwn(parts, path)) throw new Error(`it has no ${path}`);
    return parts[path];
  };
  const book = elementsOf(partAt("xl/workbook.xml"));
  const links = elementsOf(partAt("xl/_rels/workbook.xml.rels"))("Relationship");
  const linked = (type: string): [id: string, path: string][] =>
    links
      .filter(({ Type }) => Type?.endsWith(`/${type}`))
      .map(({ Id, Target }) => [Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`]);
  // Some writers link to these two parts without saving them.
  const [strings, styles] = ["sharedStrings", "styles"].map(
    (type) => parts[linked(type)[0]?.[1]] ?? new Uint8Array(),
  );

  const worksheets = new Map(linked("worksheet"));
  const paths = new Map<string, string>();
  for (const sheet of book("sheet")) {
    const path = worksheets.get(sheet[Object.keys(sheet).find((key) => key.endsWith(":id")) ?? ""]);
    if (path === undefined) continue;
    if (/hidden/i.test(sheet.state ?? ""))
      reading.notice(`the hidden sheet ${quote(sheet.name)} is not read.`);
    else paths.set(path, sheet.name);
  }

  const formats = elementsOf(styles);
  const codes = new Map(formats("numFmts/numFmt").map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const isFrom1904 = book("workbookPr").some(({ date1904 }) => date1904 === "1" || date1904 === "true");
  const cellStyles: Attributes[] = formats("cellXfs/xf");
  let cells = 0;
  const shared: Shared = {
    strings: stringsOf(strings),
    styles: (cellStyles.length > 0 ? cellStyles : [{}]).map(({ numFmtId }) =>
      numberStyle(Number(numFmtId), codes.get(numFmtId), isFrom1904),
    ),
    countCells(count) {
      cells += count;
      if (cells <= READ_LIMITS.xlsxCells) return;
      const limit = counted(READ_LIMITS.xlsxCells, "cell");
      throw reading.error(`the table spans over ${limit}. Delete far-off columns, or save it as CSV.`);
    },
  };
  return [[...paths].map(([path, name]) => ({ name, part: partAt(path) })), shared];
}

/** Looks up the elements of a small part, by "name" or "parent/name". */
function elementsOf(part: Uint8Array): (path: string) => Attributes[] {
  const found: [path: string, Attributes][] = [];
  const open: string[] = [];
  Array.from(
    walk(part, {
      open(element, attributes) {
        if (found.push([`/${open.at(-1)}/${element}`, attributes]) > MOST_ELEMENTS)
          throw new Error("it has too many styles or sheets");
        open.push(element);
      },
      close: () => open.pop(),
    }),
  );
  return (path) => found.filter(([full]) => full.endsWith(`/${path}`)).map(([, attributes]) => attributes);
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
