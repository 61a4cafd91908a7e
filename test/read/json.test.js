import { describe, expect, test } from "vitest";
import { chunked, read, refusal, watch } from "./support.js";

const A = '{"id":"a","size":9007199254740993}';
const B = '{"id":7,"size":0.10000000000000000001,"Grade":1}';

describe("JSON keeps each number's text and any job's grade", () => {
  test.each([
    ["a list", `[${A},\n${B}]`, "json"],
    ["comments and a trailing comma", `[ // jobs\n${A},\n${B},\n]`, "json"],
    ["a list under a name", `{"version":2,"size":2,"results":[${A},${B}]}`, "json"],
    ["objects one after another", `${A}\n${B}`.replaceAll("{", "{\n"), "json"],
    [
      "an object from id to job",
      '{"a":{"time":9007199254740993},"7":{"time":0.10000000000000000001,"grade":1}}',
      "json",
    ],
    ["lists of cells", '[["a",9007199254740993],[7,0.10000000000000000001,1]]', "json"],
    ["JSON Lines", `${A}\r\n\r\n${B}`, "jsonl"],
  ])("%s", async (_kind, content, format) => {
    const rows = ["a 9007199254740993 2", "7 0.10000000000000000001 1"];
    expect(await read(content, { name: "jobs.txt" })).toMatchObject({ rows, format, graded: true });
  });
});

test.each([
  ['{"b":1.234,"2":"3","1":1e-7,"__proto__":4}', ["b 1.234 2", "2 3 2", "1 0.0000001 2", "__proto__ 4 2"]],
  ['{"build":3,"time":4}', ["build 3 2", "time 4 2"]],
  ['{"test_file_size":3,"test_user_name":4}', ["test_file_size 3 2", "test_user_name 4 2"]],
  ['{"durations":{"a":"1m"}}', ["a 60 2"]],
  ['{"name":"a","duration":3,"tags":["x"]}', ["a 3 2"]],
  ['{"id":1,"size":3}\n{"id":2,"size":4}', ["1 3 2", "2 4 2"]],
  ['{"duration":3,"cpus":2}\n{"duration":4,"cpus":2}', ["1 3 2", "2 4 2"]],
  ['{"name":"nightly","duration":9,"tests":[{"name":"a","duration":3}]}', ["a 3 2"]],
  ["[3, 4.5]", ["1 3 2", "2 4.5 2"]],
  ["[]", []],
  ["{}", []],
])("%s", async (content, rows) => {
  expect((await read(content)).rows).toEqual(rows);
});

test("a test splitter's file is in seconds", async () => {
  expect((await read('{"a":1}', { name: ".test_durations" })).unit).toBe("seconds");
});

test("a rule's field may be left out of some jobs, but not of all", async () => {
  const content = '{"id":"a","size":1}\n{"id":"b","size":1,"gpu":true,"tags":["docker"]}';
  for (const restrict of ["gpu", "tags~docker"]) {
    expect((await read(content, { restrict })).rows).toEqual(["a 1 2", "b 1 1"]);
  }
  expect((await read(content, { restrict: "!gpu" })).rows).toEqual(["a 1 1", "b 1 2"]);
  expect(await watch(content, { restrict: "gpus" })).toMatchObject({
    jobs: [],
    error: expect.stringContaining('no column "gpus"'),
  });
  expect(await watch(chunked(content, 9), { restrict: "!gpu" })).toMatchObject({
    jobs: [{ grade: 1 }, { grade: 2 }],
    notices: [expect.stringContaining('line 1: no job so far has a field "gpu"')],
  });
});

test("a broken first line of JSON Lines can be skipped", async () => {
  expect(await read(`{"id":"x","size":}\n${A}`, { skipInvalid: true })).toMatchObject({
    skipped: 1,
    jobs: [{ id: "a" }],
  });
});

test.each([
  ['{\n"a": 1,\n"a": 2\n}', /line 3: id "a" is already on line 2/],
  [`[\n${A},\n{"size":1}]`, /line 3: id is missing/],
  [`[\n${A},\n{"id":{},"size":1}]`, /line 3: id is an object/],
  [`[\n${A},\nnull]`, /line 3: a job is an object/],
  ['[{"id":"a","size":1,"size":2}]', /the field "size" is given twice/],
  [`[\n${A}\n${B}]`, /line 3: the JSON is broken at "{": comma expected/],
  [`[\n${A},`, /cut short/],
  [`{"old":[${A}],"new":[${B}]}`, /both "old" and "new" hold a list/],
  [`${A}\n{"id":"b",\n`, /line 2: .* is not JSON/],
  ['{"id":"a","weigth":1}', /line 1: none of the columns "id", "weigth"/],
  ['{"id":"a","size":1e999999999}', /out of range/],
])("%j is refused", async (content, message) => {
  expect(await refusal(content)).toMatch(message);
});

describe("a plan log", () => {
  const START =
    '{"type":"start","version":1,"machines":["a","b"],"policy":"fit","migration":"1","unit":"bytes"}';
  const job = (moves) => JSON.stringify({ type: "job", id: "x", size: "1/3", grade: 1, machine: 1, moves });
  const SUMMARY = '{"type":"summary","jobs":1,"loads":["1/3","0"],"makespan":"1/3","moved":"0"}';

  test("is a job file, whose lines may be long", async () => {
    const moves = Array(40_000).fill({ id: "earlier", from: 2, to: 1 });
    expect(await read([START, job(moves), SUMMARY].join("\n"))).toMatchObject({
      rows: ["x 1/3 1"],
      unit: "bytes",
    });
  });

  test("is refused for a newer version or an unknown record", async () => {
    expect(await refusal(START.replace(":1,", ":2,"))).toMatch(/line 1: the log is version 2/);
    expect(await refusal(`${START}\n{"type":"undo"}`, { skipInvalid: true })).toMatch(
      /line 2: the record type/,
    );
  });
});

test("lines of [id, size] are recognised without a name, and a list of sizes still is", async () => {
  expect((await read('["a",5]\n["b",6,1]\n')).rows).toEqual(["a 5 2", "b 6 1"]);
  expect((await read('["1h","2h"]\n')).sizes).toEqual(["3600", "7200"]);
});
