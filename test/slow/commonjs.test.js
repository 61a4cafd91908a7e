// The examples, copied into a new CommonJS project.
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, shell } from "../support/cli.js";

function project() {
  const { run, path } = shell();
  writeFileSync(path("package.json"), '{ "type": "commonjs" }');
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/tierfit"));
  return { run, path };
}

test("the typed example compiles strictly and runs", () => {
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  const { stdout } = project().run(
    `"${tsc}" --strict --module nodenext examples/typed.mts && node examples/typed.mjs`,
  );
  expect(stdout).toMatch(/move logs from machine 2 to machine 1\nput video on machine 2\n$/);
});

test("so does the fleet's, which is the one in its guide", () => {
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  const { run, path } = project();
  const { stdout } = run(
    `"${tsc}" --strict --module nodenext examples/standby.mts && node examples/standby.mjs`,
  );
  expect(stdout).toBe("[ 'db-1', 'db-3' ]\n");
  const [, shown] = readFileSync(join(ROOT, "docs/live-fleet.md"), "utf8").match(/```ts\n(.*?)```/s);
  expect(readFileSync(path("examples/standby.mts"), "utf8")).toContain(shown);
});

test("the policy loads, and under a .js name the error says how to rename it", () => {
  const { run, path } = project();
  expect(run("tierfit attack --policy examples/policy.mjs")).toMatchObject({ status: 0, stderr: "" });
  copyFileSync(path("examples/policy.mjs"), path("policy.js"));
  expect(run("tierfit attack --policy policy.js").stderr).toMatch(/end its name in \.mjs/);
});
