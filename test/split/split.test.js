import { mkdirSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkShards, splitTests } from "../../dist/split/split.js";
import { scratch } from "../support/cli.js";

const reportOf = (times) => ({
  format: "json",
  tests: Object.entries(times).map(([name, size]) => ({ name, size: String(size) })),
});
const split = (files, times, options) => splitTests(files, [reportOf(times)], { root: "/repo", ...options });
const pathsOf = ({ runners }) => runners.map(({ files }) => files.map(({ path }) => path));

const suites = fc.record({
  files: fc.array(fc.tuple(fc.constantFrom(undefined, 0, 0.001, 1, 2, 3, 5, 100), fc.boolean()), {
    minLength: 1,
    maxLength: 10,
  }),
  capable: fc.array(fc.constantFrom(1, 1, 50), { minLength: 1, maxLength: 4 }),
  plain: fc.array(fc.constantFrom(1, 1, 50), { maxLength: 4 }),
});

test("each file runs once, on a runner that may run it, and as few runners as can be are empty", () => {
  fc.assert(
    fc.property(suites, ({ files, capable, plain }) => {
      const names = files.map(([, restricted], at) => `${restricted ? "db" : "unit"}/${at}.js`);
      const times = Object.fromEntries(files.flatMap(([time], at) => (time >= 0 ? [[names[at], time]] : [])));
      const machines = [capable, plain].flatMap((weights, tier) =>
        weights.map((weight, at) => ({ name: `${tier}-${at}`, tier: tier + 1, weight })),
      );
      const result = split(names, times, { machines, restrict: ["id~db/"] });
      const shares = pathsOf(result);
      expect(shares.flat().sort()).toEqual(names.toSorted());
      expect(shares.slice(capable.length).join()).not.toContain("db/");
      const ordinary = names.filter((name) => name.startsWith("unit")).length;
      const most = Math.min(names.length, capable.length + Math.min(plain.length, ordinary));
      expect(shares.filter((share) => share.length > 0)).toHaveLength(most);

      const backwards = Object.fromEntries(Object.entries(times).reverse());
      const again = split(names.toReversed(), backwards, { machines, restrict: ["id~db/"] });
      expect([pathsOf(again), again.fingerprint]).toEqual([shares, result.fingerprint]);
    }),
    { numRuns: 150 },
  );
});

test("the split is level where largest-first is not", () => {
  const times = { a: 3, b: 3, c: 2, d: 2, e: 2 };
  expect(split(Object.keys(times), times, { machines: 2 }).runners.map(({ time }) => time)).toEqual([
    "6",
    "6",
  ]);
});

test("a new file gets the mean of the files that still exist", () => {
  const { files, matched } = split(["a", "b", "new"], { a: 1, b: 5, gone: 900 }, { machines: 2 });
  expect([matched, files.map(({ ticks }) => ticks)]).toEqual([2, [1_000_000n, 5_000_000n, 3_000_000n]]);
});

test("files that took no time are shared by count", () => {
  const times = Object.fromEntries([..."abcdefghi"].map((name) => [name, 0]));
  expect(pathsOf(split(Object.keys(times), times, { machines: 3 })).map(({ length }) => length)).toEqual([
    3, 3, 3,
  ]);
});

test("the checkout's path and the list's spelling change nothing", () => {
  const times = { "t/db/a.js": 4, "t/b.js": 3, "t/B.js": 3, "t/ä.js": 2, "t/z.js": 2 };
  const machines = [1, 2].map((tier) => ({ name: `${tier}`, tier }));
  const run = (spell, root) =>
    split(Object.keys(times).map(spell), times, { machines, root, restrict: ["id~db"] });
  const path = scratch();
  mkdirSync(path("db/t"), { recursive: true });
  symlinkSync(path("db"), path("db-link"));
  const results = [
    run((file) => file, "/repo"),
    run((file) => `./${file}`, "/repo"),
    run((file) => file.replaceAll("/", "\\"), "C:\\repo"),
    run((file) => `/db/repo/${file}`, "/db/repo"),
    run((file) => `/db/repo/${file}`, "/elsewhere"),
    run((file) => `c:\\db\\${file}`, "C:\\db"),
    run((file) => path(`db-link/${file}`), path("db")),
  ];
  const seen = results.map(({ fingerprint, matched, files }) => [
    fingerprint,
    matched,
    files.filter(({ isRestricted }) => isRestricted).length,
  ]);
  expect(seen).toEqual(results.map(() => [results[0].fingerprint, 5, 1]));
});

test("the fingerprint tells different splits apart", () => {
  const fingerprint = (times) => split(["a", "b", "c"], times, { machines: 2 }).fingerprint;
  expect(fingerprint({ a: 9, b: 1, c: 1 })).not.toBe(fingerprint({ a: 1, b: 9, c: 1 }));
});

test("a repeated entry comes out once, and two spellings of a file stay together", () => {
  const { runners, warnings } = split(
    ["a.js", "./a.js", "b.js", "a.js"],
    { "a.js": 2, "b.js": 1 },
    { machines: 2 },
  );
  expect(runners.map(({ entries }) => entries).sort()).toEqual([["./a.js", "a.js"], ["b.js"]]);
  expect(warnings).toEqual([expect.stringContaining('"./a.js" and "a.js" look like one file')]);
});

test("the shards are the list, whatever its text and its order", () => {
  const pieces = fc.constantFrom(..."aA/\\. \n-@[]é", "e\u0301", "..", "::", ":1", "c:/", "/repo/", ".py");
  const lists = fc.array(fc.string({ unit: pieces, minLength: 1, maxLength: 5 }), { minLength: 1 });
  fc.assert(
    fc.property(lists, (list) => {
      const times = Object.fromEntries(list.map((entry) => [entry, entry.length]));
      const shards = (order) => split(order, times, { machines: 3 }).runners.map(({ entries }) => entries);
      const forwards = shards(list);
      expect(forwards.flat().sort()).toEqual([...new Set(list)].sort());
      expect(shards(list.toReversed())).toEqual(forwards);
    }),
    { numRuns: 100 },
  );
});

test.each([
  [[["a"], []], /lose "b"/],
  [[["a", "b"], ["b"]], /"b" once too often/],
  [[["a", "b"], ["./b"]], /".\/b" once too often/],
])("the shards %j of a and b are not printed", (shards, message) => {
  expect(() =>
    checkShards(
      ["a", "b"],
      shards.map((entries) => ({ entries })),
    ),
  ).toThrow(message);
});

test.each([
  [{ machines: 2, restrict: ["docker"] }, /must test a file's path/],
  [{ machines: [{ name: "a", capacity: 5 }] }, /cannot have a capacity/],
  [{ machines: [{ name: "a", tier: 2 }], restrict: ["id~a"] }, /"a.js" is restricted, but the first tier/],
])("%j is refused", (options, message) => {
  expect(() => split(["a.js"], {}, options)).toThrow(message);
});
