// A database's URL, read as psql reads it wherever the package pg would differ in silence.
import { InputError, quote } from "../../../model/errors.js";
import { isNearMiss, plainName } from "../../../model/near-miss.js";

/** What we or pg read, and then what providers add to a URL that changes neither the fleet nor its safety. */
const KNOWN = new Set(
  `fleet dbname host port user password options connect_timeout application_name fallback_application_name
  client_encoding statement_timeout lock_timeout query_timeout idle_in_transaction_session_timeout
  ssl sslmode sslrootcert sslcert sslkey sslnegotiation uselibpqcompat
  pgbouncer connection_limit pool_timeout channel_binding keepalives keepalives_idle`.split(/\s+/),
);

const CERTIFICATES = ["sslrootcert", "sslcert", "sslkey"];

export interface DatabaseUrl {
  /** Without the user, password and parameters. */
  readonly label: string;
  readonly fleet: string | undefined;
  readonly connectSeconds: number;
  /** For pg. */
  readonly connectionString: string;
}

/** No message repeats the URL: in a malformed one, any part may be a piece of the password. */
export function parseUrl(url: string, warn: (message: string) => void): DatabaseUrl {
  const [, authority, given, rest] = /^postgres(?:ql)?:\/\/([^/?#]*)([^?#]*)(.*)$/is.exec(url) ?? [];
  if (authority === undefined) throw new InputError("a database's URL begins with postgres://.");
  const host = authority.slice(authority.lastIndexOf("@") + 1);
  if (/[@#]/.test(given + rest) || !/^(\[.*\]|[^:]*)(:\d{1,5})?$/.test(host)) {
    throw new InputError(
      "the database's URL does not go on as user:password@host:port/database. In a password or parameter, write @ as %40, / as %2F, ? as %3F and # as %23.",
    );
  }
  const parameters = new URLSearchParams(rest);
  checkNames(parameters, warn);
  const path = pathOf(given, parameters.get("dbname"));
  // The rest is handed on as it was typed. Of a parameter that is repeated, pg takes the last.
  const added = new URLSearchParams(tlsParameters(parameters, process.env));
  const query = added.size === 0 ? rest : `${rest ? `${rest}&` : "?"}${added}`;
  return {
    label: `postgres://${host}${path}`,
    fleet: parameters.get("fleet") ?? undefined,
    connectSeconds: Number(parameters.get("connect_timeout") ?? process.env.PGCONNECT_TIMEOUT),
    connectionString: `postgres://${authority}${path || "/"}${query}`,
  };
}

function checkNames(parameters: URLSearchParams, warn: (message: string) => void): void {
  for (const name of parameters.keys()) {
    if (KNOWN.has(name)) continue;
    const isForFleet = isNearMiss(name, "fleet") || /^(fleet)?name$/.test(plainName(name));
    if (isForFleet && !parameters.has("fleet")) {
      throw new InputError(`the URL has the parameter ${quote(name)}. To name a fleet, write fleet=NAME.`);
    }
    // What follows an & may be the rest of a password.
    const which = parameters.has("password") ? "an unknown parameter" : `the parameter ${quote(name)}`;
    const meant = [...KNOWN].find((known) => isNearMiss(name, known));
    warn(`the URL has ${which}, which is ignored.${meant ? ` Did you mean ${meant}?` : ""}`);
  }
}

function pathOf(given: string, dbname: string | null): string {
  if (!dbname) return given;
  const path = `/${encodeURI(dbname)}`;
  if (given.length > 1 && given !== path) {
    throw new InputError("the URL names one database in its path, and another in dbname. Leave one out.");
  }
  return path;
}

/** pg reads no certificate from the environment. It checks the server's in every mode, but warns unless told to. */
function tlsParameters(parameters: URLSearchParams, env: NodeJS.ProcessEnv): Record<string, string> {
  const isInUrl = ["ssl", ...CERTIFICATES].some((name) => parameters.has(name));
  const mode = parameters.get("sslmode") ?? (isInUrl ? undefined : env.PGSSLMODE);
  const isOn = mode ? mode !== "disable" && (mode !== "allow" || parameters.has("sslmode")) : isInUrl;
  if (!isOn || (!mode && /^(0|false|no-verify)$/.test(parameters.get("ssl") ?? ""))) return {};
  const added: Record<string, string> = {};
  if (mode) added.sslmode = mode === "no-verify" || parameters.has("uselibpqcompat") ? mode : "verify-full";
  for (const name of CERTIFICATES) {
    const file = parameters.get(name) ?? env[`PG${name.toUpperCase()}`];
    // To psql, "system" means the authorities that are trusted anyway.
    if (file) added[name] = file === "system" ? "" : file;
  }
  return added;
}
