import { describe, expect, test } from "vitest";
import { read, refusal, workbook } from "./support.js";

describe("JUnit", () => {
  const REPORT = `<?xml version="1.0"?>
<testsuites time="99"><testsuite name="outer"><testsuite name="db">
  <testcase classname="Store" name="saves &amp; loads" time="1,234.5" file="it/store.py"/>
  <testcase classname="Store" name="retry" time="0.250"><system-out>\x1b[1m<![CDATA[<testcase/>]]></system-out></testcase>
  <testcase classname="Store" name="retry#2" time="1.234"/>
  <testcase
    classname="Store" name="retry"><skipped/></testcase>
</testsuite><testcase name="bare" time="2"/></testsuite></testsuites>`;

  test("each case is a job with an id of its own", async () => {
    const result = await read(REPORT, { restrict: "file~it/" });
    expect(result).toMatchObject({
      format: "junit",
      unit: "seconds",
      rows: [
        "Store.saves & loads 1234.5 1",
        "Store.retry 0.25 2",
        "Store.retry#2 1.234 2",
        "Store.retry#3 0 2",
        "outer.bare 2 2",
      ],
      notices: [
        expect.stringContaining("1 test case without a time"),
        expect.stringContaining("1 repeated name"),
      ],
    });
    expect(result.jobs.map(({ line }) => line)).toEqual([3, 4, 5, 6, 8]);
  });

  test("a declared encoding is used", async () => {
    const xml =
      '<?xml version="1.0" encoding="ISO-8859-15"?><testsuite><testcase name="\xa4" time="1"/></testsuite>';
    expect((await read(Buffer.from(xml, "latin1"))).rows).toEqual(["€ 1 2"]);
  });

  test.each([
    [REPORT.slice(0, -30), /the XML is broken/],
    ["<html><body/></html>", /starts with "html"/],
    ['<!DOCTYPE x [<!ENTITY e "boom">]><testsuite><testcase name="&e;"/></testsuite>', /undefined entity/],
  ])("other XML is refused", async (content, message) => {
    expect(await refusal(content)).toMatch(message);
  });
});

describe("Standard Workload Format", () => {
  const record = (job, time, processors) => `  ${job} 0 -1  ${time} ${processors}${" -1".repeat(13)}\n`;
  const RECORDS = record(1, 60, 64) + record(2, -1, 8) + record(3, 0, 32);

  test.each(["; Version: 2.2\n;\n", ";\n; A log of jobs\n", ""])(
    "is recognised after %j",
    async (comments) => {
      expect(await read(comments + RECORDS, { restrict: "processors>32" })).toMatchObject({
        format: "swf",
        unit: "seconds",
        rows: ["1 60 1", "3 0 2"],
        skipped: 1,
        notices: ["jobs: skipped 1 job whose run_time is -1, meaning unknown."],
      });
    },
  );

  test("another field as the size has that field's unit", async () => {
    const { sizes, unit } = await read(RECORDS, { size: "processors" });
    expect([sizes, unit]).toEqual([["64", "8", "32"], undefined]);
  });

  test("a cut line is refused", async () => {
    expect(await refusal(`${RECORDS}4 0 1 5`)).toMatch(/line 4: the line has 4 fields/);
  });
});

describe("sacct", () => {
  const PARSABLE = `JobID|JobName|Partition|AllocCPUS|Elapsed|SubmitLine
81|"fold|gpu|4|1-00:00:05|cat a | wc
81.batch|batch||4|1-00:00:06|
82_1|scan|main|1|02:30|
82_1.0|step||1|02:30|
`;
  const ALIGNED = `JobID           JobName  Partition    Elapsed
------------ ---------- ---------- ----------
81            fold them        gpu 1-00:00:05
81.batch          batch            1-00:00:06
82_1               scan       main      02:30
82_1.extern      extern                 02:30
`;

  test.each([PARSABLE, ALIGNED, PARSABLE.toLowerCase()])("steps are not jobs", async (content) => {
    expect(await read(content, { restrict: "partition=gpu" })).toMatchObject({
      format: "sacct",
      rows: ["81 86405 1", "82_1 150 2"],
      notices: [expect.stringContaining("left out 2 step rows")],
    });
  });

  test("a listing without times says what to run", async () => {
    expect(await refusal("JobID|Partition|AllocCPUS\n1|a|2")).toMatch(/sacct -P -o JobID,Elapsed/);
  });

  test("under a rewritten header, steps get a notice whose advice works", async () => {
    const content = "Job ID,elapsed\n1,5\n1.batch,5";
    expect((await read(content)).notices).toEqual([expect.stringMatching(/line 3: .*--input-format sacct/)]);
    expect((await read(content, { format: "sacct" })).rows).toEqual(["1 5 2"]);
  });

  test("another table keeps ids with a point", async () => {
    expect((await read("job_id,elapsed\n1.1,5")).rows).toEqual(["1.1 5 2"]);
  });
});

describe("du", () => {
  test("paths are kept whole, and the total is left out", async () => {
    expect(await read('0\tempty\n4.0K\t"a", b\n1,5M\t2024\n1.6M\ttotal\n')).toMatchObject({
      format: "du",
      unit: "bytes",
      rows: ["empty 0 2", '"a", b 4096 2', "2024 1572864 2"],
      notices: [expect.stringContaining("the last row is the total")],
    });
  });

  test.each(["4\t./a/b\n1\t./c\n8\t./a\n", "8K  a/\n4K  a/b/c\n"])(
    "a folder with its contents is reported",
    async (content) => {
      expect((await read(content)).notices).toEqual([expect.stringContaining("counted twice")]);
    },
  );

  test("siblings are not", async () => {
    expect((await read("4\t./a\n8\t./ab\n")).notices).toEqual([]);
  });
});

test.each([
  [workbook({ Sheet: [["size"], [1]] }).slice(0, 300), /not a readable xlsx workbook/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old or encrypted Excel/],
  [Uint8Array.of(0x1f, 0x8b, 8, 0), /compressed/],
  [Uint8Array.of(1, 2, 0, 0, 9), /neither text nor/],
  ["```json\n[]\n```", /Markdown fence/],
  [42, /a job file is text, bytes or a stream/],
])("what is no job file is refused", async (content, message) => {
  expect(await refusal(content)).toMatch(message);
});

test("a format can be forced", async () => {
  expect((await read("5\t2024\n", { format: "du" })).rows).toEqual(["2024 5 2"]);
  expect(await refusal("id,size", { format: "yaml" })).toMatch(/must be one of csv, json/);
});
