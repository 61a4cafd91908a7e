// Tables for the eye, and the units of the tools that print them.
import { describe, expect, test } from "vitest";
import { readPlacement } from "../../src/read/index.js";
import { seeded } from "../support/random.js";
import { heard, read, refusal } from "./support.js";

async function rowsOf(content, options) {
  const { jobs, warnings } = await heard(readPlacement, content, options);
  expect(warnings).toEqual([]);
  return jobs.map(({ id, size, machine = "" }) => `${id}|${size}|${machine}`);
}

test.each([
  [
    "ClickHouse",
    "┌─name──┬─size─┬─node─┐\n│ big a │ 5    │ m    │\n│ b     │ 7    │      │\n└───────┴──────┴──────┘",
  ],
  [
    "Proxmox",
    "┌───────┬──────┬──────┐\n│ name  │ size │ node │\n╞═══════╪══════╪══════╡\n│ big a │ 5    │ m    │\n├───────┼──────┼──────┤\n│ b     │ 7    │      │\n└───────┴──────┴──────┘",
  ],
  [
    "DuckDB",
    "┌─────────┬───────┬─────────┐\n│  name   │ size  │  node   │\n│ varchar │ int64 │ varchar │\n├─────────┼───────┼─────────┤\n│ big a   │     5 │ m       │\n│ b       │     7 │         │\n└─────────┴───────┴─────────┘",
  ],
  [
    "psql in Unicode",
    " name  │ size │ node\n───────┼──────┼──────\n big a │    5 │ m\n b     │    7 │\n(2 rows)",
  ],
  [
    "mysql",
    "+-------+------+------+\n| name  | size | node |\n+-------+------+------+\n| big a |    5 | m    |\n| b     |    7 |      |\n+-------+------+------+\n2 rows in set (0.00 sec)",
  ],
  [
    "spaces",
    "JOB NAME   DISK SIZE   NODE   LAST SEEN\nbig a      5           m      2 days ago\nb          7                  just now",
  ],
  ["dashes", "Job name Size Node\n-------- ---- ----\nbig a       5 m\nb           7"],
])("a table as %s draws it", async (_tool, content) => {
  expect(await rowsOf(content)).toEqual(["big a|5|m", "b|7|"]);
});

test("an empty cell is not filled from a neighbour that holds a space", async () => {
  const content =
    "id   size   node   note\na    5      m      fine\nb    7             two words\nc    1      n      fine";
  expect(await rowsOf(content)).toEqual(["a|5|m", "b|7|", "c|1|n"]);
});

test.each(["id  size\na  1\nb 2", "id    size\na     1\nb 2\nc     3"])(
  "%j, typed by hand, is read by its words",
  async (text) => {
    expect((await rowsOf(text)).slice(0, 2)).toEqual(["a|1|", "b|2|"]);
  },
);

test("a cell that overflows its column shifts the rest", async () => {
  expect(await rowsOf("id  size  node\na   5     m\nc   1     n\na-very-long-name 7 n")).toContain(
    "a-very-long-name|7|n",
  );
});

test("any table that is padded to its columns is read back", async () => {
  const random = seeded(5);
  const pick = (items) => items[Math.floor(random() * items.length)];
  for (let round = 0; round < 200; round++) {
    const jobs = Array.from({ length: pick([2, 5, 60]) }, (_, at) => [
      `${pick(["a", "many words", "a-much-longer-name"])}${at}`,
      pick(["7", "1200", "35000000"]),
      at === 0 ? "m" : pick(["m", "node-12", ""]),
      pick(["ok", "3 days ago", ""]),
    ]);
    const rows = [
      [pick(["name", "JOB NAME"]), pick(["size", "DISK SIZE"]), "node", pick(["note", "LAST SEEN"])],
      ...jobs,
    ];
    const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
    const [pad, gap] = [pick(["padStart", "padEnd"]), pick(["  ", "   "])];
    const text = rows
      .map((row) =>
        row
          .map((cell, at) => cell[at === 1 ? pad : "padEnd"](widths[at]))
          .join(gap)
          .trimEnd(),
      )
      .join("\n");
    expect(await rowsOf(text).catch(String), text).toEqual(jobs.map((job) => job.slice(0, 3).join("|")));
  }
});

