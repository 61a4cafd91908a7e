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

test("split-tests lists each test once, and old tests mostly stay put though their times change", () => {
  const { run, path } = shell();
  const names = Array.from(
    { length: 44 },
    (_, at) => `${at % 7 === 0 ? "integration" : "@unit"}/test[${at},b].js`,
  );
  function split(tests, drift) {
    const durations = tests.map((name, at) => [name, ((at * at) % 23) + drift]);
    writeFileSync(path("times.json"), JSON.stringify(Object.fromEntries(durations)));
    const { docker, plain } = JSON.parse(
      run(`node "${join(ROOT, "examples/split-tests.js")}" times.json state`).stdout,
    );
    expect([...docker, ...plain].sort()).toEqual(tests.toSorted());
    expect(plain.filter((name) => name.includes("integration"))).toEqual([]);
    return plain;
  }
  const before = split(names.slice(0, 40), 1);
  const after = split(names.slice(1), 1.5);
  expect(before.length).toBeGreaterThan(10);
  expect(before.filter((name) => !after.includes(name)).length).toBeLessThanOrEqual(4);
  expect(split(names.slice(1), 2)).toEqual(after);
});
