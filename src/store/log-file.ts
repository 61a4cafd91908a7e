import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { formatRecord, type LogRecord } from "../pair/log.js";
import { chunksOf, completeLines, decodeLines } from "./lines.js";

const OPENING = '{"type":"start",';
const WRITE_SIZE = 1 << 20;

/** The bytes of a locked state file. A job's record, once whole, is never changed. */
export class LogFile {
  readonly #descriptor: number;
  /** Where the whole records end. */
  #length: number;
  #torn = false;
  #lacksLineEnd = false;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
    this.#length = fstatSync(descriptor).size;
  }

  /** Every line, except a last one that was cut short. Reading changes nothing. */
  *lines(): Generator<string> {
    const tail = yield* completeLines(chunksOf(this.#descriptor));
    if (tail.length === 0) return;
    const [line] = decodeLines(tail);
    // A file of one line that no log begins with is someone's other file, to be refused and not cut.
    const isOurs = tail.length < this.#length || OPENING.startsWith(tail.toString("utf8", 0, OPENING.length));
    this.#torn = isOurs && !isJson(tail.toString());
    this.#lacksLineEnd = !this.#torn;
    if (this.#torn) this.#length -= tail.length;
    else yield line;
  }

  /** Drops the line that `lines` left out, and says whether there was one. */
  dropTornLine(): boolean {
    if (this.#torn) ftruncateSync(this.#descriptor, this.#length);
    return this.#torn;
  }

  /** Only for a log without jobs. */
  clear(): void {
    ftruncateSync(this.#descriptor, 0);
    this.#length = 0;
    this.#lacksLineEnd = false;
  }

  /** When it returns, the records are on disk. When it throws, the file is as it was. */
  append(records: Iterable<LogRecord>): void {
    try {
      let text = this.#lacksLineEnd ? "\n" : "";
      for (const record of records) {
        text += `${formatRecord(record)}\n`;
        if (text.length < WRITE_SIZE) continue;
        writeFileSync(this.#descriptor, text);
        text = "";
      }
      writeFileSync(this.#descriptor, text);
      fdatasyncSync(this.#descriptor);
    } catch (error) {
      ftruncateSync(this.#descriptor, this.#length);
      throw error;
    }
    this.#length = fstatSync(this.#descriptor).size;
    this.#lacksLineEnd = false;
  }

  close(): void {
    closeSync(this.#descriptor);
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
