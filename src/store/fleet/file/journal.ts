// A fleet's log in a file. The lock is held for one visit at a time, so several processes can share it.
import { closeSync, existsSync, fdatasyncSync, fstatSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../../model/errors.js";
import { StoreError, systemWords } from "../../errors.js";
import { allLines, chunksOf, inPieces } from "../../lines.js";
import { type Access, isAt, LockError, openLocked, openRegular, unlock } from "../../lock.js";
import { LogFile, syncFolderOf } from "../../log-file.js";
import { replaceFile } from "../../replace-file.js";
import { beyond, joined } from "../history.js";
import { DISCARDED_MEANWHILE, type Journal, type Lines, type News, type Visit } from "../journal.js";
import { checkEnd, checkpointBefore, lineNumberAt, offsetAfter, secondLineOf } from "./search.js";

/** A process that has missed more bytes than this starts again from the last checkpoint. */
const MOST_MISSED = 1 << 24;
/** Enough of a file's end to notice that it was written over. */
const MARK_LENGTH = 1 << 10;
/** Writers take turns all the time, so a short wait is no news. */
const QUIET_SECONDS = 1;

export class FileJournal implements Journal {
  readonly #path: string;
  /** As the last visit left it. It stays open, so that no new file can be given its identity. */
  #last: LogFile | undefined;
  #mark: Buffer = Buffer.alloc(0);
  /** Whether this process has written to that very file. */
  #hasAppended = false;

  constructor(
    readonly label: string,
    readonly wait: number,
    readonly notify: (message: string) => void,
  ) {
    this.#path = resolve(label);
  }

  async visit<T>(access: Access, continues: boolean, work: (visit: Visit) => Promise<T>): Promise<T> {
    try {
      if (access === "read" && !existsSync(this.#path)) return await work(NO_FILE);
      const [file, seen] = await this.#lock(access);
      let isLocked = true;
      try {
        if (file.length !== seen || (access !== "read" && !this.#hasAppended)) this.#takeOver(file, access);
        // Whole records never change, so a reader needs the lock only to find where they end.
        isLocked = access !== "read";
        if (!isLocked) unlock(file.descriptor, this.label);
        const isNear = continues && seen > 0 && seen <= file.length && file.length - seen <= MOST_MISSED;
        return await work(this.#visitTo(file, isNear ? this.#newsSince(file, seen) : this.#wholeNews(file)));
      } finally {
        if (isLocked) unlock(file.descriptor, this.label);
        this.#mark = markAt(file, file.length);
      }
    } catch (error) {
      if (error instanceof LockError) throw new StoreError(error.message, { cause: error });
      const words = systemWords(error);
      throw words ? new StoreError(`cannot use ${this.label}: ${words}.`, { cause: error }) : error;
    }
  }

  async close(): Promise<void> {
    this.#last?.close();
    this.#last = undefined;
  }

  /** The file, and how much of it the last visit saw. */
  async #lock(access: Access): Promise<[LogFile, number]> {
    const onWait = (): void => this.notify(`${this.label} is in use. Waiting.`);
    const descriptor = await openLocked(this.#path, access, this.wait, onWait, QUIET_SECONDS);
    try {
      const last = this.#last;
      const isSame =
        last !== undefined &&
        isAt(last.descriptor, this.#path) &&
        markAt(last, last.length).equals(this.#mark);
      this.#last = new LogFile(descriptor);
      this.#hasAppended &&= isSame;
      last?.close();
      return [this.#last, isSame ? last.length : -1];
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
  }

  /** Another process wrote last, and may have been killed before it had finished or synced. */
  #takeOver(file: LogFile, access: Access): void {
    try {
      checkEnd(file, access !== "read");
      fdatasyncSync(file.descriptor);
    } catch (error) {
      if (error instanceof InputError) {
        // So that the next visit checks again.
        file.markTorn(0);
        throw new InputError(`${this.label}: ${error.message}`, { cause: error });
      }
      // Windows and read-only media refuse to sync for a reader.
      if (access !== "read") throw error;
    }
  }

  #newsSince(file: LogFile, from: number): News {
    const locate = (line: number): string => `${this.label} line ${lineNumberAt(file, from) + line - 1}`;
    return { isWhole: false, lines: file.lines(from), locate };
  }

  #wholeNews(file: LogFile): News {
    const second = secondLineOf(file);
    const rest = this.#newsSince(file, checkpointBefore(file, Infinity));
    function* lines(): Generator<string> {
      yield* file.lines(0, second);
      yield* rest.lines;
    }
    const locate = (line: number): string => (line === 1 ? `${this.label} line 1` : rest.locate(line - 1));
    return { isWhole: true, lines: lines(), locate };
  }

  #visitTo(file: LogFile, news: News): Visit {
    const { length } = file;
    const identity = identityOf(file.descriptor);
    const from = (offset: number): Lines => this.#read(identity, offset, length);
    const append = (lines: Iterable<string>): void => {
      if (file.dropTornEnd()) {
        this.notify(
          `${this.label}: dropped the end of a write that was cut short, which no run had reported.`,
        );
      }
      // Whoever made the file may have been killed before its name was on disk.
      if (!this.#hasAppended) syncFolderOf(realpathSync(this.#path));
      this.#hasAppended = true;
      file.append(lines);
    };
    const replace = async (...parts: Lines[]): Promise<void> => {
      await replaceFile(this.#path, inPieces(joined(...parts)));
      syncFolderOf(realpathSync(this.#path));
    };
    return {
      ...news,
      after: (number) => from(offsetAfter(file, number)),
      fromCheckpoint: (number) => from(checkpointBefore(file, number)),
      append: async (events, checkpoint = []) => append(inTurn(events, checkpoint)),
      create: async (start, rest) => (rest ? replace([start], rest) : append([start])),
      cut: (number, checkpoint) =>
        replace(
          file.lines(0, secondLineOf(file)),
          checkpoint,
          beyond(file.lines(offsetAfter(file, number)), number),
        ),
    };
  }

  /** Whole records never change, so they can be read without the lock. */
  *#read(identity: bigint, from: number, to: number): Generator<string> {
    const descriptor = openRegular(this.#path, "read");
    try {
      if (identityOf(descriptor) !== identity) throw new StoreError(DISCARDED_MEANWHILE);
      yield* allLines(chunksOf(descriptor, from, to));
    } finally {
      closeSync(descriptor);
    }
  }
}

const markAt = (file: LogFile, end: number): Buffer => file.bytes(Math.max(0, end - MARK_LENGTH), end);

const identityOf = (descriptor: number): bigint => fstatSync(descriptor, { bigint: true }).ino;

/** A reader of a file that is not there learns only that, and asks for nothing more. */
const NO_FILE = { isWhole: true, lines: [] as Iterable<string> } as Visit;

function* inTurn(...parts: Iterable<string>[]): Generator<string> {
  for (const part of parts) yield* part;
}
