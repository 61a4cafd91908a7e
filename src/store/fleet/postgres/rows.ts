// One fleet's log as rows, in the order of (number, part). Part 0 is an event, or for number 0 the start record.
// Part 1 begins a checkpoint after that event, and later parts hold its jobs, many lines to a row.
//
// Only numbers are written into a statement's text, so that several statements can share a round trip.
import { parseFleetRecord } from "../../../fleet/log.js";
import { StoreError } from "../../errors.js";
import { DISCARDED_MEANWHILE, isHeld, type Lines } from "../journal.js";
import type { Query } from "./connection.js";

export interface Row {
  readonly number: number;
  readonly part: number;
  readonly record: string;
}

const PAGE = 1000;
const LINES_IN_PART = 1000;
/** Of a statement's text, in characters. */
const WRITE_SIZE = 1 << 22;
/** Enough of a record to tell it from another in the same place. */
const MARK_LENGTH = 200;

export const rowsOf = (rows: Record<string, unknown>[]): Row[] =>
  rows.map(({ number, part, record }) => ({
    number: Number(number),
    part: Number(part),
    record: String(record),
  }));

export class Rows {
  readonly fleet: number;
  /** A condition that fails once the fleet's row is not the one that was found, though another may have its id. */
  readonly isSameFleet: string;
  readonly #mine: string;

  /** A fleet's rows, if there is such a fleet. */
  static async find(
    query: Query,
    name: string,
    locks: boolean,
    isUnicode: boolean,
  ): Promise<Rows | undefined> {
    const [found] = await query(`select id, tableoid, xmin from tierfit_fleets
      where name = convert_from(decode('${Buffer.from(name).toString("hex")}', 'hex'), 'UTF8') ${locks ? "for update" : ""}`);
    return found && new Rows(found, isUnicode);
  }

  private constructor(
    { id, tableoid, xmin }: Record<string, unknown>,
    readonly isUnicode: boolean,
  ) {
    this.fleet = Number(id);
    this.isSameFleet = `exists (select from tierfit_fleets
      where id = ${this.fleet} and tableoid = ${Number(tableoid)} and xmin = '${Number(xmin)}')`;
    this.#mine = `from tierfit_log where fleet = ${this.fleet}`;
  }

  /** A statement for the start record, the last checkpoint and all that follows. */
  selectWhole(): string {
    return `select number, part, record ${this.#mine} and number = 0 and part = 0
      union all select number, part, record ${this.#mine} and (number, part) >= (${this.#checkpointBefore()}, 1)
      order by number, part`;
  }

  /** A statement for the beginning of one row, and the events and checkpoint records that follow it. */
  selectFrom({ number, part }: Row, limit: number): string {
    return `select number, part,
        case when number = ${number} and part = ${part} then left(record, ${MARK_LENGTH}) else record end as record
      ${this.#mine} and (number, part) >= (${number}, ${part}) and part <= 1 and ${this.isSameFleet}
      order by number, part limit ${limit}`;
  }

  /**
   * The lines after an event, or from the last checkpoint at or before it, a page at a time. A page is a range of
   * numbers: given a limit instead, a planner with no statistics for this fleet sorts all the rest for each page.
   */
  async *read(query: Query, after: number, fromCheckpoint: boolean, last: number): AsyncGenerator<string> {
    if (last === 0 || (after >= last && !fromCheckpoint)) return;
    const page = async (range: string): Promise<Row[]> =>
      rowsOf(
        await query(`select number, part, record ${this.#mine} and ${range} and number <= ${last} and ${this.isSameFleet}
          ${fromCheckpoint ? "" : "and part <= 1"} order by number, part`),
      );
    const beforeKept = `(select number - 1 ${this.#mine} and number > 0 order by number limit 1)`;
    const start = `greatest(${fromCheckpoint ? this.#checkpointBefore(after) : after}, ${beforeKept})`;
    let rows = await page(
      `(number, part) > (${start}, 0) and number between ${start} and ${start} + ${PAGE}`,
    );
    while (rows.length > 0) {
      for (const { record } of rows) yield* record.split("\n");
      const next = rows[rows.length - 1].number + 1;
      if (next > last) return;
      rows = await page(`number between ${next} and ${next + PAGE}`);
      if (rows[0]?.number !== next || rows[0].part !== 0) break;
    }
    throw new StoreError(DISCARDED_MEANWHILE);
  }

  /** Events that follow a number, or with -1 the start record. Returns the last row. */
  async insertEvents(query: Query, after: number, events: readonly string[]): Promise<Row> {
    for (let from = 0, to = 0; from < events.length; from = to) {
      for (let size = 0; to < events.length && size < WRITE_SIZE; to++) size += events[to].length;
      await query(
        `insert into tierfit_log select ${this.fleet}, ${after + from} + at, 0, record
          from unnest(string_to_array($1, chr(10))) with ordinality as lines (record, at)`,
        [this.#storable(events.slice(from, to).join("\n"))],
      );
    }
    return { number: after + events.length, part: 0, record: this.#storable(events[events.length - 1]) };
  }

  /** Returns its first row. */
  async insertCheckpoint(query: Query, number: number, lines: Iterable<string>): Promise<Row> {
    const [head, ...held] = lines;
    const insert = (part: number, text: string): unknown =>
      query(`insert into tierfit_log values (${this.fleet}, ${number}, ${part}, $1)`, [this.#storable(text)]);
    await insert(1, head);
    for (let at = 0; at < held.length; at += LINES_IN_PART) {
      await insert(2 + at / LINES_IN_PART, held.slice(at, at + LINES_IN_PART).join("\n"));
    }
    return { number, part: 1, record: this.#storable(head) };
  }

  /** All of a log that follows its start record. */
  async insertLog(query: Query, lines: Lines): Promise<void> {
    let [number, events, checkpoint] = [0, [] as string[], [] as string[]];
    const flush = async (): Promise<void> => {
      if (events.length > 0) await this.insertEvents(query, number - events.length, events);
      // The state of a fleet without events is in its start record.
      if (checkpoint.length > 0 && number > 0) await this.insertCheckpoint(query, number, checkpoint);
      [events, checkpoint] = [[], []];
    };
    for await (const line of lines) {
      const record = isHeld(line) ? undefined : parseFleetRecord(line);
      if (record && "number" in record) {
        if (checkpoint.length > 0 || events.length >= 10 * PAGE) await flush();
        number = record.number;
      }
      (record && "moves" in record ? events : checkpoint).push(line);
    }
    await flush();
  }

  async deleteThrough(query: Query, number: number): Promise<void> {
    await query(`delete ${this.#mine} and number between 1 and ${number}`);
  }

  #checkpointBefore(number = Number.MAX_SAFE_INTEGER): string {
    return `(select coalesce(max(number), 0) ${this.#mine} and part = 1 and number <= ${number})`;
  }

  /** The same JSON, in characters that any encoding has. JSON has already spelt out NUL and lone surrogates. */
  #storable(text: string): string {
    if (this.isUnicode) return text;
    return text.replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  }
}
