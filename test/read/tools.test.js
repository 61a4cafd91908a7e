// What particular tools write, and what they mean by it.
import { describe, expect, test } from "vitest";
import { readTimings } from "../../src/read/index.js";
import { chunked, read, refusal, watch } from "./support.js";

const notice = (text) => expect.stringContaining(text);

describe("JUnit", () => {
  const tag = (name, attributes, inner = "") =>
    `<${name}${Object.entries(attributes)
      .map(([key, value]) => ` ${key}="${value}"`)
      .join("")}>${inner}</${name}>`;
  const suite = (attributes, ...inner) => tag("testsuite", attributes, inner.join(""));
  const cases = (times, shared = {}) =>
    Object.entries(times)
      .map(([name, time]) => tag("testcase", { name, time, ...shared }))
      .join("");
  const report = (...suites) => `<testsuites>${suites.join("")}</testsuites>`;

  test("Go's subtests are part of their test, even those that ran after its clock stopped", async () => {
    const times = { "TestCart/add": 2, TestCart: 5, "TestCart/add/twice": 1, TestPay: 0, "TestPay/card": 7 };
    expect(await read(suite({ name: "shop" }, cases(times)))).toMatchObject({
      rows: ["shop.TestCart 5 2", "shop.TestPay 7 2"],
      notices: [notice("left out 3 subtests")],
    });
  });

  test("other names with a slash are tests", async () => {
    const times = { "GET /users": 1, "GET /users/1": 2, api: 3, "api/v2": 4, "TestGone/x": 5 };
    expect((await read(suite({}, cases(times)))).sizes).toEqual(["1", "2", "3", "4", "5"]);
  });

  const SET_UP = report(
    suite({ name: "db.test.js", time: "1,030.5" }, cases({ a: "0.250", b: 1 })),
    suite({ name: "ui.test.js", time: 3 }, cases({ c: 2, d: 2 })),
  );

  test("time that only a suite has gets a notice", async () => {
    expect(await read(SET_UP)).toMatchObject({
      sizes: ["0.25", "1", "2", "2"],
      notices: [notice("the suites took 1034.5 s, but their tests only 5.25 s")],
    });
  });

  test.each(["suite", "file"])("and counts when tests are grouped by %s", async (group) => {
    expect(await read(SET_UP, { group })).toMatchObject({
      rows: ["db.test.js 1030.5 2", "ui.test.js 4 2"],
      notices: [],
    });
  });

  test("nested suites count their set-up once", async () => {
    const nested = suite({ file: "a.php", time: 10 }, suite({ time: 4 }, cases({ a: 1 })), cases({ b: 2 }));
    expect((await read(nested, { group: "file" })).rows).toEqual(["a.php 10 2"]);
  });

  test("timings keep each name, and give set-up only to a suite of one file", async () => {
    const mixed = suite(
      { name: "all", time: 9 },
      cases({ t: 1 }, { classname: "x" }),
      cases({ t: 2 }, { classname: "y" }),
    );
    const { tests } = await readTimings(report(mixed, suite({ name: "z.py", time: 9 }, cases({ t: 3 }))));
    expect(tests).toEqual([
      { name: "t", size: "1", suite: "all", classname: "x" },
      { name: "t", size: "2", suite: "all", classname: "y" },
      { name: "t", size: "9", suite: "z.py", file: "z.py" },
    ]);
  });

  test("Mocha's root suite gives its file to those that follow", async () => {
    const spec = (file, time) =>
      suite({ name: "Root Suite", file }) + suite({ name: "menu" }, cases({ opens: time, shuts: 1 }));
    const { rows } = await read(report(spec("one.cy.js", 2), spec("two.cy.js", 5)), { group: "file" });
    expect(rows).toEqual(["one.cy.js 3 2", "two.cy.js 6 2"]);
  });

  test("a case without a name or a time is kept", async () => {
    const xml = suite({}, '<testcase time="4"/><testcase file="a.rb"/>', cases({ b: "NaN", c: "-0.001" }));
    expect(await read(xml)).toMatchObject({
      rows: ["test 4 2", "a.rb 0 2", "b 0 2", "c 0 2"],
      notices: [notice("3 test cases without a time")],
    });
  });

  test.each([1, 5, 1000])("a bare ampersand swallows no case, in chunks of %i", async (size) => {
    const output = (name, text) => tag("testcase", { name, time: 1 }, tag("system-out", {}, text));
    const xml = suite({}, output("a", "&#x oops"), output("b & c", "x && y"), output("d&amp;e", "&#27;[0m;"));
    expect((await read(chunked(xml, size))).rows).toEqual(["a 1 2", "b & c 1 2", "d&e 1 2"]);
  });
});

