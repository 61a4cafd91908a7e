// The tables. docs/storing.md describes them for those who query them.
import { InputError } from "../../../model/errors.js";
import type { Query } from "./connection.js";

const VERSION = 1;

/** "tierfit" in ASCII, as the key of the lock under which the tables are made. */
const CREATION_LOCK = 0x74696572666974n;

/** Two sessions that create a table at once can collide even with "if not exists", so they take turns. */
export const CREATE_TABLES = `
  select pg_advisory_xact_lock(${CREATION_LOCK});
  create table if not exists tierfit_schema (version integer not null);
  insert into tierfit_schema select ${VERSION} where not exists (select from tierfit_schema);
  create table if not exists tierfit_fleets (
    id integer generated always as identity primary key,
    name text not null unique
  );
  create table if not exists tierfit_log (
    fleet integer not null,
    number bigint not null,
    part integer not null,
    record text not null,
    primary key (fleet, number, part)
  );
  create index if not exists tierfit_log_checkpoints on tierfit_log (fleet, number) where part = 1`;

interface Server {
  readonly hasTables: boolean;
  /** If not, the database cannot hold every character. */
  readonly isUnicode: boolean;
}

export async function inspect(query: Query, label: string): Promise<Server> {
  const [{ tables, encoding }] = await query(
    `select to_regclass('tierfit_schema')::text as tables, current_setting('server_encoding') as encoding`,
  );
  const [stored] = tables ? await query("select version from tierfit_schema") : [];
  if (tables && Number(stored?.version) !== VERSION) {
    throw new InputError(
      `${label}: the tables have schema version ${stored?.version}, but this tierfit knows only version ${VERSION}. Upgrade tierfit.`,
    );
  }
  return { hasTables: Boolean(tables), isUnicode: encoding === "UTF8" };
}
