// A temporary PostgreSQL server on loopback, for the tests and the benchmark.
// `node scripts/postgres.js` prints its URL and runs until it is interrupted.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const DEBIAN = "/usr/lib/postgresql";
const FOLDERS = [
  ...(process.env.PATH ?? "").split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : []),
];

/** The folder of the server's programs, if they are installed. */
export const POSTGRES = FOLDERS.find((at) =>
  ["initdb", "postgres", "psql", "pg_dump"].every((name) => existsSync(join(at, name))),
);
export const NO_POSTGRES = "found no PostgreSQL server. Install it, or put its initdb on the PATH.";

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
}

/** The server refuses to run as root. */
function owner() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export async function startPostgres() {
  if (!POSTGRES) throw new Error(NO_POSTGRES);
  const folder = mkdtempSync(join(tmpdir(), "tierfit-postgres-"));
  const options = { ...owner(), cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C" } };
  const [port, password] = [await freePort(), randomUUID()];
  writeFileSync(join(folder, "password"), password);
  if (options.uid)
    for (const name of ["", "password"]) chownSync(join(folder, name), options.uid, options.gid);
  const setUp = "-D data -U tierfit --pwfile password -A scram-sha-256 -E UTF8 --no-sync";
  execFileSync(join(POSTGRES, "initdb"), setUp.split(" "), { ...options, stdio: "pipe" });

  let server;
  function start() {
    const flags = ["-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", ""];
    server = spawn(join(POSTGRES, "postgres"), flags, { ...options, stdio: ["ignore", "ignore", "pipe"] });
    return new Promise((resolve, reject) => {
      let said = "";
      server.stderr.on("data", (text) => {
        said = said.slice(-2000) + text;
        if (said.includes("ready to accept")) resolve();
      });
      server.on("exit", () => reject(new Error(`PostgreSQL did not start:\n${said}`)));
    });
  }
  /** Every server process quits at once and writes nothing, so the next start has to recover. */
  async function crash() {
    if (server.kill("SIGQUIT")) await once(server, "exit");
  }
  async function stop() {
    process.off("exit", abandon);
    await crash();
    rmSync(folder, { recursive: true, force: true });
  }
  const abandon = () => server.kill("SIGQUIT");
  process.on("exit", abandon);

  /** Puts a file in the server's data folder, which only the server may read. */
  function put(name, content) {
    const path = join(folder, "data", name);
    writeFileSync(path, content, { mode: 0o600 });
    if (options.uid) chownSync(path, options.uid, options.gid);
  }

  await start();
  const url = (database = "postgres") => `postgres://tierfit:${password}@127.0.0.1:${port}/${database}`;
  return { url, port, password, start, crash, stop, put };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url, stop } = await startPostgres();
  console.log(url());
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);
}
