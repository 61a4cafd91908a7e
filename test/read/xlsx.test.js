import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { openEvents } from "../../src/read/index.js";
import { read, refusal, workbook } from "./support.js";

test("the table is found, and numbers are as they were typed", async () => {
  const file = workbook({
    Notes: [["Read me"]],
    Jobs: [
      ["Nightly jobs"],
      [],
      [null, "Name", "Size", "Restricted"],
      [null, "007", { raw: "1.1000000000000001" }, true, null, "a note"],
      [null, 8, 1.234, false],
      [null, "Total", 2.334],
    ],
  });
  const { rows, jobs, format, notices } = await read(file);
  expect([format, rows, jobs[0].line]).toEqual(["xlsx", ["007 1.1 1", "8 1.234 2"], 4]);
  expect(notices.join()).toMatch(/only "Jobs" is read.*row 1: ignored.*row 6: the last row is the total/);
});

test("cells formatted as times are durations", async () => {
  const seconds = [1, 1.5, 1200, 5400, 7777, 100_000];
  const file = workbook({ Sheet: [["duration"], ...seconds.map((count) => [{ days: count / 86_400 }])] });
  expect(await read(file)).toMatchObject({ sizes: seconds.map(String), unit: "seconds" });
});

test("a bad cell is named by its row", async () => {
  expect(
    await refusal(
      workbook({
        Sheet: [
          ["id", "size"],
          ["a", -1],
        ],
      }),
    ),
  ).toMatch(/^jobs row 2: size "-1"/);
});

test.each([
  ["hhmm", 0.125, "10800"],
  ["[h]:mm:ss", 4000, "345600000"],
  ["[$-409]mm:ss.00;@", 1 / 1440, "60"],
  ['d "days" hh:mm', 1500.5, "129643200"],
  ['0.0 "hours"', 1.5, "5400"],
  ["[Red]#,##0\\s", 2, "2"],
  ["Standard", 3, "3"],
  ["hh:mm:ss,000", 0.5, "43200"],
  ['[=0]"-";[h]:mm', 0.0625, "5400"],
  ['[&lt;0.001]"soon";h:mm', 0.0005, "43.2"],
  ['0 "TB"', 2.345, "2345000000000"],
  ["0.0 GiB", 0.5, "536870912"],
  ["General\\ \\m\\s_)", 7, "0.007"],
  ['0.0,,"MB"', 1_234_567, "1234567"],
  ['[&gt;=1000]0.0," TB";0" GB"', 1234, "1234000000000"],
  ['[&gt;=1000]0.0," TB";0" GB"', 12, "12000000000"],
  ['0.0,,"M"', 1_234_567, "1234567"],
  ['0"h"00"m"', 130, "5400"],
  ['"$"#,##0', 1234.56, "1234.56"],
  ['0 "rows"', 12, "12"],
  ["000", 7, "7"],
  ["# ?/?", 0.3, "0.3"],
  [";;;", 4, "4"],
])("the format %s makes %d a size of %s", async (format, days, size) => {
  expect((await read(workbook({ Sheet: [["size"], [{ days }]] }, { format }))).sizes).toEqual([size]);
});

test.each([
  ["00000", 123, "00123"],
  ['"db-"000', 7, "db-007"],
  ["000-00", 1234, "012-34"],
  ["#,##0.00", 1234, "1234"],
  ["000", 1.25, "1.25"],
])("the format %s makes %d the id %s", async (format, days, id) => {
  const file = workbook(
    {
      Sheet: [
        ["id", "size"],
        [{ days }, 1],
      ],
    },
    { format },
  );
  expect((await read(file)).jobs[0].id).toBe(id);
});

test("a percentage is one, with all its digits", async () => {
  const file = workbook(
    {
      Sheet: [
        ["event", "budget"],
        ["rebalance", { days: 0.0725 }],
      ],
    },
    { format: "0%" },
  );
  const events = [];
  for await (const batch of openEvents(file)) events.push(...batch);
  expect(events).toMatchObject([{ budget: "7.25%" }]);
});

test("text that is saved twice is read once", async () => {
  const file = workbook({ Sheet: [["size"], [{ xml: 't="inlineStr"><v>4</v><is><t>4</t></is>' }]] });
  expect((await read(file)).sizes).toEqual(["4"]);
});

/** The same workbook, with each part's path and text passed through `change`. */
function repacked(file, change, options) {
  const parts = Object.entries(unzipSync(file)).flatMap(([path, bytes]) =>
    Object.entries(change(path, strFromU8(bytes))),
  );
  return zipSync(
    Object.fromEntries(parts.map(([path, part]) => [path, typeof part === "string" ? strToU8(part) : part])),
    options,
  );
}

test.each([
  ['fullCalcOnLoad="1"', [0, 0], false],
  ['calcMode="manual" calcOnSave="0"', [0, 0], false],
  ['fullCalcOnLoad="1"', [0, 3], true],
  ['calcId="1"', [0, 0], true],
])("with %s, formulas saved as %j were calculated: %s", async (settings, values, isReal) => {
  const file = repacked(
    workbook({ Sheet: [["size"], ...values.map((value) => [{ xml: `><f>X()</f><v>${value}</v>` }])] }),
    (path, xml) => ({ [path]: xml.replace("</workbook>", `<calcPr ${settings}/>$&`) }),
  );
  if (isReal) expect((await read(file)).sizes).toEqual(values.map(String));
  else expect(await refusal(file)).toMatch(/row 2: .* Open the workbook/);
});

