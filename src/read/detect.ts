// A file's format, from its first bytes, its first line and its name. Content outranks the name.

import { joinBytes, peek } from "./bytes/source.js";
import { KAFKA_LOG_DIRS } from "./columns/tools.js";
import type { Format } from "./formats.js";
import { READ_LIMITS, type Reading } from "./reading.js";

const REFUSED: [signature: number[], message: string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "this is an old or encrypted Excel file. Save it as plain xlsx or CSV."],
  [[0x1f, 0x8b], "this is compressed. Unpack it first, as with gunzip."],
  [[0x25, 0x50, 0x44, 0x46], "this is a PDF. Export its table as CSV."],
];
const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** Enough bytes for an XML declaration. */
const OPENING = 200;
/** A line of semicolons alone could be a blank row or an empty comment. */
const CONTENT = /[^\s;]/;

export async function detectBinary(
  source: AsyncGenerator<Uint8Array>,
  reading: Reading,
): Promise<{ isZip: boolean; opening: Uint8Array; bytes: AsyncGenerator<Uint8Array> }> {
  let length = 0;
  const [head, bytes] = await peek(source, (chunk) => {
    length += chunk.length;
    // A live source may stop after a line as short as "3".
    return length >= OPENING || (length >= 2 && chunk.some((byte) => byte === 10 || byte === 13));
  });
  const opening = joinBytes(head).subarray(0, OPENING);
  const opensWith = (signature: number[]): boolean => signature.every((byte, at) => opening[at] === byte);
  const refused = REFUSED.find(([signature]) => opensWith(signature));
  if (refused) throw reading.error(refused[1]);
  return { isZip: opensWith(ZIP), opening, bytes };
}

export async function detectText(
  source: AsyncGenerator<string>,
  reading: Reading,
): Promise<{ format: Format; text: AsyncGenerator<string> }> {
  let length = 0;
  // A file is read on to its second line, if it has one. A pipe may be waiting for an answer to its first.
  const awaited = reading.live ? [CONTENT, /[\r\n]/] : [CONTENT, /[\r\n]/, CONTENT];
  const [head, text] = await peek(source, (chunk) => {
    length += chunk.length;
    for (let rest = chunk; awaited[0]?.test(rest); )
      rest = rest.slice(rest.search(awaited.shift() as RegExp));
    return awaited.length === 0 || length > READ_LIMITS.lineCharacters;
  });
  const lines = head
    .join("")
    .slice(0, READ_LIMITS.lineCharacters)
    .split(/[\r\n]/);
  const first = lines.find((line) => CONTENT.test(line))?.trim() ?? "";
  const isAlone = !reading.live && awaited.length > 0;
  if (first.includes("\0")) throw reading.error("this is neither text nor an xlsx workbook.");
  if (first.startsWith("```")) throw reading.error("this starts with a Markdown fence. Remove the fences.");
  if (first.startsWith("Querying brokers for log directories")) throw reading.error(KAFKA_LOG_DIRS);
  if (first === "" && length <= READ_LIMITS.lineCharacters) reading.notice("the input is empty.");
  return { format: reading.options.format ?? (await formatOf(first, isAlone, reading)), text };
}

const JSON_OBJECT = /^\{\s*(["}/]|$)/;
/** Not a title such as "[draft] jobs". */
const JSON_LIST = /^\[\s*([{["\]/]|[\d.\s-]*(,|\]$|$))/;
/** One job as a list, such as ["a",5]. A list of sizes would start with a digit. */
const JSON_PAIR = /^\[\s*"(?!PT?\d)[^"\d.][^"]*"\s*,[^[{]*\]$/;
/** Not a first cell such as "<id>". */
const XML = /^<[?!a-z](?![^>]*>[,;\t|])/i;
/** A comment such as "; Version: 2.2", or a record that starts with 18 numbers. */
const SWF = /^;\s*\w+:|^; [^;]*$|^(-?[\d.]+\s+){17}-?[\d.]+(\s|$)/;

async function formatOf(first: string, isAlone: boolean, reading: Reading): Promise<Format> {
  const extension = /\.(\w+)$/.exec(reading.options.name ?? "")?.[1].toLowerCase();
  const isLines = extension === "jsonl" || extension === "ndjson";
  if (isLines && /^(\{.*\}$|\["|\/\/)/.test(first)) return "jsonl";
  const areNames = reading.subject === "machines" && /,\s*"\p{L}/u.test(first);
  if (JSON_PAIR.test(first) && !areNames) return "jsonl";
  if (JSON_OBJECT.test(first)) {
    const { startsJsonLines } = await import("./rows/json/lines.js");
    // A broken line that closes its brace is a bad job, not the start of a longer document.
    const isJob = startsJsonLines(first, isAlone, reading) ?? (first.endsWith("}") && extension !== "json");
    return isJob ? "jsonl" : "json";
  }
  if (JSON_LIST.test(first) || (extension === "json" && /^[{[/]/.test(first))) return "json";
  if (XML.test(first)) return "junit";
  return SWF.test(first) || extension === "swf" ? "swf" : "csv";
}
