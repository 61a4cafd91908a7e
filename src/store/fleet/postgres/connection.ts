// Connections to PostgreSQL, with every wait bounded and every failure in one line.
import type { ClientConfig } from "pg";
import { InputError, messageOf } from "../../../model/errors.js";
import { StoreError, systemWords } from "../../errors.js";

type Row = Record<string, unknown>;

interface PostgresClient {
  query(config: { text: string; values?: unknown[] }): Promise<{ rows: Row[] }>;
  on(event: "error", listener: () => void): unknown;
  off(event: "error", listener: () => void): unknown;
  release(destroy?: boolean): void;
}

/** What tierfit uses of a `Pool` from the package pg. */
export interface PostgresPool {
  readonly totalCount: number;
  connect(): Promise<PostgresClient>;
}

/** The rows of the last statement. Only one statement can have values. */
export type Query = (text: string, values?: unknown[]) => Promise<Row[]>;

const CONNECT_SECONDS = 10;
/** How long a statement may go unanswered, beyond the wait for other writers. */
const ANSWER_SECONDS = 30;
/** Both Node's timers and PostgreSQL's count milliseconds in 31 bits. */
export const milliseconds = (seconds: number): number => Math.min(Math.ceil(1000 * seconds), 2 ** 31 - 1);

export class Database {
  static async at(url: string, label: string, wait: number, timeout: string | null): Promise<Database> {
    const { default: pg } = await import("pg").catch((error: unknown) => {
      throw new InputError('a fleet in PostgreSQL needs the package pg. Run "npm install pg".', {
        cause: error,
      });
    });
    const given = Number(timeout ?? process.env.PGCONNECT_TIMEOUT);
    const seconds = given > 0 ? given : CONNECT_SECONDS;
    /** Where pg itself gives up on logging in, it leaves the socket open, which would keep the process alive. */
    class Client extends pg.Client {
      constructor(config?: ClientConfig) {
        super(config);
        const { connection } = this;
        connection.on("error", () => connection.stream.destroy());
      }
    }
    const pool = new pg.Pool({
      Client,
      connectionString: url,
      // A little longer than our own limit, which has the clearer message. This one closes the socket.
      connectionTimeoutMillis: milliseconds(seconds + 0.1),
      fallback_application_name: "tierfit",
      allowExitOnIdle: true,
      keepAlive: true,
    });
    // The pool drops an idle connection that fails, and the next call makes another.
    pool.on("error", ignore);
    return new Database(pool, label, wait, seconds, () => pool.end());
  }

  constructor(
    readonly pool: PostgresPool,
    readonly label: string,
    readonly wait: number,
    readonly connectSeconds = CONNECT_SECONDS,
    readonly close = async (): Promise<void> => {},
  ) {}

  /** Lends one connection. If a statement fails it is closed, which ends any transaction on it. */
  async session<T>(work: (query: Query) => Promise<T>): Promise<T> {
    const client = await this.#connect();
    // Without a listener, a lost connection would end the process. Its statement fails too.
    client.on("error", ignore);
    let isBroken = false;
    try {
      return await work(async (text, values) => {
        if (isBroken) throw this.#failure("use", "the connection was lost");
        try {
          const answer = client.query(values ? { text, values } : { text });
          return [await within(this.wait + ANSWER_SECONDS, answer)].flat().at(-1)?.rows ?? [];
        } catch (error) {
          isBroken = true;
          throw this.#failure("use", error);
        }
      });
    } finally {
      if (!isBroken) client.off("error", ignore);
      client.release(isBroken);
    }
  }

  readonly query: Query = (text, values) => this.session((query) => query(text, values));

  async #connect(): Promise<PostgresClient> {
    const connecting = (async () => this.pool.connect())();
    try {
      return await within(this.connectSeconds, connecting);
    } catch (error) {
      connecting.then((late) => late.release(), ignore);
      throw this.#failure("connect to", error);
    }
  }

  #failure(action: string, error: unknown): StoreError {
    if (codeOf(error) === LOCK_NOT_AVAILABLE) {
      return new StoreError(`${this.label} is in use by another writer. Try again later.`, { cause: error });
    }
    // A name with several addresses fails once for each.
    const first = error instanceof AggregateError ? error.errors[0] : error;
    const message = systemWords(first) ?? messageOf(first).split("\n")[0].replace(/\.$/, "");
    const why = /client password must be/.test(message)
      ? "the server asks for a password. Put it in the URL or in PGPASSWORD"
      : message;
    return new StoreError(`cannot ${action} ${this.label}: ${why}.`, { cause: error });
  }
}

const LOCK_NOT_AVAILABLE = "55P03";

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

function ignore(): void {}

function within<T>(seconds: number, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${seconds} s`)), milliseconds(seconds));
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
