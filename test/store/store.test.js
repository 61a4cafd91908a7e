import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit, createScheduler, InputError } from "../../src/index.js";
import { openStore } from "../../src/store/index.js";
import { ROOT, scratch } from "../support/cli.js";
import { seeded } from "../support/random.js";

const read = (path) => readFileSync(path, "utf8");

async function saved(jobs, options = {}) {
  const path = scratch()("state.jsonl");
  const store = await openStore(path, options);
  for (const job of jobs) store.stage(job);
  store.close();
  return path;
}

const JOBS = [
  { id: "a", size: 2 },
  { id: "é😀", size: 8 },
  { id: "c", size: "1/3", grade: 1 },
];

test("a schedule reopened before every job decides as an uninterrupted one", async () => {
  const random = seeded(1);
  const path = scratch()("state.jsonl");
  const whole = createScheduler({ migration: "3/4" });
  for (let at = 0; at < 60; at++) {
    const job = { id: `j${at}`, size: (random() * 100).toFixed(at % 3), grade: random() < 0.2 ? 1 : 2 };
    const store = await openStore(path, at === 0 ? { migration: 0.75 } : {});
    expect(store.add(job)).toEqual(whole.add(job));
    expect(read(path)).toBe(whole.save());
    store.close();
  }
  expect(whole.moved).toBeGreaterThan(0);
});

test("a job given again says where it is now, and a changed one is refused", async () => {
  const path = await saved(JOBS, { capacity: 10 });
  const before = read(path);
  const store = await openStore(path);
  expect(store.add({ id: "c", size: "2/6", grade: 1 })).toEqual({ machine: 1, moves: [], reason: "known" });
  expect(() => store.add({ id: "a", size: 3 })).toThrow(/size 2, not 3/);
  expect(() => store.add({ id: "a", size: 2, grade: 1 })).toThrow(/grade 2, not 1/);
  store.close();
  expect(read(path)).toBe(before);
  expect(() => store.add({ id: "d", size: 1 })).toThrow(/closed/);
});

test.each([
  [{ capacity: 11 }, /capacity "10", but this run has capacity "11"/],
  [{ total: 20 }, /no total/],
  [{ migration: 2 }, /migration/],
  [{ policy: "paper" }, /policy "fit"/],
  [{ policy: () => ({ machine: 1 }) }, /policy "fit"/],
  [{ machines: ["x", "y"] }, /machines/],
  [{ unit: "bytes" }, /no unit/],
])("the options %o contradict the stored ones", async (options, message) => {
  const path = await saved(JOBS, { capacity: 10 });
  await expect(openStore(path, options)).rejects.toThrow(message);
  (await openStore(path, { capacity: "1e1", migration: "2/2", policy: "fit", wait: 0 })).close();
});

test("a user's policy must be given again", async () => {
  const policy = { name: "first", decide: () => ({ machine: 1 }) };
  const path = await saved(JOBS, { policy });
  await expect(openStore(path)).rejects.toThrow(/custom:first/);
  const store = await openStore(path, { policy });
  expect(store.add({ id: "d", size: 1 }).machine).toBe(1);
  store.close();
});

test("bad options leave no file behind", async () => {
  const path = scratch()("state.jsonl");
  await expect(openStore(path, { policy: "paper" })).rejects.toThrow(InputError);
  expect(existsSync(path)).toBe(false);
});

test("a file cut at any byte keeps every whole record, and the rerun completes it", async () => {
  const path = await saved(JOBS, { capacity: 10 });
  const whole = readFileSync(path);
  for (let length = 0; length <= whole.length; length++) {
    writeFileSync(path, whole.subarray(0, length));
    const notices = [];
    const store = await openStore(path, { capacity: 10, onNotice: (notice) => notices.push(notice) });
    const records = whole.toString("latin1", 0, length + 1).split("\n").length - 1;
    const isClean = length === 0 || whole[length - 1] === 10 || whole[length] === 10;
    expect([store.scheduler.count, notices.length]).toEqual([Math.max(0, records - 1), isClean ? 0 : 1]);
    for (const job of JOBS) store.stage(job);
    store.close();
    expect(readFileSync(path).equals(whole)).toBe(true);
  }
});

