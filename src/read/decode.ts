import type { Reading } from "./reading.js";
import { joinBytes } from "./source.js";

/** Text from bytes, whose first two are given to tell UTF-16 by. A byte-order mark is dropped. */
export function decode(
  bytes: AsyncIterable<Uint8Array>,
  [first, second]: Uint8Array,
  reading: Reading,
): AsyncGenerator<string> {
  // Without a mark, UTF-16 shows itself by the zero half of a Latin letter.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return decodeAs("utf-16le", bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decodeAs("utf-16be", bytes);
  return decodeUtf8(bytes, reading);
}

async function* decodeAs(encoding: string, bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** UTF-8 up to the first byte that is not, and a legacy encoding from there on. */
async function* decodeUtf8(bytes: AsyncIterable<Uint8Array>, reading: Reading): AsyncGenerator<string> {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  let legacy: InstanceType<typeof TextDecoder> | undefined;
  let opening = "";
  for await (const chunk of wholeCharacters(bytes)) {
    let valid = 0;
    if (!legacy) {
      let text = utf8.decode(chunk);
      valid = text.includes("\ufffd") ? validLength(chunk, text) : chunk.length;
      if (valid < chunk.length) text = utf8.decode(chunk.subarray(0, valid));
      yield opening === "" ? text.replace(/^\ufeff/, "") : text;
      if (opening.length < 200) opening += text.slice(0, 200);
    }
    if (valid === chunk.length) continue;
    legacy ??= legacyDecoder(opening, reading);
    // Only when streaming does Node 20 get Windows-1252's 0x80 to 0x9f right.
    yield legacy.decode(chunk.subarray(valid), { stream: true });
  }
}

/** The same bytes, cut so that no chunk ends inside a UTF-8 character. */
async function* wholeCharacters(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for await (const next of bytes) {
    const chunk = rest.length > 0 ? joinBytes([rest, next]) : next;
    const start = characterStart(chunk, chunk.length - 1);
    const needed = Math.clz32(~chunk[start] << 24);
    const end = chunk[start] >= 0xc0 && start + needed > chunk.length ? start : chunk.length;
    rest = joinBytes([chunk.subarray(end)]);
    yield chunk.subarray(0, end);
  }
  yield rest;
}

function characterStart(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > 0 && start > at - 3 && (bytes[start] & 0xc0) === 0x80) start--;
  return start;
}

/** How many of `bytes` are UTF-8: those that survive the trip to `text` and back. */
function validLength(bytes: Uint8Array, text: string): number {
  const again = new TextEncoder().encode(text);
  const changed = again.findIndex((byte, at) => byte !== bytes[at]);
  return changed < 0 ? bytes.length : characterStart(again, changed);
}

function legacyDecoder(opening: string, reading: Reading): InstanceType<typeof TextDecoder> {
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(opening)?.[1];
  if (!declared) {
    reading.notice(
      "the text is not UTF-8, so it is read as Windows-1252. If ids look wrong, save it as UTF-8.",
    );
  }
  try {
    return new TextDecoder(declared ?? "windows-1252");
  } catch {
    throw reading.error(`the encoding ${declared} is not known. Save the file as UTF-8.`);
  }
}
