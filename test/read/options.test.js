// Ids of several columns, groups, units, and columns that go unused.
import { describe, expect, test } from "vitest";
import { readPlacement } from "../../src/read/index.js";
import { fleetCsv, movesCsv, placementCsv } from "../../src/show/placement-csv.js";
import { read, refusal } from "./support.js";

test("an id may take several columns", async () => {
  const shards = "index shard store\nlogs 0 2kb\nlogs 1 3kb\n";
  expect(await refusal(shards, { size: "store", id: "index" })).toMatch(
    /line 3: .*--id, which may be repeated/,
  );
  expect((await read(shards, { size: "store", ids: ["index", "shard"] })).rows).toEqual([
    "logs/0 2048 2",
    "logs/1 3072 2",
  ]);
  expect(await refusal(shards, { size: "store", ids: ["index", "part"] })).toMatch(
    /no column "part" for --id/,
  );
});

test("a unit applies to plain sizes, and to a rule about them", async () => {
  const result = await read("id,size\na,1500\nb,2min\nc,900", { unit: "ms", restrict: "size>1s" });
  expect(result).toMatchObject({ rows: ["a 1.5 1", "b 120 1", "c 0.9 2"], unit: "seconds" });
  expect(await refusal("1", { unit: "apples" })).toMatch(/--unit is "apples"/);
});

describe("a group", () => {
  const FILES = "path,size,grade,inode\na,1,2,7\nb,1/3,2,\nc,0.5,1,7\n";

  test("has its rows' summed size and strictest grade, and the output places every row", async () => {
    const { jobs, rows, groups } = await read(FILES, { group: "inode" });
    expect(rows).toEqual(["7 1.5 1", "b 1/3 2"]);
    const placed = jobs.map((job, at) => ({ ...job, machine: at + 1 }));
    expect([...placementCsv(placed, undefined, groups)].join("")).toBe(
      "id,size,grade,machine,group\na,1,1,1,7\nc,0.5,1,1,7\nb,1/3,2,2,b\n",
    );
    expect([...movesCsv([{ ...jobs[0], from: "x", to: "y", required: true }], groups, true)].join("")).toBe(
      "id,size,from,to,required,group\na,1,x,y,true,7\nc,0.5,x,y,true,7\n",
    );
  });

  test("may be by the id, which then repeats", async () => {
    expect((await read("id,size\na,1\na,2", { group: "id" })).rows).toEqual(["a 3 2"]);
  });

  test("on a fleet, is pinned if any row is, and must stand on one machine", async () => {
    const content = "id,size,grade,machine,pinned,app\na,1,,,,x\nb,2,3,m,yes,x\nc,4,2,m,,x\n";
    expect((await readPlacement(content, { group: "app" })).jobs).toEqual([
      { id: "x", size: "7", grade: 2, machine: "m", pinned: true, line: 2 },
    ]);
    await expect(readPlacement(`${content}d,1,,n,,x`, { group: "app" })).rejects.toThrow(
      /line 5: group "x" is on both/,
    );
  });

  test("needs its column", async () => {
    expect(await refusal(FILES, { group: "disk" })).toMatch(/no column "disk" for --group/);
  });
});

test.each([
  ["id,size,docker\na,1,no\nb,2,TRUE", /yes\/no column "docker" is not used.*--restrict docker/],
  ["id,size,host\na,1,web-1", /column "host" is ignored.*rebalance/],
  ['{"type":"start","version":1,"machines":["1","2"],"policy":"fit","migration":"1"}', /tierfit show/],
])("%j gets a notice", async (content, message) => {
  expect((await read(content)).notices).toEqual([expect.stringMatching(message)]);
});

test("a column that only sometimes says yes gets none", async () => {
  expect((await read("id,size,note\na,1,yes\nb,2,later")).notices).toEqual([]);
});

test("ids survive being written as CSV and read back", async () => {
  const ids = ["=A1", "'=A1", "''=A1", "'quoted", " padded ", "-1", 'a"b,c', "two\nlines", "\tx"];
  const jobs = ids.map((id) => ({ id, size: "1", grade: 2, machine: 1 }));
  expect((await read([...placementCsv(jobs)].join(""))).jobs.map(({ id }) => id)).toEqual(ids);
  const placed = ids.map((id) => ({ id, size: "1", machine: "@home", pinned: true }));
  expect((await readPlacement([...fleetCsv(placed, 3)].join(""))).jobs).toMatchObject(placed);
});
