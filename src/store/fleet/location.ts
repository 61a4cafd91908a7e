// From a path, a URL or a pool to the journal there.
import { InputError, printable, quote } from "../../model/errors.js";
import { Slips, type WarningOptions } from "../../model/slips.js";
import { isUrl } from "../address.js";
import type { KeepingOptions } from "../agreement.js";
import { parseWait } from "../lock.js";
import { dryRunOf } from "./dry-run.js";
import { FileJournal } from "./file/journal.js";
import type { Journal } from "./journal.js";
import { Database, type PostgresPool } from "./postgres/connection.js";
import { PostgresJournal } from "./postgres/journal.js";
import { parseUrl } from "./postgres/url.js";

/** A file's path, a postgres:// URL, or a pool of your own from the package pg. */
export type FleetLocation = string | PostgresPool;

export interface LocationOptions extends KeepingOptions, WarningOptions {
  /** Which of a database's fleets. Default: the URL's `fleet` parameter, or else "default". */
  readonly name?: string | undefined;
}

export async function journalAt(where: FleetLocation, options: LocationOptions): Promise<Journal> {
  const journal = await realJournal(where, options);
  return options.dryRun ? dryRunOf(journal) : journal;
}

async function realJournal(where: FleetLocation, options: LocationOptions): Promise<Journal> {
  const wait = parseWait(options.wait);
  if (typeof where === "object" && typeof where?.totalCount === "number") {
    const name = checkedName(options.name);
    return new PostgresJournal(new Database(where, `fleet ${quote(name)} in the database`, wait), name);
  }
  if (typeof where !== "string" || where === "") {
    throw new InputError(`a fleet is kept at a path, a postgres:// URL or a pg Pool, not ${quote(where)}.`);
  }
  if (!isUrl(where)) {
    if (options.name !== undefined) throw new InputError("a file holds one fleet, so it takes no name.");
    return new FileJournal(where, wait, options.onNotice ?? (() => {}));
  }
  const slips = new Slips(options);
  const url = parseUrl(where, (message) => slips.warn(message));
  const inUrl = url.fleet;
  const name = checkedName(options.name ?? inUrl);
  if (inUrl !== undefined && inUrl !== name) {
    throw new InputError(`the URL names the fleet ${quote(inUrl)}, but the options name ${quote(name)}.`);
  }
  return new PostgresJournal(await Database.at(url, `fleet ${quote(name)} at ${url.label}`, wait), name);
}

function checkedName(name: unknown = "default"): string {
  if (typeof name === "string" && /^\P{Cs}{1,200}$/u.test(name) && printable(name) === name) return name;
  throw new InputError(`the fleet's name is ${quote(name)}. It must be 1 to 200 printable characters.`);
}
