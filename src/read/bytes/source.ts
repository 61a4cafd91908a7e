import { InputError, quote } from "../../model/errors.js";

type Chunks = AsyncIterable<Uint8Array | string>;

/** A whole file, a live stream, or a function that opens a file (which, unlike a stream, may be read ahead). */
export type Source = string | Uint8Array | Chunks | (() => Chunks);

/** Small enough that a batch of jobs dies young, whatever the size of the source's own chunks. */
export const CHUNK = 1 << 16;

export function isLive(source: Source): source is Chunks {
  return typeof source === "object" && source !== null && Symbol.asyncIterator in source;
}

export async function* bytesOf(source: Source): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let half = "";
  for await (const chunk of typeof source === "function" ? source() : isLive(source) ? source : [source]) {
    let bytes = chunk;
    if (typeof bytes === "string") {
      // A chunk of text may end between the halves of a surrogate pair.
      const text = half + bytes;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      bytes = encoder.encode(half ? text.slice(0, -1) : text);
    }
    if (!ArrayBuffer.isView(bytes)) {
      throw new InputError(`a job file is text, bytes or a stream of them, not ${quote(bytes)}.`);
    }
    for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
  }
}

/** Reads until `enough` says so or the end comes. Returns what was read, and the whole stream again. */
export async function peek<T>(
  stream: AsyncGenerator<T>,
  enough: (latest: T) => boolean,
): Promise<[head: T[], whole: AsyncGenerator<T>]> {
  const head: T[] = [];
  for (let next = await stream.next(); !next.done; next = await stream.next()) {
    head.push(next.value);
    if (enough(next.value)) break;
  }
  async function* whole(): AsyncGenerator<T> {
    yield* head;
    yield* stream;
  }
  return [head, whole()];
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
