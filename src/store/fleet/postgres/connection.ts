// Connections to PostgreSQL, with every wait bounded and every failure in one line.
import type { ClientConfig } from "pg";
import { InputError, messageOf } from "../../../model/errors.js";
import { StoreError, systemWords } from "../../errors.js";
import type { DatabaseUrl } from "./url.js";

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
export const ANSWER_SECONDS = 30;
/** Both Node's timers and PostgreSQL's count milliseconds in 31 bits. */
export const milliseconds = (seconds: number): number => Math.min(Math.ceil(1000 * seconds), 2 ** 31 - 1);

export class Database {
  static async at(url: DatabaseUrl, label: string, wait: number): Promise<Database> {
    const { default: pg } = await import("pg").catch((error: unknown) => {
      throw new InputError('a fleet in PostgreSQL needs the package pg. Run "npm install pg".', {
        cause: error,
      });
    });
    const seconds = url.connectSeconds > 0 ? url.connectSeconds : CONNECT_SECONDS;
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
      connectionString: url.connectionString,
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
    const words =
      systemWords(first) ??
      messageOf(first)
        .split("\n")[0]
        .replace(/[.:\s]+$/, "");
    const { path } = (first ?? {}) as NodeJS.ErrnoException;
    const message = path ? `${path}: ${words}` : words;
    const why = ADVICE.find(([pattern]) => pattern.test(message))?.[1](message) ?? message;
    return new StoreError(`cannot ${action} ${this.label}: ${why}.`, { cause: error });
  }
}

/** For failures where psql would have gone on, or whose own words do not say what to do. */
const ADVICE: readonly [RegExp, (message: string) => string][] = [
  [/client password must be/, () => "the server asks for a password. Put it in the URL or in PGPASSWORD"],
  [
    /^(self.signed certificate|unable to (verify|get local issuer)|Hostname\/IP does not match)/,
    (message) =>
      `${message}. Unlike psql, tierfit checks the certificate and its host name in every sslmode. Name its authority in sslrootcert or PGSSLROOTCERT, or skip the check with sslmode=no-verify`,
  ],
  [/does not support SSL/, (message) => `${message}. To go on without TLS, set sslmode=disable`],
  [/, (no encryption|SSL off)$/, (message) => `${message}. To use TLS, set sslmode=verify-full`],
];

const LOCK_NOT_AVAILABLE = "55P03";

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

function ignore(): void {}

function within<T>(seconds: number, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${seconds} s`)), milliseconds(seconds));
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
