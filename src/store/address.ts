// Where a state is kept: a file's path, or a database's URL, which may hold a password.
import { InputError, quote } from "../model/errors.js";

/** Two letters at least, so that C://folder is a path. */
const ANY_URL = /^\s*[a-z][\w+.:-]+:\/\//i;
const DATABASE_URL = /^postgres(ql)?:\/\//i;

/** The other way to name a database to psql. It must not become the name of a file. */
const KEYWORDS = /(^|\s)(host|dbname|password)=/;

export const isUrl = (address: string): boolean => ANY_URL.test(address) || KEYWORDS.test(address);

/** For a message that may repeat whatever the user typed. It hides too much rather than too little. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(postgres\w*:\/+[^:/\s]*:).*@/is, "$1***@")
    .replace(/([?&]\w*password=)\S+/gi, "$1***");
}

export function checkPath(path: unknown): void {
  if (typeof path !== "string") throw new InputError(`a state file's path is text, not ${quote(path)}.`);
  if (isUrl(path)) throw new InputError("a two-machine schedule is kept in a file. A database holds fleets.");
}

interface DatabaseAddress {
  /** The URL without its user, password and parameters. */
  readonly label: string;
  readonly parameters: URLSearchParams;
}

/** No message repeats the URL: in a malformed one, any part may be a piece of the password. */
export function parseUrl(url: string): DatabaseAddress {
  if (!DATABASE_URL.test(url)) throw new InputError("a database's URL begins with postgres://.");
  const [, authority, path, rest] = /^\w+:\/\/([^/?#]*)([^?#]*)(.*)$/s.exec(url) as RegExpExecArray;
  const host = authority.slice(authority.lastIndexOf("@") + 1);
  if (/[@#]/.test(path + rest) || !/^(\[.*\]|[^:]*)(:\d{1,5})?$/.test(host)) {
    throw new InputError(
      "the database's URL is not of the form postgres://user:password@host:port/database. In a password or parameter, write @ as %40, / as %2F, ? as %3F and # as %23.",
    );
  }
  return { label: `postgres://${host}${path}`, parameters: new URLSearchParams(rest) };
}