describe("JSON", () => {
  const MAP = '{"parser":7,"duration":2,"docs":1}';

  test.each([MAP, `${MAP}\n\n`, MAP.replaceAll(",", ",\n"), `{"timings":${MAP}}`])(
    "a key that sounds like a size does not make %j one job",
    async (content) => {
      expect((await read(content)).rows).toEqual(["parser 7 2", "duration 2 2", "docs 1 2"]);
    },
  );

  test("unless an option says so, or its fields are a job's", async () => {
    expect((await read(MAP, { size: "duration" })).rows).toEqual(["1 2 2"]);
    expect((await read(MAP, { restrict: "parser>3" })).rows).toEqual(["1 2 1"]);
    expect((await read('{"size":3,"grade":1}')).rows).toEqual(["1 3 1"]);
  });

  test("a pipe cannot wait to learn that, so it says what it did", async () => {
    expect((await watch(chunked(`${MAP}\n`, 99))).notices).toContainEqual(notice("--input-format json"));
    expect((await watch(chunked(`${MAP}\n`, 99), { format: "json" })).jobs).toHaveLength(3);
  });

  test("Jest's and Vitest's report gives a job for each file", async () => {
    const file = (name, startTime, endTime) => ({
      assertionResults: [{ duration: 1 }],
      startTime,
      endTime,
      name,
    });
    const testResults = [file("/a.test.js", 1.7e12, 1.7e12 + 1500.25), file("/broken.test.js", 0, 1.7e12)];
    const content = JSON.stringify({ numTotalTests: 2, snapshot: {}, startTime: 1.7e12, testResults });
    expect(await read(content, { unit: "ms" })).toMatchObject({
      rows: ["/a.test.js 1.50025 2", "/broken.test.js 0 2"],
      unit: "seconds",
      notices: [],
    });
    expect((await readTimings(content)).tests[0]).toEqual({
      name: "/a.test.js",
      file: "/a.test.js",
      size: "1.50025",
    });
    await expect(readTimings(content.replace("1700000001500.25", "null"))).rejects.toThrow(/needs startTime/);
  });

  test("rclone's files are named by path, and its folders left out", async () => {
    const entry = (Path, Size) => JSON.stringify({ Path, Name: Path.at(-1), Size, IsDir: Size < 0 });
    const entries = [entry("a", -1), entry("a/f", 10), entry("b/f", 20)];
    for (const content of [`[${entries}]`, entries.join("\n")]) {
      expect(await read(content)).toMatchObject({
        rows: ["a/f 10 2", "b/f 20 2"],
        unit: "bytes",
        notices: [notice("left out 1 folder")],
      });
    }
  });
});

