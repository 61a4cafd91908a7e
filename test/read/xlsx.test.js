import { expect, test } from "vitest";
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
  ['0.0 "hours"', 1.5, "1.5"],
  ["[Red]#,##0\\s", 2, "2"],
  ["Standard", 3, "3"],
])("the format %s makes %d a size of %s", async (format, days, size) => {
  expect((await read(workbook({ Sheet: [["size"], [{ days }]] }, { format }))).sizes).toEqual([size]);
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
