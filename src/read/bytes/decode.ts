import { counted } from "../../model/count.js";
import { READ_LIMITS, type Reading } from "../reading.js";
import { joinBytes } from "./source.js";

type Decoder = InstanceType<typeof TextDecoder>;

/** Text from bytes, in the encoding that their `opening` shows. A byte-order mark is dropped. */
export function decode(
  bytes: AsyncIterable<Uint8Array>,
  opening: Uint8Array,
  reading: Reading,
): AsyncGenerator<string> {
  const encoding = encodingOf(opening);
  if (!encoding) return decodeUtf8(bytes, reading);
  try {
    return decodeWith(new TextDecoder(encoding), bytes);
  } catch {
    throw reading.error(`the encoding ${encoding} is not known. Save the file as UTF-8.`);
  }
}

/** Undefined for UTF-8. */
export function encodingOf(opening: Uint8Array): string | undefined {
  const [first, second] = opening;
  // Without a mark, UTF-16 shows itself by the zero half of a Latin letter.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return /^<\?xml[^>\r\n]*encoding=["'](?!utf)([\w-]+)["']/i.exec(String.fromCharCode(...opening))?.[1];
}

async function* decodeWith(decoder: Decoder, bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/**
 * Each run of bytes outside ASCII is UTF-8 if it can be, and otherwise Windows-1252. That needs no look-ahead,
 * and a stray byte spoils nothing but itself.
 */
async function* decodeUtf8(bytes: AsyncIterable<Uint8Array>, reading: Reading): AsyncGenerator<string> {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  let isFirst = true;
  for await (const chunk of wholeRuns(bytes, reading)) {
    const whole = utf8.decode(chunk);
    const text = whole.includes("\ufffd") ? decodeByRuns(chunk, utf8, reading) : whole;
    yield isFirst ? text.replace(/^\ufeff/, "") : text;
    isFirst &&= text === "";
  }
}

function decodeByRuns(chunk: Uint8Array, utf8: Decoder, reading: Reading): string {
  // Only when streaming does Node 20 get 0x80 to 0x9f right. Each byte gives one character.
  const legacy = new TextDecoder("windows-1252").decode(chunk, { stream: true });
  return legacy.replace(/[\x80-\uffff]+/g, (run, at: number) => {
    const text = run.length > 1 ? utf8.decode(chunk.subarray(at, at + run.length)) : "\ufffd";
    // "ï¿½" is a replacement character that the file itself holds.
    if (!text.includes("\ufffd") || run.includes("ï¿½")) return text;
    reading.noticeOnce(
      "text that is not UTF-8 is read as Windows-1252. If ids look wrong, save the file as UTF-8.",
    );
    return run;
  });
}

/** The same bytes, cut so that no chunk ends inside such a run. */
async function* wholeRuns(bytes: AsyncIterable<Uint8Array>, reading: Reading): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for await (const next of bytes) {
    const end = next.findLastIndex((byte) => byte < 0x80) + 1;
    if (end > 0) {
      yield rest.length > 0 ? joinBytes([rest, next.subarray(0, end)]) : next.subarray(0, end);
      rest = new Uint8Array();
    }
    rest = joinBytes([rest, next.subarray(end)]);
    // No character takes more than four bytes.
    if (rest.length > 4 * READ_LIMITS.lineCharacters) {
      throw reading.error(
        `a line is over ${counted(READ_LIMITS.lineCharacters, "character")}. Is this text?`,
      );
    }
  }
  yield rest;
}
