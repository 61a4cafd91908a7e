// A log can be longer than the longest string, so it is read a piece at a time.
import { isUtf8 } from "node:buffer";
import { readSync } from "node:fs";

const CHUNK = 1 << 20;
const NEWLINE = 10;

/** The rest of an open file. */
export function* chunksOf(descriptor: number): Generator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(CHUNK);
    const length = readSync(descriptor, chunk);
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}

/** Yields each line that has its line end, and returns the bytes after the last. */
export function* completeLines(chunks: Iterable<Buffer>): Generator<string, Buffer> {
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
export function decodeLines(bytes: Buffer): string[] {
  const lines = bytes.toString().split("\n");
  if (isUtf8(bytes)) return lines;
  const raw = bytes.toString("latin1").split("\n");
  return lines.map((line, at) => (isUtf8(Buffer.from(raw[at], "latin1")) ? line : `(not UTF-8) ${line}`));
}