describe("damage is refused, and the file is left as it is", () => {
  const bytes = (text) => Buffer.from(text, "latin1");
  test.each([
    ["a broken line", (log) => log.replace('"size":"2"', '"size":2"'), /line 2/],
    ["a broken line before a torn one", (log) => `${log.replace('"size":"2"', "")}{"type":"jo`, /line 2/],
    ["a broken last line with its line end", (log) => `${log}{"type":"jo\n`, /line 5/],
    ["bytes that are not UTF-8", (log) => log.replace('"id":"a"', '"id":"\xff"'), /line 2.*UTF-8/],
    [
      "a restricted job on machine 2",
      (log) => log.replace('"grade":1,"machine":1', '"grade":1,"machine":2'),
      /line 4/,
    ],
    ["a newer version", (log) => log.replace('"version":1', '"version":2'), /version 2/],
    ["an unknown record", (log) => `${log}{"type":"remove","id":"a"}\n`, /line 5/],
    [
      "a summary",
      (log) => `${log}{"type":"summary","jobs":3,"loads":["1","1"],"makespan":"1","moved":"0"}\n`,
      /summary/,
    ],
    ["some other file of one line", () => "my notes", /line 1/],
  ])("%s", async (_, damage, message) => {
    const path = await saved(JOBS, { capacity: 10 });
    const damaged = bytes(damage(readFileSync(path, "latin1")));
    writeFileSync(path, damaged);
    await expect(openStore(path)).rejects.toThrow(message);
    expect(readFileSync(path).equals(damaged)).toBe(true);
  });
});

test("zeros left by a power cut count as a torn line", async () => {
  const path = await saved(JOBS);
  const before = read(path);
  appendFileSync(path, Buffer.alloc(4096));
  (await openStore(path)).close();
  expect(read(path)).toBe(before);
});

test("a second opener is refused, or waits and then sees the first one's jobs", async () => {
  const path = scratch()("state.jsonl");
  const first = await openStore(path);
  await expect(openStore(path, { wait: 0 })).rejects.toThrow(/in use/);
  const waiting = openStore(path);
  first.add(JOBS[0]);
  first.close();
  const second = await waiting;
  expect(second.scheduler.machineOf("a")).toBe(2);
  second.close();
});

test("a line with a very long list of moves is read back", async () => {
  const grains = Array.from({ length: 30_000 }, (_, at) => ({ id: `grain-${at}`, size: 1 }));
  const path = await saved([...grains, { id: "rock", size: 50_000 }], { capacity: 50_000 });
  const store = await openStore(path);
  expect([store.scheduler.loads, store.scheduler.moved]).toEqual([[30_000, 50_000], 30_000]);
  store.close();
});

test("the version 1 fixture opens whole, with its recorded decisions, and goes on", async () => {
  const path = scratch()("state.jsonl");
  copyFileSync(join(ROOT, "test/fixtures/plan-log-v1.jsonl"), path);
  const before = read(path);
  const store = await openStore(path);
  expect(store.scheduler.start).toMatchObject({ capacity: "100", migration: "2/3", unit: "seconds" });
  expect([...store.scheduler.placements()].map(({ id, machine }) => [id, machine])).toEqual([
    ["logs", 1],
    ["__proto__", 1],
    ["video", 2],
    ['line\nbreak "é"', 2],
    ["empty", 2],
    ["archive", 1],
  ]);
  expect(store.scheduler.exact).toMatchObject({ loads: ["160.5", "301/3"], moved: "30" });
  expect(store.scheduler.disproof).toMatchObject({ kind: "job", id: "archive" });
  store.add({ id: "later", size: 5 });
  store.close();
  expect(read(path).startsWith(before)).toBe(true);
  expect(audit(read(path))).toMatchObject({ ok: true, jobs: 7 });
});
