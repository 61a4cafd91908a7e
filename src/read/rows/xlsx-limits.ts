// A few kilobytes of workbook can ask for gigabytes of memory, so it is measured before it is parsed.

import { strFromU8, Unzip, UnzipInflate, unzipSync } from "fflate";
import { counted } from "../../model/count.js";
import { joinBytes } from "../bytes/source.js";
import { READ_LIMITS, type Reading } from "../reading.js";

/** The whole file, unless it is more than a workbook may be. */
export async function wholeWorkbook(
  bytes: AsyncIterable<Uint8Array>,
  reading: Reading,
): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  const count = byteCounter(reading);
  for await (const chunk of bytes) {
    count(chunk.length);
    parts.push(chunk);
  }
  return joinBytes(parts);
}

export function checkWorkbook(file: Uint8Array, reading: Reading): void {
  countUnpacked(file, byteCounter(reading));
  // The parser allocates what the archive's directory declares, be it true or not.
  const countDeclared = byteCounter(reading);
  const parts = unzipSync(file, {
    filter({ name, size, originalSize }) {
      countDeclared(Math.max(size, originalSize));
      return name.endsWith(".xml");
    },
  });
  const cells = Object.values(parts).reduce((sum, part) => sum + extentOf(strFromU8(part)), 0);
  if (cells > READ_LIMITS.xlsxCells) {
    const limit = counted(READ_LIMITS.xlsxCells, "cell");
    throw reading.error(`the sheets span over ${limit}. Delete far-off rows and columns, or save as CSV.`);
  }
}

function byteCounter(reading: Reading): (more: number) => void {
  let bytes = 0;
  return (more) => {
    bytes += more;
    if (bytes <= READ_LIMITS.xlsxBytes) return;
    throw reading.error(
      `the workbook unpacks to over ${counted(READ_LIMITS.xlsxBytes, "byte")}. Save it as CSV.`,
    );
  };
}

/** Counts what really comes out, a little at a time. */
function countUnpacked(file: Uint8Array, count: (more: number) => void): void {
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
    count(unpacked);
    unpacked = 0;
  }
}

/** The parser fills in every cell from A1 to the furthest row and the furthest column. */
function extentOf(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br\s*=\s*["']([A-Z]*)([^"'<]*)/g,
  )) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  // A reference that is no number is not to be trusted either.
  return Number.isNaN(rows) ? Number.POSITIVE_INFINITY : rows * columns;
}
