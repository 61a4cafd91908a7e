import { describe, expect, test } from "vitest";
import { placementCsv } from "../../src/show/placement-csv.js";
import { read, refusal } from "./support.js";

const CLEAN = "id,size,grade\ncafé €,1.5,1\n007,20,2\n";
const ROWS = ["café € 1.5 1", "007 20 2"];
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("an ordinary file reads as the clean one", () => {
  test.each([
    ["clean", CLEAN],
    ["byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["Windows-1252", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
    ["mixed line ends", "id,size,grade\r\ncafé €,1.5,1\r007,20,2"],
    ["blank rows", "\n\nid,size,grade\n\ncafé €,1.5,1\n,,\n  \n007,20,2\n\n"],
    ["a title", `Jobs by size,,\nExported,2024\nTime,10:00\n\n${CLEAN}`],
    ["comments", `${"# a note, on size\n".repeat(80)}${CLEAN}# the end\n`],
    ["a header in a comment", `# a note\n# ${CLEAN}`],
    ["sep=", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
    ["semicolons", "sep=;\nid;size;grade\ncafé €;1,5;1\n007;20;2"],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["pipes", CLEAN.replaceAll(",", "|")],
    ["a Markdown table", "| id | size | grade |\n|---|--:|---|\n| café € | 1.5 | 1 |\n| 007 | 20 | 2 |"],
    ["aligned columns", "id      size grade\n------- ---- -----\ncafé €   1.5     1\n007       20     2"],
    ["other names and order", "GRADE,Duration,Job Name\n1,1.5,café €\n2,20,007"],
    ["quotes and spaces", '"id", "size", "grade"\n"café €", "1.5", "1"\n 007 ,20.00 , 2.0'],
    [
      "a quoted delimiter after a space",
      'id, note, size, grade\ncafé €, "a, ""b"", c", 1.5, 1\n007, , 20, 2',
    ],
    ["an index and trailing delimiters", ",id,size,grade,\n0,café €,1.5,1,\n1,007,20,2,,"],
    ["two files joined", "id,size,grade\ncafé €,1.5,1\n\ufeffid,size,grade\n007,20,2"],
    ["no header", "café €,1.5,1\n007,20,2"],
    ["grades in words", "id,size,grade\ncafé €,1.5,Restricted\n007,20,ordinary"],
    ["a yes/no column", "id,size,restricted\ncafé €,1.5,TRUE\n007,20,"],
  ])("%s", async (_kind, content) => {
    expect((await read(content)).rows).toEqual(ROWS);
  });

  test("a stray byte spoils only itself, and is reported", async () => {
    const { rows, notices } = await read(
      Buffer.concat([Buffer.from("id,size\na\xa0b,1\n", "latin1"), Buffer.from("é,2")]),
    );
    expect(rows).toEqual(["a\xa0b 1 2", "é 2 2"]);
    expect(notices).toEqual([expect.stringContaining("Windows-1252")]);
  });

  test("a title is reported", async () => {
    expect((await read(`Nightly\n${CLEAN}`)).notices).toEqual([
      'jobs line 1: ignored 1 line above the table, starting "Nightly".',
    ]);
  });
});

describe("columns", () => {
  test.each([
    ["name,elapsed", { id: "name", size: "elapsed" }, "90", undefined],
    ["path,bytes", { id: "path", size: "bytes" }, "90", "bytes"],
    ["Task ID,Duration (min)", { id: "Task ID", size: "Duration (min)" }, "5400", "seconds"],
    ["test,elapsedMs", { id: "test", size: "elapsedMs" }, "0.09", "seconds"],
    ["file,Size in MiB", { id: "file", size: "Size in MiB" }, "94371840", "bytes"],
    ["job,Hours", { id: "job", size: "Hours" }, "324000", "seconds"],
    ["name size", { id: "name", size: "size" }, "90", undefined],
  ])("%s", async (header, columns, size, unit) => {
    const result = await read(`${header}\na${header.includes(",") ? "," : " "}90`);
    expect([result.columns, result.rows, result.unit]).toEqual([columns, [`a ${size} 2`], unit]);
    expect(result.graded).toBe(false);
  });

  test("options choose them", async () => {
    const result = await read("Auftrag;size;Dauer;Stufe\nx;1;7;1", {
      id: "auftrag",
      size: "Dauer",
      grade: "STUFE",
    });
    expect(result).toMatchObject({
      rows: ["x 7 1"],
      graded: true,
      columns: { id: "Auftrag", grade: "Stufe" },
    });
  });

  test.each([
    ["id,priority\na,1", {}, /line 1: none of the columns "id", "priority" is known as a size.*--size/],
    ["id,duration,bytes\na,1,2", {}, /"duration", "bytes". Choose one with --size/],
    ["id,size,size\na,1,2", {}, /Rename one/],
    ["id,size\na,1", { size: "cost" }, /no column "cost" for --size. The columns are "id", "size"/],
    ["id,size\na,1", { grade: "tier" }, /no column "tier" for --grade/],
    ["Auftrag;Dauer\na;1,5", {}, /none of the columns "Auftrag", "Dauer"/],
    ["1,5\n2,7", {}, /a header such as/],
    ["Dear all,\nplease see below", {}, /a header such as/],
    ["3\n4", { requireIds: true }, /names by position would collide/],
  ])("%j with %j is refused", async (content, options, message) => {
    expect(await refusal(content, options)).toMatch(message);
  });

  test("one number a line gives ordinary jobs named by position", async () => {
    expect((await read("1,5\n\n3\n2/3\n")).rows).toEqual(["1 1.5 2", "2 3 2", "3 2/3 2"]);
    expect((await read("1 h\n30 min\n")).rows).toEqual(["1 3600 2", "2 1800 2"]);
  });

  test("a column that might be the id is pointed out", async () => {
    expect(await read("video,size\na,3")).toMatchObject({
      rows: ["1 3 2"],
      notices: [expect.stringContaining("--id")],
    });
  });

  test("ids that start with # are no comments", async () => {
    expect((await read("Tickets\nid,size\n#1,3\n#2,4")).rows).toEqual(["#1 3 2", "#2 4 2"]);
  });

  test("a job named like a column is no header", async () => {
    expect((await read("build,3\ntime,4")).rows).toEqual(["build 3 2", "time 4 2"]);
  });

  test("a header alone, or nothing, gives no jobs", async () => {
    expect(await read("id,size,grade\n")).toMatchObject({ jobs: [], graded: true, notices: [] });
    expect(await read("")).toMatchObject({ jobs: [], notices: ["jobs: the input is empty."] });
  });
});

describe("a bad row", () => {
  test.each([
    ["b,2,0", /^jobs line 3: grade "0" is neither 1/],
    ["b,2,3", /^jobs line 3: grade "3"/],
    ["b,-2,1", /^jobs line 3: size "-2" is negative/],
    ["b,,1", /^jobs line 3: size is missing/],
    [",2,1", /^jobs line 3: id is missing/],
    ["b,2", /^jobs line 3: the row has 2 cells, not 3/],
    ["b,1,2,1", /^jobs line 3: the row has 4 cells, not 3/],
    ['"b"x,2,1', /^jobs line 3: text follows a closing quote/],
    ["a,2,1", /^jobs line 3: id "a" is already on line 2/],
  ])("%s is refused, or skipped and counted", async (row, message) => {
    const content = `id,size,grade\na,1,1\n${row}\nc,3,2\n`;
    expect(await refusal(content)).toMatch(message);
    expect(await read(content, { skipInvalid: true })).toMatchObject({
      rows: ["a 1 1", "c 3 2"],
      skipped: 1,
      notices: [expect.stringContaining("line 3: skipped")],
    });
  });

  test("lines are counted through blank rows and quoted line ends", async () => {
    const content = 'id,size\nz,1\n\n"two\n""lines""",1\ny,1\nx,1\n\nw,1\n';
    expect((await read(content)).jobs[1]).toEqual({ id: 'two\n"lines"', size: "1", grade: 2, line: 4 });
    for (const [id, line] of Object.entries({ z: 2, y: 6, x: 7, w: 9 })) {
      expect(await refusal(`${content}${id},1`)).toContain(`line 10: id "${id}" is already on line ${line}.`);
    }
  });

  test("a quote left open is never skipped, since it swallows the rows after it", async () => {
    expect(await refusal('id,size\n"a,1\nb,2\n', { skipInvalid: true })).toMatch(
      /line 2: a quote opens here/,
    );
  });

  test("many skipped rows give few notices", async () => {
    const { skipped, notices } = await read(`id,size\n${"a,x\n".repeat(30)}`, { skipInvalid: true });
    expect([skipped, notices.length, notices.at(-1)]).toEqual([30, 6, "jobs: skipped 25 more invalid rows."]);
  });

  test("an empty grade is ordinary, with a notice", async () => {
    expect(await read("id,size,grade\na,1,\nb,1,")).toMatchObject({
      rows: ["a 1 2", "b 1 2"],
      notices: [expect.stringContaining("line 2: nothing says the job's grade")],
    });
  });
});

describe("a row named Total", () => {
  const JOBS = "id,size,grade\na,0.1,1\nb,0.2,2\n";

  test.each(["Total,0.3,", "TOTAL:,0.30000000000000004,2\n\n", "Grand total,0.3"])(
    "%j is left out",
    async (row) => {
      expect(await read(JOBS + row)).toMatchObject({
        rows: ["a 0.1 1", "b 0.2 2"],
        notices: [expect.stringContaining("line 4: the last row is the total")],
      });
    },
  );

  test.each([
    ["Total,5,2", ["Total 5 2"]],
    ["Total,0.3,2\nc,1,2", ["Total 0.3 2", "c 1 2"]],
  ])("%j is a job, with a notice", async (rest, rows) => {
    const result = await read(JOBS + rest);
    expect([result.rows.slice(2), result.notices]).toEqual([
      rows,
      [expect.stringContaining("counted as a job")],
    ]);
  });
});

test("a placement reads back with its ids intact", async () => {
  const ids = ["__proto__", "007", "=1+1", "-x", "</script>", "a\nb", "\x1b[31m", ' "padded", ', "# 1"];
  const placements = ids.map((id) => ({ id, size: "1/3", grade: 1, machine: 1 }));
  const { jobs } = await read([...placementCsv(placements)].join(""));
  expect(jobs.map(({ id, size, grade }) => ({ id, size, grade, machine: 1 }))).toEqual(placements);
});

test.each(["1\t100\n2\t200\n", "1 100\n2 200\n", "100 200 300\n"])("%j needs a header", async (text) => {
  expect(await refusal(text)).toMatch(/a header such as/);
});

test.each(["a,5\nb,2\nTotal time,7", "Total,7\na,5\nb,2"])("the total in %j gets a notice", async (rows) => {
  const { jobs, notices } = await read(`id,size\n${rows}`);
  expect([jobs.length, notices]).toEqual([3, [expect.stringMatching(/named like a total/)]]);
});

test("a column called restricted? says yes or no", async () => {
  expect((await read("id,size,Restricted?\na,1,yes\nb,1,no")).rows).toEqual(["a 1 1", "b 1 2"]);
});

test("a misspelt option, joined rules and a bound without a unit do not pass in silence", async () => {
  const text = "id,size,mem\na,1,8G\n";
  expect(await refusal(text, { restricted: "mem" })).toMatch(/no option "restricted"/);
  expect(await refusal(text, { restrict: "id!=a && size>1" })).toMatch(/only one/);
  expect((await read(text, { restrict: "mem>32" })).notices[0]).toMatch(/32 has no unit/);
});
