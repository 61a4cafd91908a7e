// A workbook is a zip of XML parts. A few kilobytes can unpack to gigabytes, so it is measured first.
import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { counted } from "../../../model/count.js";
import { CHUNK, joinBytes } from "../../bytes/source.js";
import { READ_LIMITS, type Reading } from "../../reading.js";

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

/** The XML parts, by path. */
export function unpack(file: Uint8Array, reading: Reading): Record<string, Uint8Array> {
  countUnpacked(file, byteCounter(reading));
  // Unzipping allocates what the archive's directory declares, be it true or not.
  const countDeclared = byteCounter(reading);
  return unzipSync(file, {
    filter({ name, size, originalSize }) {
      countDeclared(Math.max(size, originalSize));
      return /\.(xml|rels)$/.test(name);
    },
  });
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

export type Attributes = Record<string, string>;

interface Visitor {
  open?(element: string, attributes: Attributes): void;
  /** Only the text of values. */
  text?(text: string): void;
  close(element: string): void;
}

/** Visits the elements of a part by their local names, and pauses after each chunk. */
export function* walk(part: Uint8Array, visitor: Visitor): Generator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const open: string[] = [];
  parser.on("opentag", ({ name, attributes }) => {
    const element = name.slice(name.indexOf(":") + 1);
    if (open.push(element) > READ_LIMITS.nesting) throw new Error("it nests too deeply");
    visitor.open?.(element, attributes);
  });
  const onText = (text: string): void => {
    // The text in rPh is a guide to pronunciation.
    if (open.at(-1) === "v" || (open.at(-1) === "t" && open.at(-2) !== "rPh")) visitor.text?.(text);
  };
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("closetag", () => visitor.close(open.pop() as string));
  parser.on("error", (error) => {
    if (!/disallowed character\.|declaration must be at the start/.test(error.message)) throw error;
  });
  const decoder = new TextDecoder();
  for (let at = 0; at < part.length; at += CHUNK) {
    parser.write(decoder.decode(part.subarray(at, at + CHUNK), { stream: true }));
    yield;
  }
  if (part.length > 0) parser.close();
}

/** Excel writes a character that XML forbids as _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
