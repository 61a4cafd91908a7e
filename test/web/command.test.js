import { chmodSync, existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch, tierfit } from "../support/cli.js";

function playground(args, path, BROWSER) {
  return tierfit(["playground", ...args], { cwd: path(), env: { ...process.env, TMPDIR: path(), BROWSER } });
}

test("playground prints the page's path where there is no browser", () => {
  const path = scratch();
  const { status, stdout, stderr } = playground([], path, path("absent"));
  expect([status, stderr]).toEqual([0, expect.stringContaining("no browser")]);
  const page = readFileSync(stdout.trim(), "utf8");
  expect(page).toContain("default-src 'none'");
  for (const name of ["@observablehq/plot", "d3-scale", "preact", "comlink"]) {
    expect(page).toMatch(new RegExp(`^${name} \\d[^]{0,20000}?Copyright`, "m"));
  }
});

test.skipIf(process.platform === "win32")("playground hands the page to the browser", async () => {
  const path = scratch({ browser: '#!/bin/sh\nprintf %s "$1" > opened\n' });
  chmodSync(path("browser"), 0o755);
  const { status, stdout, stderr } = playground(["--out", "a b.html"], path, path("browser"));
  expect([status, stderr]).toEqual([0, ""]);
  const opened = () => existsSync(path("opened")) && readFileSync(path("opened"), "utf8");
  await expect.poll(opened, { timeout: 10_000 }).toBe(pathToFileURL(stdout.trim()).href);
});

test("playground --no-open looks for no browser", () => {
  const path = scratch();
  expect(playground(["--no-open"], path, path("absent"))).toMatchObject({ status: 0, stderr: "" });
});

test("playground says why it cannot write", () => {
  const path = scratch();
  const { status, stderr } = playground(["--out", "missing/page.html"], path, path("absent"));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tierfit: cannot write .*page.html: no such/)]);
});
