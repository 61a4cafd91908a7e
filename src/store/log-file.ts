import { closeSync, fdatasyncSync, fstatSync, fsyncSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { allLines, chunksOf } from "./lines.js";

const OPENING = '{"type":"start",';
const WRITE_SIZE = 1 << 20;

/**
 * The bytes of a state file. A decision's record, once whole, is never changed. Writes go to explicit offsets,
 * because Windows cannot truncate a file that is open for appending.
 */
export class LogFile {
  readonly descriptor: number;
  #length: number;
  #torn = false;
  #lacksLineEnd = false;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
    this.#length = fstatSync(descriptor).size;
    const lastLine = this.lineStart(this.#length);
    if (lastLine === this.#length) return;
    const tail = this.bytes(lastLine, this.#length).toString();
    // A file of one line that no log begins with is someone's other file, to be refused and not cut.
    const isOurs = lastLine > 0 || OPENING.startsWith(tail.slice(0, OPENING.length));
    if (isOurs && !isJson(tail)) this.markTorn(lastLine);
    else this.#lacksLineEnd = true;
  }

  /** Where the whole records end. */
  get length(): number {
    return this.#length;
  }

  /** The lines between two offsets, without an end that was cut short. Reading changes nothing. */
  lines(from = 0, to = this.#length): Generator<string> {
    return allLines(chunksOf(this.descriptor, from, to));
  }

  bytes(from: number, to: number): Buffer {
    return Buffer.concat([...chunksOf(this.descriptor, from, to)]);
  }

  /** The offset of the last copy of some ASCII text that ends by `end`, or -1. */
  lastIndexOf(text: string, end: number): number {
    for (let to = end, size = 1 << 10; ; size = Math.min(4 * size, WRITE_SIZE)) {
      const from = Math.max(0, to - size);
      const found = this.bytes(from, to).lastIndexOf(text);
      if (found >= 0) return from + found;
      if (from === 0) return -1;
      to = from + text.length - 1;
    }
  }

  /** Where the line that holds this offset begins. */
  lineStart(offset: number): number {
    return this.lastIndexOf("\n", offset) + 1;
  }

  /** Everything from this line on belongs to a write that was cut short. */
  markTorn(lineStart: number): void {
    this.#length = lineStart;
    this.#torn = true;
    this.#lacksLineEnd = false;
  }

  /** Drops what `lines` leaves out, and says whether there was any. */
  dropTornEnd(): boolean {
    if (this.#torn) ftruncateSync(this.descriptor, this.#length);
    return this.#torn;
  }

  /** Only for a log without jobs. */
  clear(): void {
    this.markTorn(0);
    this.dropTornEnd();
  }

  /** When it returns, the lines are on disk. When it throws, the file is as it was. */
  append(lines: Iterable<string>): void {
    let end = this.#length;
    const write = (text: string): void => {
      const bytes = Buffer.from(text);
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, end + done);
      }
      end += bytes.length;
    };
    try {
      let text = this.#lacksLineEnd ? "\n" : "";
      for (const line of lines) {
        text += `${line}\n`;
        if (text.length < WRITE_SIZE) continue;
        write(text);
        text = "";
      }
      write(text);
      fdatasyncSync(this.descriptor);
    } catch (error) {
      ftruncateSync(this.descriptor, this.#length);
      throw error;
    }
    this.#length = end;
    this.#lacksLineEnd = false;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** A new file survives a power cut only once its folder is synced. Windows has no such call. */
export function syncFolderOf(path: string): void {
  if (process.platform === "win32") return;
  const descriptor = openSync(dirname(path), "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text.trim());
    return true;
  } catch {
    return false;
  }
}
