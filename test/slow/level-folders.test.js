import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/cli.js";

const FOLDERS = ["a=200", "b=400", "c=200"];
const FILES = {
  "a/one": "1".repeat(100),
  "a/deep/two": "2".repeat(50),
  "a/three": "3".repeat(50),
  "c/confidential/plan": "p".repeat(100),
};

/** Dies at the given call that changes the disk, as a power cut would. */
const DIE = `const fs = require("node:fs");
let left = Number(process.env.CALLS);
for (const name of ["writeFileSync", "copyFileSync", "renameSync", "rmSync"]) {
  const real = fs[name];
  fs[name] = (...args) => (left-- === 0 ? process.kill(process.pid, "SIGKILL") : real(...args));
}`;

function folders(files = FILES) {
  const path = scratch({ "die.cjs": DIE });
  for (const folder of "abc") fs.mkdirSync(path(folder));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(path(name)), { recursive: true, mode: 0o700 });
    fs.writeFileSync(path(name), content);
  }
  const run = (args, calls = -1) =>
    spawnSync(process.execPath, ["-r", path("die.cjs"), join(ROOT, "examples/level-folders.mjs"), ...args], {
      cwd: path(),
      env: { ...process.env, CALLS: calls },
      encoding: "utf8",
    });
  const contents = () =>
    Object.fromEntries(
      fs
        .readdirSync(path(), { recursive: true })
        .filter((name) => /^[abc]\//.test(name) && fs.lstatSync(path(name)).isFile())
        .map((name) => [name, fs.readFileSync(path(name), "utf8")]),
    );
  return { path, run, contents };
}

const withoutFolder = (files) => Object.entries(files).map(([name, text]) => `${name.slice(2)} ${text}`);

test("it prints a plan that the order of the folders and links to them do not change, and acts when told", () => {
  const { path, run, contents } = folders();
  fs.symlinkSync(path("a"), path("vault"));
  const plan = run([...FOLDERS, "--secure", "a"]).stdout;
  const moves = (text) => text.split("\n").filter((line) => line.includes("->"));
  expect(plan).toMatch(/confidential\/plan -> .*\/a\n/);
  expect(moves(run([...FOLDERS.toReversed(), "--secure", "vault"]).stdout)).toEqual(moves(plan));
  expect(contents()).toEqual(FILES);

  expect(run([...FOLDERS, "--secure", "a", "--move"]).status).toBe(0);
  expect(withoutFolder(contents()).sort()).toEqual(withoutFolder(FILES).sort());
  expect(Object.keys(contents()).filter((name) => name[0] === "a")).toEqual(["a/confidential/plan"]);
  expect(fs.statSync(path("a/confidential")).mode & 0o777).toBe(0o700);
});

test.each([1, 2, 3, 5])(
  "killed at step %i of a move, it loses nothing and finishes on the next run",
  (calls) => {
    const files = { "c/confidential": "secret" };
    const { run, contents } = folders(files);
    const args = [...FOLDERS, "--secure", "a", "--move"];
    expect(run(args, calls).signal).toBe("SIGKILL");
    expect(withoutFolder(contents())).toContain("confidential secret");
    expect(run(args).status).toBe(0);
    expect(contents()).toEqual({ "a/confidential": "secret" });
  },
);

test("it leaves alone a name that two folders use, and a file whose way leads through a link", () => {
  const files = { "a/same": "a".repeat(90), "b/same": "b", "a/linked/file": "f".repeat(90) };
  const { path, run, contents } = folders(files);
  fs.mkdirSync(path("elsewhere"));
  fs.symlinkSync(path("elsewhere"), path("b/linked"));
  expect(run(["a=200", "b=400", "--move"]).stdout).toContain("Nothing to move.");
  expect(contents()).toEqual(files);
});

test.each([
  [["a=1", "a/deep=1"], /inside it/],
  [["a=1", "d=1"], /d is not a folder/],
  [["a=1", "b=500m"], /500m is a time/],
  [FOLDERS, /is confidential. Name a --secure folder/],
])("it refuses %j", (args, message) => {
  const { run, contents } = folders();
  expect(run([...args, "--move"])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(contents()).toEqual(FILES);
});