describe("cluster logs", () => {
  const swf = (job, time, status, more = "") =>
    `${job} 0 120 ${time} 1 -1 512 1 -1 -1 ${status}${" -1".repeat(7)}${more}\n`;

  test("SWF may have more fields, and lines for the parts of a job", async () => {
    expect(
      await read(swf(1, 9, 1, " x y") + swf(2, 5, 1) + swf(1, 4, 2) + swf(1, 5, 3) + swf(3, 1, 4)),
    ).toMatchObject({
      rows: ["1 9 2", "2 5 2", "3 1 2"],
      notices: [notice("after the first 18"), notice("2 partial runs")],
    });
  });

  test("each SWF field has its unit, as a size and in a rule", async () => {
    const log = swf(1, 9, 1);
    expect(await read(log, { size: "memory" })).toMatchObject({ sizes: ["524288"], unit: "bytes" });
    expect(await read(log, { size: "wait_time" })).toMatchObject({ sizes: ["120"], unit: "seconds" });
    for (const [restrict, grade] of [
      ["memory>500kB", 1],
      ["memory>1MB", 2],
      ["memory>511", 1],
      ["memory>512", 2],
    ]) {
      expect((await read(log, { restrict })).jobs[0].grade, restrict).toBe(grade);
    }
  });

  test("so does each of sacct's", async () => {
    const listing = "JobID|Elapsed|TimelimitRaw|CPUTimeRAW\n5|00:01:00|30|240\n";
    expect((await read(listing, { size: "TimelimitRaw" })).sizes).toEqual(["1800"]);
    expect(await read(listing, { size: "CPUTimeRAW" })).toMatchObject({ sizes: ["240"], unit: "seconds" });
    expect((await read(listing, { restrict: "TimelimitRaw>20min" })).rows).toEqual(["5 60 1"]);
  });

  test("a step whose id is cut is still a step, unless the job's is cut too", async () => {
    const listing = (...ids) => `JobID Elapsed\n${ids.map((id) => `${id} 00:00:07\n`).join("")}`;
    const steps = listing("90000001_11", "90000001_11+", "90000001_11+", "90000001_120", "90000001_12+");
    expect((await read(steps)).rows).toEqual(["90000001_11 7 2", "90000001_120 7 2"]);
    expect(await refusal(listing("90000001_10+", "90000001_10+"))).toMatch(/line 3: .* cut short.* -P/);
  });
});

describe("listings", () => {
  test.each([
    ["a folder named by a number", "80\t1999\n12\t2000\n4\tnotes\n", ["1999 80 2", "2000 12 2", "notes 4 2"]],
    [
      "find's paths",
      "12 ./my size.txt\n55 ./a, b\n7 ./x;3\n",
      ["./my size.txt 12 2", "./a, b 55 2", "./x;3 7 2"],
    ],
    ["find's bare names", "12 size.txt\n55 my film.mkv\n", ["size.txt 12 2", "my film.mkv 55 2"]],
    ["paths and seconds", "spec/a b.rb:1.5\nC:\\spec\\c2:20\n", ["spec/a b.rb 1.5 2", "C:\\spec\\c2 20 2"]],
    ["psql's footer", " id | size\n----+-----\n a  |  1\n(1 row)\n", ["a 1 2"]],
    [
      "mysql's footer",
      "+--+----+\n|id|size|\n+--+----+\n|a |1   |\n+--+----+\n1 row in set (0.01 sec)\n",
      ["a 1 2"],
    ],
  ])("%s", async (_kind, content, rows) => {
    expect((await read(content)).rows).toEqual(rows);
    expect((await read(chunked(content, 3))).rows).toEqual(rows);
  });

  test("only a log of tests is known to be in seconds", async () => {
    expect((await read("test/a.rb:3\n")).unit).toBe("seconds");
    expect((await read("notes.txt:3\n")).unit).toBeUndefined();
  });

  test.each(["1.5 GB film.mkv\n", "1 20 a/b\n2 30 a/c\n", "my build 12:30\n"])(
    "%j is no such listing",
    async (content) => {
      expect(await refusal(content)).toMatch(/no header/);
    },
  );

  test("df's columns can be chosen", async () => {
    const listing = "Filesystem 1K-blocks Used Use% Mounted on\n/dev/sda1 900 300 33% /\n";
    expect(await refusal(listing)).toMatch(/Choose one with --size/);
    expect((await read(listing, { size: "Used", id: "Mounted on" })).rows).toEqual(["/ 300 2"]);
  });

  test.each([
    ["total 8\n-rw-r--r-- 1 me me 120 Jan  5 10:00 a.txt\n", /use du -s/],
    ["2030-01-05 10:00:00        120 a.txt\n", /cut -c20-/],
    ["80\t1999\n", /--input-format du/],
    ['{\n"config":{},"suites":[{"title":"a"}],"errors":[]}', /--reporter=junit/],
    ['{"Time":"2030-01-05T10:00:00Z","Action":"start","Package":"a"}\n', /JUnit/],
  ])("%j is refused with a way on", async (content, advice) => {
    const message = await refusal(content);
    expect(message).toMatch(advice);
    expect(message).not.toContain("--size");
  });
});