test("docker stats", async () => {
  const content = `CONTAINER ID   NAME   CPU %    MEM USAGE / LIMIT   MEM %   NET I/O
0a1b2c3d4e5f   web    12.50%   2MiB / 8GiB         0.02%   1kB / 0B`;
  expect((await readPlacement(content, { resources: ["cpu"] })).jobs).toMatchObject([
    { id: "web", size: "2097152", uses: { cpu: "12.5" } },
  ]);
  expect((await read(content, { size: "mem usage" })).sizes).toEqual(["2097152"]);
});

describe("Elasticsearch's shards", () => {
  const HEAD = "index shard prirep state      store node\nlogs  0     p      STARTED      1kb es-1\n";
  const apart = ["index", "shard"];

  test("one that is relocating counts on its target, and stays", async () => {
    const { jobs } = await readPlacement(
      `${HEAD}logs  0     r      RELOCATING   1kb es-2 -> 10.0.0.3 Ab3dE node three`,
      { apart },
    );
    expect(jobs[1]).toMatchObject({ size: "1024", machine: "node three", pinned: true });
  });

  test("one that is unassigned points to the command for them", async () => {
    await expect(readPlacement(`${HEAD}logs  0     r      UNASSIGNED`, { apart })).rejects.toThrow(
      /line 3: .*tierfit opensearch/,
    );
  });
});

test.each([
  ["name cpu\na 500m\nb 2\nc 1500000n", { size: "cpu" }, ["0.5", "2", "0.0015"]],
  ["id,size\na,500m\nb,2", { m: "milli" }, ["0.5", "2"]],
  ["id,memory\na,512m\nb,1g", { size: "memory" }, ["536870912", "1073741824"]],
  ["id,cpu_time\na,500m", { size: "cpu_time" }, ["30000"]],
  ["id,size\na,500m\nb,1h", {}, ["30000", "3600"]],
  ["id,size\na,5m\nb,90m", {}, ["300", "5400"]],
  ["id,size_mb\na,1\nb,2 kB", { binary: true }, ["1048576", "2048"]],
  ["index store\na 1kb", { binary: false }, ["1000"]],
  [" name | size\n------+------\n a    | 16 kB\n b    | 8192 bytes", {}, ["16384", "8192"]],
  ["name,pg_size_pretty\na,2 MB", {}, ["2097152"]],
  ["name,size\na,2 MB", {}, ["2000000"]],
  ["4.0K\t2023\n0\t2024\n1M\t4K", {}, ["4096", "0", "1048576"]],
  ["name,node\na,m\nb,m", { size: "count", ignore: ["node"] }, ["1", "1"]],
  ["id,size\na,50%\nb,0", {}, ["50", "0"]],
])("%j with %j", async (content, options, sizes) => {
  const { jobs, warnings } = await heard(readPlacement, content, options);
  expect([jobs.map(({ size }) => size), warnings]).toEqual([sizes, []]);
});

test("where m could be either, the reader asks", async () => {
  expect((await read("id,size\na,500m\nb,250m")).notices).toEqual([
    expect.stringMatching(/line 2: .*--unit cores/),
  ]);
  expect(await refusal("id,size\na,2\nb,250m")).toMatch(/"250m" could be minutes or .*--unit cores/);
});

test.each([
  ["name,node\na,m", /--size count/],
  ["id,size\na,50%\nb,0.5", /line 3: .*all as percentages/],
  ['[{"size":1,"x":1},\n{"name":"b","size":1}]', /id is missing/],
  ["data/my jobs.csv", /takes its content/],
  ["Querying brokers for log directories information\n{}", /tierfit kafka/],
  ['{"version":1,"brokers":[{"broker":1,"logDirs":[]}]}', /tierfit kafka/],
])("%j is refused with a way to go on", async (content, message) => {
  expect(await refusal(content)).toMatch(message);
});