const SMALL = workbook({
  Sheet: [
    ["id", "size"],
    ["é", { days: 0.5 }],
  ],
});

test.each(
  Object.entries({
    "in upper case": (path, xml) => ({ [path.toUpperCase()]: xml }),
    "with backslashes": (path, xml) => ({ [path.replaceAll("/", "\\")]: xml }),
    "linked by a detour": (path, xml) => ({ [path]: xml.replace('Target="work', 'Target="./../xl/work') }),
    "with a space in a name": (path, xml) => ({
      [path.replace("sheet1", "a b")]: xml.replace("sheet1", "a%20b"),
    }),
    "under other names": (path, xml) => ({
      [path.replace("xl/", "data/").replace("workbook", "main")]: xml,
      "_rels/.rels":
        '<Relationships><Relationship Type="x/officeDocument" Target="data/main.xml"/></Relationships>',
    }),
    "in UTF-16": (path, xml) => ({ [path]: Buffer.from(`\ufeff${xml}`, "utf16le").swap16() }),
    "in Latin-1": (path, xml) => ({
      [path]: Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, "latin1"),
    }),
    "beside another zip": (path, xml) => ({ [path]: xml, "xl/embeddings/a.bin": workbook({ Other: [] }) }),
  }),
)("parts %s are found", async (_, change) => {
  expect((await read(repacked(SMALL, change, { level: 0 }))).rows).toEqual(["é 43200 2"]);
});

test("a changed byte, a cut and a false size are refused", async () => {
  const stored = Buffer.from(repacked(SMALL, (path, xml) => ({ [path]: xml }), { level: 0 }));
  stored.write("7", stored.indexOf("0.5") + 2);
  expect(await refusal(stored)).toMatch(/sheet1.xml is damaged/);
  expect(await refusal(SMALL.subarray(0, -30))).toMatch(/not a readable xlsx/);
  for (const [size, message] of [
    [10, /damaged/],
    [300_000_000, /unpacks to over 200,000,000 bytes/],
  ]) {
    const file = Buffer.from(SMALL);
    file.writeUInt32LE(size, file.lastIndexOf("PK\x01\x02") + 24);
    expect(await refusal(file)).toMatch(message);
  }
});

test("a date is no size", async () => {
  const file = workbook({ Sheet: [["size"], [{ days: 47_484 }]] }, { format: "yyyy-mm-dd" });
  expect(await refusal(file)).toMatch(/size "2030-01-01T00:00:00.000Z"/);
});

test.each([
  ['t="e"><f>X()</f><v>#REF!</v>', /row 2: column "queue" is the error #REF!/],
  ["><f>X()</f><v/>", /row 2: column "queue" is a formula with no saved value/],
])("the cell %s is an error only where it is used", async (xml, message) => {
  const file = workbook({
    Sheet: [
      ["id", "size", "queue"],
      ["a", 1, { xml }],
    ],
  });
  expect(await refusal(file, { restrict: "queue=long" })).toMatch(message);
  expect((await read(file)).rows).toEqual(["a 1 2"]);
});

test("a formula may give empty text", async () => {
  const file = workbook({
    Sheet: [
      ["size", "restricted"],
      [1, { xml: 't="str"><f>""</f><v></v>' }],
    ],
  });
  expect((await read(file)).rows).toEqual(["1 1 2"]);
});

test("a merged cell holds for the rows that it spans, but a merged title is no header", async () => {
  const Sheet = [["Size"], ["id", "size", "restricted"], ["a", 1, "yes"], ["b", 2], [], ["c", 3], ["d", 4]];
  const { rows, notices } = await read(workbook({ Sheet }, { merged: ["C3:C6", "A1:C1"] }));
  expect(rows).toEqual(["a 1 1", "b 2 1", "c 3 1", "d 4 2"]);
  expect(notices).toContainEqual(expect.stringContaining("row 4: a merged cell"));
});

test("hidden sheets and charts are passed over", async () => {
  const sheets = {
    Old: [
      ["id", "size", "grade"],
      ["old", 1, 1],
    ],
    Chart: [],
    New: [
      ["id", "size"],
      ["new", 2],
    ],
  };
  expect(await read(workbook(sheets, { hidden: "Old", chart: "Chart" }))).toMatchObject({
    rows: ["new 2 2"],
    notices: ['jobs: the hidden sheet "Old" is not read.'],
  });
});

test("shared text is joined from its runs, without its pronunciation", async () => {
  const strings = "<si><t>x</t></si><si><r><t>a_x0009_</t></r><r><t>b</t></r><rPh><t>c</t></rPh></si>";
  const file = workbook(
    {
      Sheet: [
        ["id", "size"],
        [{ xml: 't="s"><v>1</v>' }, 2],
      ],
    },
    { strings },
  );
  expect((await read(file)).rows).toEqual(["a\tb 2 2"]);
});
