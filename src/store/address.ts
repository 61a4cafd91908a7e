// Where a state is kept: a file's path, or a database's URL, which may hold a password.
import { InputError, quote } from "../model/errors.js";

/** Two letters at least, so that C://folder is a path. */
const ANY_URL = /^\s*[a-z][\w+.:-]+:\/\//i;

/** The other way to name a database to psql. It must not become the name of a file. */
const KEYWORDS = /(^|\s)(host|dbname|password)=/;

export const isUrl = (address: string): boolean => ANY_URL.test(address) || KEYWORDS.test(address);

/** Our own name for a database has a port where a password would be, and an @ may come later in the message. */
const PASSWORD = /((?:postgres\w*|https?):\/+[^:/\s[]*:)(?!(\d{1,5}(\/[^\s@]*|[:,])?)?\s).*@/is;

/** For a message that may repeat whatever the user typed. It hides too much rather than too little. */
export function withoutPasswords(text: string): string {
  return text.replace(PASSWORD, "$1***@").replace(/([?&]\w*password=)\S+/gi, "$1***");
}

export function checkPath(path: unknown): void {
  if (typeof path !== "string") throw new InputError(`a state file's path is text, not ${quote(path)}.`);
  if (isUrl(path)) throw new InputError("a two-machine schedule is kept in a file. A database holds fleets.");
}
