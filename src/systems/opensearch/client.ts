// Plain requests to a cluster. This uses node:http, since `fetch` cannot be given a CA. No error holds a secret.
import { once } from "node:events";
import { request as http, type IncomingMessage } from "node:http";
import { request as https } from "node:https";
import { InputError, messageOf, quote } from "../../model/errors.js";
import { checkOptionNames } from "../../model/options.js";
import { systemWords } from "../../store/errors.js";
import { ClusterError } from "../errors.js";
import { dig } from "../json.js";

export interface OpenSearchConnection {
  readonly url: string;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  /** In its encoded form. */
  readonly apiKey?: string | undefined;
  /** The PEM certificates to trust, in place of the usual ones. */
  readonly ca?: string | undefined;
  /** The most seconds that one request may take. Default 30. */
  readonly timeout?: number | undefined;
}

/** Just under the longest string that Node can hold. */
const MOST_BYTES = 500 * 2 ** 20;
const LONGEST_TIMER = 2 ** 31 - 1;

export class Client {
  /** The URL without a user or password. */
  readonly label: string;
  readonly #ca: string | undefined;
  readonly #timeout: number;
  readonly #authorization: string | undefined;
  readonly #secrets: readonly string[];

  constructor(connection: OpenSearchConnection) {
    if (typeof connection !== "object") throw new InputError("a connection is an object, such as { url }.");
    checkOptionNames(connection, ["url", "username", "password", "apiKey", "ca", "timeout"]);
    const { ca, timeout = 30 } = connection;
    if (!(timeout > 0)) throw new InputError(`timeout is ${quote(timeout)}. Give seconds, above 0.`);
    if (ca !== undefined && !`${ca}`.includes("-----BEGIN CERTIFICATE-----")) {
      throw new InputError("the CA is not a certificate in PEM form.");
    }
    const url = parseUrl(connection.url);
    const { username, password } = url.username || url.password ? userOf(url) : connection;
    this.label = url.origin + url.pathname.replace(/\/+$/, "");
    this.#ca = ca;
    this.#timeout = timeout;
    this.#authorization = authorizationOf({ ...connection, username, password });
    this.#secrets = [this.#authorization?.split(" ")[1], password].filter((text): text is string => !!text);
  }

  /** A GET, or with a body a POST. */
  async ask(path: string, body?: object, stop?: AbortSignal): Promise<unknown> {
    const name = path.split("?")[0].split("/", 2).join("/");
    const [response, text] = await this.#exchange(path, name, body, stop);
    const answer = parsed(text);
    const status = response.statusCode as number;
    if (status >= 300) {
      throw new ClusterError(
        `${this.label} answered ${name} with ${status}: ${this.#why(response, answer)}`,
        status,
      );
    }
    if (answer !== undefined) return answer;
    throw new ClusterError(
      `${this.label} answered ${name} with something other than whole JSON. Is that the cluster's URL?`,
    );
  }

  /** The server's own words, fit to show. It, or a proxy, may repeat what it was sent. */
  cite(words: unknown): string {
    const text = this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), String(words));
    return text.length > 600 ? `${text.slice(0, 600)}...` : text;
  }

  async #exchange(
    path: string,
    name: string,
    body?: object,
    stop?: AbortSignal,
  ): Promise<[IncomingMessage, string]> {
    const headers = {
      accept: "application/json",
      ...(body && { "content-type": "application/json" }),
      ...(this.#authorization && { authorization: this.#authorization }),
    };
    const send = this.label.startsWith("https:") ? https : http;
    // A connection that is kept could be closed by the server just as a wave is sent on it.
    const options = { method: body ? "POST" : "GET", headers, ca: this.#ca, agent: false, signal: stop };
    const request = send(`${this.label}/${path}`, options);
    let response: IncomingMessage | undefined;
    let fault: string | undefined;
    const giveUp = (why: string): void => {
      fault = why;
      request.destroy(new Error(why));
    };
    const timer = setTimeout(
      () => giveUp(`did not answer ${name} within ${this.#timeout} s`),
      Math.min(1000 * this.#timeout, LONGEST_TIMER),
    );
    try {
      // A later error also ends the response, where it is caught.
      request.on("error", () => {}).end(body && JSON.stringify(body));
      [response] = (await once(request, "response")) as [IncomingMessage];
      const chunks: Buffer[] = [];
      let length = 0;
      for await (const chunk of response) {
        length += chunk.length;
        if (length > MOST_BYTES) giveUp(`answered ${name} with over 500 MB`);
        else chunks.push(chunk);
      }
      if (fault) throw new Error(fault);
      return [response, Buffer.concat(chunks).toString()];
    } catch (error) {
      if (stop?.aborted) throw error;
      if (fault || response)
        throw new ClusterError(`${this.label} ${fault ?? `broke off its answer to ${name}`}.`);
      throw new ClusterError(`cannot reach ${this.label}: ${this.cite(unreachable(error))}.`);
    } finally {
      clearTimeout(timer);
    }
  }

  #why(
    { statusCode = 0, statusMessage, headers: { location = "" } }: IncomingMessage,
    answer: unknown,
  ): string {
    if (statusCode < 400) {
      const to = URL.canParse(location) ? ` to ${this.cite(new URL(location).origin)}` : "";
      return `a redirect${to}, which is not followed. Give the cluster's own URL.`;
    }
    if (statusCode === 401)
      return this.#authorization ? "it refused the credentials." : "it needs credentials.";
    if (statusCode === 429) return "it is too busy. Try again later.";
    const reason = this.cite(dig(answer, "error", "reason") ?? statusMessage);
    return statusCode === 403 ? `this user lacks a permission (${reason}).` : `${reason}.`;
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function unreachable(error: unknown): string {
  const cause = error instanceof AggregateError ? error.errors[0] : error;
  const { code = "" } = cause as NodeJS.ErrnoException;
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return "its certificate is not trusted. If a private CA signed it, give that CA";
  }
  if (/EPROTO|WRONG_VERSION/.test(code)) return "it does not speak TLS. Try http://";
  if (code === "ECONNRESET") return "it closed the connection. If it uses TLS, write https://";
  return systemWords(cause) ?? messageOf(cause);
}

/** No message repeats the URL: in a malformed one, any part may be a piece of a password. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.pathname.includes("@") && !url.search && !url.hash)
    return url;
  throw new InputError(
    "the cluster's URL is not of the form https://host:port, with at most a path after it.",
  );
}

function userOf({ username, password }: URL): Pick<OpenSearchConnection, "username" | "password"> {
  try {
    return { username: decodeURIComponent(username), password: decodeURIComponent(password) };
  } catch {
    throw new InputError("in the URL's user or password, write % as %25.");
  }
}

function authorizationOf({ username, password, apiKey }: OpenSearchConnection): string | undefined {
  if (apiKey && (username || password)) throw new InputError("give an API key or a user, but not both.");
  if (apiKey) {
    if (/^[!-~]+$/.test(apiKey.trim())) return `ApiKey ${apiKey.trim()}`;
    throw new InputError("the API key has a character that none can have. Give its encoded form.");
  }
  if (!username !== !password) throw new InputError("give both a user name and a password, or neither.");
  return username ? `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}` : undefined;
}
