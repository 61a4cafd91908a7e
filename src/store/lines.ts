// A log can be longer than the longest string, so it is read a piece at a time.
import { isUtf8 } from "node:buffer";
import { readSync } from "node:fs";

const FIRST_CHUNK = 1 << 12;
const CHUNK = 1 << 20;
const NEWLINE = 10;

/** An open file from one offset to another, or else the rest of it, as for a pipe. Chunks start small and grow. */
export function* chunksOf(descriptor: number, from?: number, to = Infinity): Generator<Buffer> {
  for (let at = from ?? 0, size = FIRST_CHUNK; at < to; size = Math.min(4 * size, CHUNK)) {
    const chunk = Buffer.allocUnsafe(Math.min(size, to - at));
    const length = readSync(descriptor, chunk, 0, chunk.length, from === undefined ? null : at);
    if (length === 0) return;
    at += length;
    yield chunk.subarray(0, length);
  }
}

/** Every line, the last one too, whether or not it has its line end. */
export function* allLines(chunks: Iterable<Buffer>): Generator<string> {
  const tail = yield* completeLines(chunks);
  if (tail.length > 0) yield* decodeLines(tail);
}

/** Yields each line that has its line end, and returns the bytes after the last. */
function* completeLines(chunks: Iterable<Buffer>): Generator<string, Buffer> {
  let waiting: Buffer[] = [];
  for (const chunk of chunks) {
    const end = chunk.lastIndexOf(NEWLINE);
    if (end >= 0) {
      yield* decodeLines(Buffer.concat([...waiting, chunk.subarray(0, end)]));
      waiting = [];
    }
    waiting.push(chunk.subarray(end + 1));
  }
  return Buffer.concat(waiting);
}

/** A line that is not UTF-8 gets a mark in front, so that it is refused rather than read with a changed id. */
function decodeLines(bytes: Buffer): string[] {
  const lines = bytes.toString().split("\n");
  if (isUtf8(bytes)) return lines;
  const raw = bytes.toString("latin1").split("\n");
  return lines.map((line, at) => (isUtf8(Buffer.from(raw[at], "latin1")) ? line : `(not UTF-8) ${line}`));
}

/** Lines with their line ends, gathered into pieces that are worth a write. */
export async function* inPieces(lines: Iterable<string> | AsyncIterable<string>): AsyncGenerator<string> {
  let text = "";
  for await (const line of lines) {
    text += `${line}\n`;
    if (text.length < 1 << 16) continue;
    yield text;
    text = "";
  }
  yield text;
}
