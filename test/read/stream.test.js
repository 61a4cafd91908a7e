import { build } from "esbuild";
import { Zip, ZipDeflate } from "fflate";
import { describe, expect, test } from "vitest";
import { openJobs } from "../../src/read/index.js";
import { ROOT } from "../support/cli.js";
import { chunked, read, refusal, watch, workbook } from "./support.js";

describe("the result does not depend on chunks", () => {
  test.each([
    ["CSV", Buffer.from('\ufeffTitle\r\nid;size\r\n"é\r\n😀";1,5\r\n\r\nb;1.234\rc;1h\nb;2\n'), 3],
    ["text", "id,size\n😀,1\nTotal,1\n", 1],
    ["UTF-16", Buffer.from("\ufeffid\tsize\r\n😀\t1\r\n", "utf16le"), 1],
    ["Windows-1252", Buffer.from("id,size\n\xc9\xe9\x80,1\nb\xe9,2", "latin1"), 2],
    ["JSON", Buffer.from('{"é":1,\r\n"b":2}'), 2],
    ["JSON Lines", Buffer.from('\n{"id":"é","size":1}\r\n{"id":"b","size":"x"}\n'), 1],
    [
      "JUnit",
      Buffer.from('<testsuite>\r\n<testcase name="é" time="1"/>\r\n<testcase\r\nname="b"/></testsuite>'),
      2,
    ],
    ["xlsx", workbook({ Sheet: [["size"], [1]] }), 1],
  ])("%s", async (_kind, content, count) => {
    const whole = await watch(content);
    const live = await watch(chunked(content, content.length));
    expect([whole.jobs.length, live.jobs.length]).toEqual([count, count]);
    for (const size of [1, 2, 3, 7]) {
      expect(await watch(() => chunked(content, size))).toEqual(whole);
      expect(await watch(chunked(content, size))).toEqual(live);
    }
  });
});

describe("a stream", () => {
  test.each([
    [["id,size,grade\n", "a,1.234,1\n", '"b",2,2\r']],
    [["Title\nsize\n", "1\n", "2\n"]],
    [["", "3\n", "4\n"]],
    [["", "a,3\n", "b,4\n"]],
    [["", "4K\ta\n", "8K\tb\n"]],
    [["", '{"id":"a","size":1}\n', '{"id":"b","size":2}\n']],
  ])("answers each line before the next is sent: %j", async ([header, ...lines]) => {
    let answers = 0;
    async function* conversation() {
      yield header;
      for (const [sent, line] of lines.entries()) {
        yield line;
        expect(answers).toBe(sent + 1);
      }
    }
    for await (const batch of openJobs(conversation())) answers += batch.length;
    expect(answers).toBe(lines.length);
  });

  test("settles 1,234 by earlier rows alone", async () => {
    expect((await watch(chunked("id;size\na;2,5\nb;1,234\n", 99))).jobs[1].size).toBe("1.234");
    expect((await watch(chunked("id;size\nb;1,234\na;2,5\n", 99))).error).toMatch(/could be 1234 or 1.234/);
  });

  test("is closed when reading stops early", async () => {
    let closed = 0;
    async function* endless(row) {
      try {
        yield "size\n1\n";
        for (;;) yield row;
      } finally {
        closed++;
      }
    }
    for await (const _ of openJobs(endless("1\n"))) break;
    await watch(endless("x\n"));
    expect(closed).toBe(2);
  });
});

test("the jobs before an error are yielded, and the first error is the one thrown", async () => {
  const { jobs, error } = await watch('id,size\na,1\nb,x\n"c,1\n');
  expect([jobs.map(({ id }) => id), error]).toEqual([["a"], expect.stringContaining('line 3: size "x"')]);
});

describe("limits", () => {
  async function* endless(start, filler) {
    yield start;
    const chunk = Buffer.alloc(1 << 16, filler, "latin1");
    for (;;) yield chunk;
  }

  test.each([
    ["", "7", /line 1: the line is over 1,000,000 characters/],
    ["id,size\n", "x", /line 2: the line is over/],
    ["id,size\n", "\xe9", /a line is over/],
    ['id,size\n"', 'a,"",1\n', /line 2: a quote opens here/],
    ['{"id":"a","size":1}\n', "[", /line 2: the line is over/],
    ["", "no table\n", /a header such as/],
    ["<testsuite>", "<a>", /nesting is over 64/],
  ])("%j and then %j without end is refused", async (start, filler, message) => {
    expect(await refusal(endless(start, filler))).toMatch(message);
  });

  test("JSON may nest 64 deep", async () => {
    const job = (depth) => `{"id":"a","size":1,"x":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
    for (const format of ["json", "jsonl"]) {
      expect((await read(job(64), { format })).rows).toEqual(["a 1 2"]);
      for (const depth of [65, 100_000])
        expect(await refusal(job(depth), { format })).toMatch(/nesting is over 64/);
    }
  });

  test("a zip that declares no sizes is refused, and not unpacked", async () => {
    const parts = [];
    const archive = new Zip((_error, part) => parts.push(part));
    const entry = new ZipDeflate("xl/worksheets/sheet1.xml");
    archive.add(entry);
    entry.push(new Uint8Array(1 << 21), true);
    // A hundred such entries, and no directory to declare their sizes.
    expect(await refusal(Buffer.concat(Array(100).fill(parts).flat()))).toMatch(
      /not a readable xlsx workbook .*directory/,
    );
  });

  test("a workbook's far-off cell costs nothing, but a table that reaches it is refused", async () => {
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
    const header = '<row><c t="str"><v>size</v></c></row>';
    expect((await read(workbook({ Sheet: `${header}<row><c><v>7</v></c></row>${far}` }))).sizes).toEqual([
      "7",
    ]);
    const wide = `<row><c r="XFD1" t="str"><v>size</v></c></row>${'<row><c r="XFD1"><v>1</v></c></row>'.repeat(1300)}`;
    expect(await refusal(workbook({ Sheet: wide }))).toMatch(/the table spans over 20,000,000 cells/);
  });
});

test("the readers bundle for a browser", async () => {
  const entryPoints = [`${ROOT}/src/read/index.ts`];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(
    Object.values(metafile.outputs).flatMap(({ imports }) =>
      imports.filter(({ kind }) => kind !== "dynamic-import"),
    ),
  ).toEqual([]);
});
