import { describe, expect, test } from "vitest";
import { verifyCertificate } from "../../src/lab/certificate/verify.js";
import { solve } from "../../src/lab/solve/solve.js";
import { recordsOf } from "../support/cli.js";
import { toFloat } from "../support/naive-game.js";

const verify = (records) => verifyCertificate(records.map((record) => JSON.stringify(record)).join("\n"));
const change = (records, at, fields) => records.with(at, { ...records[at], ...fields });
const header = (fields) => ({
  type: "certificate",
  version: 1,
  knows: "capacity",
  grid: 2,
  migration: "0",
  ...fields,
});
const position = (ordinary, size, grade = 2) => ({ type: "position", restricted: 0, ordinary, size, grade });

/** Without migration, a job of half the capacity is wrong on either machine. */
const HALVES = [
  header({ lowerBound: "3/2" }),
  position([[], []], 1),
  position([[1], []], 2, 1),
  position([[], [1]], 2),
];
const COMPLETE = [...HALVES, position([[2], [1]], 1, 1)];

test("a strategy that is not the solver's passes, with either kind of line end", () => {
  const result = { ok: true, knows: "capacity", grid: 2, migration: "0", value: "3/2" };
  expect(verify(COMPLETE)).toEqual(result);
  expect(verifyCertificate(COMPLETE.map((record) => `${JSON.stringify(record)}\r\n`).join(""))).toEqual(
    result,
  );
});

test.each([
  ["a reply that is not listed", HALVES, 4, /\[2\] on machine 1 and \[1\] on machine 2 is not listed/],
  ["no strategy", COMPLETE.slice(0, 1), 1, /not listed/],
  ["a job beyond the capacity", [COMPLETE[0], position([[], []], 3)], 2, /breaks the promised capacity/],
  ["a grade-1 job that cannot fit", change(COMPLETE, 4, { size: 2 }), 5, /breaks the promised capacity/],
  [
    "a job beyond the total",
    change(change(COMPLETE, 0, { knows: "total" }), 4, { size: 2 }),
    5,
    /promised total/,
  ],
  ["a job of size 0, which would loop", change(COMPLETE, 1, { size: 0 }), 2, /whole number/],
  ["a fractional size", change(COMPLETE, 2, { ordinary: [[0.5], []] }), 3, /whole number/],
  ["a negative load", change(COMPLETE, 2, { restricted: -1 }), 3, /whole number/],
  ["a third grade", change(COMPLETE, 1, { grade: 3 }), 2, /grade/],
  ["one machine", change(COMPLETE, 1, { ordinary: [[]] }), 2, /two lists/],
  ["a position twice", [...COMPLETE, COMPLETE[2]], 6, /twice/],
  ["an unknown record", [...COMPLETE, { type: "note" }], 6, /"note"/],
  ["a null record", [...COMPLETE, null], 6, /type/],
  ["a newer version", change(COMPLETE, 0, { version: 2 }), 1, /version/],
  ["another game", change(COMPLETE, 0, { knows: "nothing" }), 1, /knows/],
  ["a huge grid", change(COMPLETE, 0, { grid: 1e9 }), 1, /grid/],
  ["no bound", change(COMPLETE, 0, { lowerBound: undefined }), 1, /lowerBound is missing/],
])("%s is rejected", (_name, records, line, message) => {
  expect(verify(records)).toEqual({ ok: false, line, message: expect.stringMatching(message) });
});

test("text that is empty or cut short is rejected", () => {
  expect(verifyCertificate("")).toMatchObject({ ok: false, line: 1 });
  expect(verifyCertificate(`${JSON.stringify(COMPLETE[0])}\n{"type":"posi`)).toMatchObject({
    ok: false,
    line: 2,
  });
});

describe.each([
  ["capacity", 12, "1/2"],
  ["capacity", 20, "7/2"],
  ["total", 20, "3/5"],
  ["total", 20, "5/2"],
])("the solver's certificate for %s, grid %i, migration %s", async (knows, grid, migration) => {
  const { value, certificate } = await solve({ knows, grid, migration });
  const records = recordsOf(certificate);

  test("passes", () => {
    expect(verifyCertificate(certificate)).toMatchObject({ ok: true, knows, grid, value });
  });

  test("fails without any one line", () => {
    for (const at of records.keys())
      expect(verify(records.toSpliced(at, 1)).ok, `line ${at + 1}`).toBe(false);
  });

  test("fails with a higher bound or more migration", () => {
    expect(verify(change(records, 0, { lowerBound: String(toFloat(value) + 1e-9) })).ok).toBe(false);
    expect(verify(change(records, 0, { migration: "100" })).ok).toBe(false);
  });
});
