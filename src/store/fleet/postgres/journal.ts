// A fleet's log in PostgreSQL. A writer locks the fleet's row for one transaction. Nothing outlasts a transaction,
// neither a lock, a setting nor a prepared statement, so a pooler may give each to a different server connection.
import { messageOf } from "../../../model/errors.js";
import { StoreError } from "../../errors.js";
import type { Access } from "../../lock.js";
import { anotherFleet, type Journal, type News, type Visit } from "../journal.js";
import { ANSWER_SECONDS, type Database, milliseconds, type Query } from "./connection.js";
import { type Row, Rows, rowsOf } from "./rows.js";
import { CREATE_TABLES, inspect } from "./schema.js";

/** A process that has missed this many events starts again from the last checkpoint. */
const MOST_MISSED = 50_000;
/** A writer that freezes or is cut off loses the lock after this long. */
const MOST_IDLE_SECONDS = 120;

const BEFORE_START: Row = { number: 0, part: -1, record: "" };

export class PostgresJournal implements Journal {
  /** Of the fleet that was last found. */
  #rows: Rows | undefined;
  /** The last event or checkpoint record that the last visit saw. */
  #last = BEFORE_START;
  readonly #begin: string;
  /** Statements that are sent together are one transaction, so these can go in front of a lone query. */
  readonly #beforeRead: string;

  constructor(
    readonly database: Database,
    readonly name: string,
  ) {
    // The server's defaults may be anything, and may change, so each transaction states what it relies on.
    const timeout = `set local statement_timeout = ${milliseconds(database.wait + ANSWER_SECONDS)};`;
    // A standby refuses a serializable transaction.
    this.#beforeRead = `set transaction isolation level read committed; ${timeout}`;
    // Under read committed, a statement that follows the lock sees all that its last holder wrote.
    this.#begin = `begin isolation level read committed; ${timeout}
      set local lock_timeout = ${Math.max(1, milliseconds(database.wait))};
      set local idle_in_transaction_session_timeout = ${milliseconds(MOST_IDLE_SECONDS)};
      select set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true);`;
  }

  get label(): string {
    return this.database.label;
  }

  visit<T>(access: Access, continues: boolean, work: (visit: Visit) => Promise<T>): Promise<T> {
    return this.database.session(async (session) => {
      const own = access === "read" ? this.#reading(session) : session;
      // The past may be read after the visit, when this connection has gone back to the pool.
      let current = own;
      const query: Query = (text, values) => current(text, values);
      let result: T;
      try {
        const news =
          (continues && (await this.#newsSince(own, access))) || (await this.#wholeNews(own, access));
        result = await work(this.#visitTo(query, news));
      } catch (error) {
        if (access !== "read") await own("rollback").catch(() => {});
        throw error;
      } finally {
        current = this.#reading(this.database.query);
      }
      if (access !== "read") await own("commit").catch(inDoubt);
      return result;
    });
  }

  close(): Promise<void> {
    return this.database.close();
  }

  #reading(query: Query): Query {
    return (text) => query(`${this.#beforeRead} ${text}`);
  }

  /** Nothing if the row that was last seen is gone or different, as after a discard or a restore from a backup. */
  async #newsSince(query: Query, access: Access): Promise<News | undefined> {
    const [known, last] = [this.#rows as Rows, this.#last];
    const lock = `${this.#begin} select from tierfit_fleets where id = ${known.fleet} for update;`;
    const select = known.selectFrom(last, MOST_MISSED);
    const [mark, ...rows] = rowsOf(await query(access === "read" ? select : lock + select));
    // A discard leaves the start record, and then a checkpoint where the next event was.
    const hasGap = rows[0]?.part === 1 && rows[0].number > last.number;
    if (isMarkOf(last, mark) && !hasGap && rows.length + 1 < MOST_MISSED) return this.#news(rows, false);
    if (access !== "read") await query("rollback");
    return undefined;
  }

  async #wholeNews(query: Query, access: Access): Promise<News> {
    const { hasTables, isUnicode } = await inspect(
      access === "read" ? query : this.#reading(query),
      this.label,
    );
    if (access === "create") {
      if (!hasTables) await query(`${this.#begin} ${CREATE_TABLES}; commit`);
      await query(this.#begin);
      await query("insert into tierfit_fleets (name) values ($1) on conflict do nothing", [this.name]);
    } else if (access === "write") await query(this.#begin);
    const rows =
      (hasTables || access === "create") && (await Rows.find(query, this.name, access !== "read", isUnicode));
    if (!rows) return this.#news([], true);
    // Rows that were made again are the same fleet only if they hold what was last seen, as a restored dump does.
    if (this.#last !== BEFORE_START && rows.isSameFleet !== this.#rows?.isSameFleet) {
      const [mark] = rowsOf(await query(rows.selectFrom(this.#last, 1)));
      if (!isMarkOf(this.#last, mark)) throw anotherFleet(this.label);
    }
    this.#rows = rows;
    return this.#news(rowsOf(await query(rows.selectWhole())), true);
  }

  #news(rows: readonly Row[], isWhole: boolean): News {
    this.#last = rows.findLast(({ part }) => part <= 1) ?? this.#last;
    const locate = (line: number): string => {
      let passed = 0;
      const row = rows.find(({ record }) => {
        passed += record.split("\n").length;
        return passed >= line;
      });
      return row ? `${this.label}, row number ${row.number} part ${row.part}` : this.label;
    };
    return { isWhole, lines: rows.flatMap(({ record }) => record.split("\n")), locate };
  }

  #visitTo(query: Query, news: News): Visit {
    // Where there is no fleet, nothing more is asked.
    const rows = this.#rows as Rows;
    const { number: last } = this.#last;
    return {
      ...news,
      after: (number) => rows.read(query, number, false, last),
      fromCheckpoint: (number) => rows.read(query, number, true, last),
      append: async (events, checkpoint) => {
        if (events.length > 0) this.#last = await rows.insertEvents(query, last, events);
        if (checkpoint) this.#last = await rows.insertCheckpoint(query, this.#last.number, checkpoint);
      },
      create: async (start, rest = []) => {
        await rows.insertEvents(query, -1, [start]);
        await rows.insertLog(query, rest);
      },
      cut: async (number, checkpoint) => {
        await rows.deleteThrough(query, number);
        await rows.insertCheckpoint(query, number, checkpoint);
      },
    };
  }
}

function isMarkOf({ number, part, record }: Row, mark: Row | undefined): boolean {
  return mark?.number === number && mark.part === part && record.startsWith(mark.record);
}

function inDoubt(error: unknown): never {
  const advice =
    "The write may or may not be stored: repeat it with the same keys, or read the latest decisions.";
  throw new StoreError(`${messageOf(error)} ${advice}`, { cause: error });
}
