import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

/** The reference data, for the tests under test/slow. */
export const DATA = process.env.TIERFIT_DATA ?? join(ROOT, "../shared/data");

/** Runs the built command. Returns { status, stdout, stderr }. */
export function tierfit(args, options = {}) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
}

/** A folder holding the given files, removed when the test ends. Returns a function from name to path. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tierfit-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}

export function recordsOf(log) {
  return log
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Starts the built command, to talk to it. `next()` is its next line of output, and `exit` its status. */
export function converse(args) {
  const child = spawn(process.execPath, [MAIN, ...args]);
  onTestFinished(() => child.kill("SIGKILL"));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const talk = {
    child,
    stderr: "",
    say: (line) => child.stdin.write(`${line}\n`),
    next: async () => (await lines.next()).value,
    exit: once(child, "close").then(([status]) => status),
  };
  child.stdin.on("error", () => {});
  child.stderr.on("data", (text) => {
    talk.stderr += text;
  });
  return talk;
}

/** A scratch folder with a copy of the examples, and a shell there that has `tierfit` on its path. */
export function shell() {
  const path = scratch();
  cpSync(join(ROOT, "examples"), path("examples"), { recursive: true });
  writeFileSync(path("tierfit"), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: `${path()}:${process.env.PATH}` };
  return { path, run: (line) => spawnSync("sh", ["-c", line], { cwd: path(), env, encoding: "utf8" }) };
}
