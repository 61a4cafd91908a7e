// A file's format, from its first bytes, its first line and its name. Content outranks the name.
import type { Format } from "./formats.js";
import { READ_LIMITS, type Reading } from "./reading.js";
import { joinBytes, peek } from "./source.js";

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
  let started = false;
  const [head, text] = await peek(source, (chunk) => {
    length += chunk.length;
    const start = started ? 0 : chunk.search(CONTENT);
    started = start >= 0;
    return (started && /[\r\n]/.test(chunk.slice(start))) || length > READ_LIMITS.lineCharacters;
  });
  const lines = head
    .join("")
    .slice(0, READ_LIMITS.lineCharacters)
    .split(/[\r\n]/);
  const first = lines.find((line) => CONTENT.test(line))?.trim() ?? "";
  if (first.includes("\0"))
    throw reading.error("this is not text in UTF-8, UTF-16 or Windows-1252, nor xlsx.");
  if (first.startsWith("```"))
    throw reading.error("this starts with a Markdown fence. Remove the ``` lines.");
  if (first === "" && length <= READ_LIMITS.lineCharacters) reading.notice("the input is empty.");
  return { format: reading.options.format ?? (await formatOf(first, reading)), text };
}

async function formatOf(first: string, { options }: Reading): Promise<Format> {
  const extension = /\.(\w+)$/.exec(options.name ?? "")?.[1].toLowerCase();
  const isLines = extension === "jsonl" || extension === "ndjson";
  if (/^\{\s*(["}/]|$)/.test(first)) {
    const { startsJsonLines } = await import("./formats/json-lines.js");
    return (startsJsonLines(first, options) ?? (isLines && first !== "{")) ? "jsonl" : "json";
  }
  if (/^\[\s*([{["\]/]|[\d.\s-]*(,|\]$|$))/.test(first))
    return isLines && /^\["/.test(first) ? "jsonl" : "json";
  if (/^<[?!a-z]/i.test(first) && !/^<[^>]*>[,;\t|]/.test(first)) return "junit";
  if (/^;\s*\w+:|^; [^;]*$|^(-?[\d.]+\s+){17}-?[\d.]+$/.test(first) || extension === "swf") return "swf";
  if (/^[{[]|^\/[/*]/.test(first) && (isLines || extension === "json")) return isLines ? "jsonl" : "json";
  return "csv";
}
