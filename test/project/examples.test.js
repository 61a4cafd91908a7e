import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, shell } from "../support/cli.js";

test("copy-files keeps each file once, confidential ones in the first folder, and finishes a move after a crash", () => {
  const { run, path } = shell();
  const files = { small: "s".repeat(20), large: "l".repeat(30), "confidential-plan": "c".repeat(90) };
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  const copy = (...names) =>
    run(`node "${join(ROOT, "examples/copy-files.js")}" state one two ${names.join(" ")}`);
  const contents = (folder) =>
    Object.fromEntries(
      readdirSync(path(folder)).map((name) => [name, readFileSync(join(path(folder), name), "utf8")]),
    );

  copy("small", "large");
  expect(contents("one")).toEqual({ small: files.small });
  expect(copy("confidential-plan").stdout).toBe("confidential-plan -> one, 1 moved\n");
  const settled = [
    { "confidential-plan": files["confidential-plan"] },
    { small: files.small, large: files.large },
  ];
  expect([contents("one"), contents("two")]).toEqual(settled);

  // As if the run had died after saving its decision, and before the move.
  renameSync(path("two/small"), path("one/small"));
  expect(copy("confidential-plan").status).toBe(0);
  expect([contents("one"), contents("two")]).toEqual(settled);

  // Neither a new file nor a stranger in the other folder may cost any content.
  writeFileSync(path("small"), "x".repeat(20));
  expect(copy("small").status).toBe(2);
  writeFileSync(path("one/large"), "a stranger");
  expect(copy().status).toBe(2);
  expect([contents("one").large, contents("two")]).toEqual(["a stranger", settled[1]]);
});
