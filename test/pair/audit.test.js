import { describe, expect, test } from "vitest";
import { audit } from "../../src/index.js";

const start = (fields) => ({
  type: "start",
  version: 1,
  machines: ["gpu", "cpu"],
  policy: "any",
  migration: "0.75",
  ...fields,
});
const job = (id, size, machine, fields) => ({
  type: "job",
  id,
  size,
  grade: 2,
  machine,
  moves: [],
  ...fields,
});
const move = (id, from, to) => ({ id, from, to });
const textOf = (records) => records.map((record) => JSON.stringify(record)).join("\n");
const auditOf = (...records) => audit(textOf(records));
const rejection = (line, words) => ({ ok: false, line, message: expect.stringContaining(words) });

const SOUND = [
  start({ capacity: "100", guarantee: "1.25" }),
  job("logs", "60", 2),
  job("keys", "1/3", 1, { grade: 1 }),
  job("video", "80", 2, { moves: [move("logs", 2, 1)] }),
  job("notes", "0.5", 1),
  { type: "summary", jobs: 4, loads: ["365/6", "80"], makespan: "80", moved: "60" },
];

test("a sound log passes, with or without its summary, and whatever fields it gains", () => {
  const passed = { ok: true, jobs: 4, makespan: "80", guarantee: "held" };
  expect(auditOf(...SOUND)).toEqual(passed);
  expect(auditOf(...SOUND.slice(0, -1))).toEqual(passed);
  expect(auditOf(...SOUND.map((record) => ({ ...record, note: "new" })))).toEqual(passed);
  expect(audit(textOf(SOUND).replaceAll("\n", "\r\n\r\n"))).toEqual(passed);
  expect(audit(textOf(SOUND).split("\n").values())).toEqual(passed);
});

test.each([
  [1, { version: 3 }, 1, "newer"],
  [1, { total: "200" }, 1, "not both"],
  [1, { migration: "lots" }, 1, "not an amount"],
  [1, { migration: "0.7499999999999999999999" }, 4, "over its budget"],
  [1, { capacity: "63.9" }, 4, "breaks the guarantee"],
  [1, { guarantee: "0.5" }, 2, "breaks the guarantee"],
  [2, { type: "remove" }, 2, "record type"],
  [2, { machine: 3 }, 2, '"machine"'],
  [2, { size: "-60" }, 2, "negative"],
  [2, { size: undefined }, 2, "missing"],
  [2, { machine: 1 }, 4, "but it is on machine 1"],
  [3, { machine: 2 }, 3, "restricted"],
  [4, { size: "79.9999999999999999999999" }, 4, "over its budget"],
  [4, { moves: [] }, 4, "makespan 140 breaks"],
  [4, { moves: [move("notes", 1, 2)] }, 4, "before it is placed"],
  [4, { moves: [move("video", 2, 1)] }, 4, "before it is placed"],
  [4, { moves: [move("keys", 1, 2)] }, 4, "restricted"],
  [4, { moves: [move("logs", 2, 2)] }, 4, "the machine that it is on"],
  [4, { moves: [move("logs", 2, 1), move("logs", 1, 2)] }, 4, "twice"],
  [5, { id: "logs" }, 5, "already placed on line 2"],
  [5, { size: "0.6" }, 6, "machine 1's load"],
  [5, { disproof: { kind: "job", id: "notes", amount: "101", limit: "100" } }, 5, "keep it"],
  [6, { jobs: 5 }, 6, "counts 5 jobs"],
  [6, { loads: ["365/6", "81"] }, 6, "machine 2's load"],
  [6, { makespan: "79" }, 6, "makespan"],
  [6, { moved: "0" }, 6, "moved"],
  [6, { shortfall: "5" }, 6, "shortfall"],
  [6, { disproof: { kind: "job", id: "notes", amount: "101", limit: "100" } }, 6, "disproved"],
])("line %d changed to %j is caught on line %d", (changed, fields, line, words) => {
  const records = SOUND.with(changed - 1, { ...SOUND[changed - 1], ...fields });
  expect(auditOf(...records)).toEqual(rejection(line, words));
});

test("a shortfall must be what is left of the total", () => {
  const summary = { type: "summary", jobs: 1, loads: ["0", "6"], makespan: "6", moved: "0" };
  const claiming = (shortfall) =>
    auditOf(start({ total: "9.5" }), job("a", "6", 2), { ...summary, shortfall });
  expect(claiming("3.5").ok).toBe(true);
  expect(claiming("3")).toEqual(rejection(3, "shortfall"));
});

test.each([
  ["no lines", "", 1, "empty"],
  ["no start", textOf(SOUND.slice(1)), 1, "begins with a start"],
  ["two starts", textOf([SOUND[0], ...SOUND]), 2, "only one start"],
  ["a job left out", textOf(SOUND.toSpliced(4, 1)), 5, "counts 4 jobs"],
  ["a job after the summary", textOf([...SOUND, job("late", "1", 1)]), 7, "follow the summary"],
  ["a line cut short, after blank lines", `\n\n${textOf(SOUND).slice(0, -5)}`, 8, "not JSON"],
  ["null for a record", `${textOf([SOUND[0]])}\nnull`, 2, "record type"],
])("a log with %s is rejected", (_, text, line, words) => {
  expect(audit(text)).toEqual(rejection(line, words));
});

describe("the guarantee", () => {
  const piled = [job("a", "6", 2), job("b", "6", 2)];

  test("is not asked of a log that claims none", () => {
    expect(auditOf(start({ capacity: "6" }), ...piled)).toMatchObject({ ok: true, guarantee: "none" });
  });

  test("with a total, is against half of it or the optimum so far, whichever is larger", () => {
    const claim = (total) => start({ total, guarantee: "1.25" });
    expect(auditOf(claim("19.2"), ...piled).ok).toBe(true);
    expect(auditOf(claim("19"), ...piled)).toEqual(rejection(3, "breaks"));
    expect(auditOf(claim("18"), ...piled, job("c", "6", 1))).toEqual(rejection(3, "breaks"));
    expect(auditOf(claim("18"), job("c", "6", 1), ...piled).ok).toBe(true);
  });

  test("with nothing known, holds after every arrival, against the exact optimum", () => {
    const claim = (guarantee) => start({ guarantee });
    expect(auditOf(claim("1.5"), ...piled, job("c", "12", 1))).toEqual(rejection(3, "breaks"));
    expect(auditOf(claim("1"), job("a", "6", 2), job("b", "6", 1), job("c", "6", 2)).ok).toBe(true);
  });

  test("is not escaped by a later disproof, nor hidden by a later fault", () => {
    const claim = start({ capacity: "6", guarantee: "1.25" });
    const disproof = { kind: "job", id: "c", amount: "7", limit: "6" };
    expect(auditOf(claim, ...piled, job("c", "7", 1, { disproof }))).toEqual(rejection(3, "breaks"));
    expect(auditOf(claim, ...piled, job("a", "1", 1))).toEqual(rejection(3, "breaks"));
  });
});
