// What a fleet needs from the place where its plan log is kept. It deals in lines, and decides nothing.
import { StoreError } from "../errors.js";
import type { Access } from "../lock.js";

export type Lines = Iterable<string> | AsyncIterable<string>;

export interface Journal {
  /** For messages. It holds no password. */
  readonly label: string;
  /**
   * Unless it only reads, `work` runs while no other writer does, and what it wrote is durable once this resolves.
   * With `continues`, the caller has taken in all of the last visit, so the news may begin where that one ended.
   */
  visit<T>(access: Access, continues: boolean, work: (visit: Visit) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export interface News {
  /**
   * If so, the lines are the start record, the last checkpoint and the events after it, or none where there is no
   * fleet. If not, they are all the events since the last visit, perhaps with checkpoints or their first lines.
   */
  readonly isWhole: boolean;
  readonly lines: Iterable<string>;
  /** Where one of those lines is, counting from 1, in words. */
  locate(line: number): string;
}

/** The log as it stood when a visit began. Ask during the visit; the lines may be read afterwards. */
export interface Past {
  /** The lines from the last checkpoint at or before an event, or else all that follow the start record. */
  fromCheckpoint(number: number): Lines;
  /** Lines that hold every event after this one that is still kept. They may begin a little earlier. */
  after(number: number): Lines;
}

export interface Visit extends News, Past {
  /** Adds events, and perhaps a checkpoint of the state that they leave. */
  append(events: readonly string[], checkpoint?: Iterable<string>): Promise<void>;
  /** Begins a log where there is none: all of it, or nothing. */
  create(start: string, rest?: Lines): Promise<void>;
  /** Puts a checkpoint in place of all the history up to its event: all of it, or nothing. */
  cut(number: number, checkpoint: Iterable<string>): Promise<void>;
}

export const anotherFleet = (label: string): StoreError =>
  new StoreError(`${label} was made again, and is not the fleet that was opened. Open it again.`);

export const DISCARDED_MEANWHILE = "history was discarded while it was being read. Try again.";

/** These two go by how tierfit writes a line, to spare parsing it. A line that they miss is only read more slowly. */
export const CHECKPOINT = '{"type":"checkpoint"';
export const isHeld = (line: string): boolean => line.startsWith('{"type":"held"');

export function* linesOfRecords(records: Iterable<object>): Generator<string> {
  for (const record of records) yield JSON.stringify(record);
}
