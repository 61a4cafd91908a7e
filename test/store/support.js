import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { audit } from "../../src/index.js";
import { openFleet } from "../../src/store/index.js";
import { ROOT, scratch } from "../support/cli.js";

export const newFile = () => scratch()("fleet.jsonl");

/** A store that closes when the test ends. */
export async function open(where, options) {
  const store = await openFleet(where, options);
  onTestFinished(() => store.close());
  return store;
}

export async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const saved = (store) => store.read((fleet) => fleet.save());

export const arrivals = (count, prefix = "j") =>
  Array.from({ length: count }, (_, at) => ({ event: "add", id: `${prefix}${at}`, size: 1 + (at % 9) }));

/** The stored log passes audit, and ends with the jobs that the store has. Returns its lines. */
export async function expectAudited(store) {
  const log = await all(store.log());
  const [jobs, makespan] = await store.read((fleet) => [fleet.count, fleet.exact.makespan]);
  expect(audit(log)).toMatchObject({ ok: true, jobs, makespan });
  return log;
}

/** The fleet of test/fixtures/plan-log-v2.jsonl, which schema-v1.sql holds too. */
export async function expectFixture(store) {
  const log = readFileSync(join(ROOT, "test/fixtures/plan-log-v2.jsonl"), "utf8").trim().split("\n");
  expect(await expectAudited(store)).toEqual(log);
  expect(
    await store.read((fleet) => [...fleet.placements()].map(({ id, machine }) => [id, machine])),
  ).toEqual([
    ["__proto__", "fast-1"],
    ['line\nbreak "é"', "bulk-2"],
    ["train", "fast-1"],
    ["video", "bulk-3"],
  ]);
  expect(await store.read((fleet) => fleet.exact)).toMatchObject({
    loads: ["181/3", "45", "25"],
    credit: "120.5",
  });
  expect(await store.add({ id: "logs", size: 30 }, { key: "first" })).toMatchObject({
    machine: "bulk-1",
    number: 1,
  });
  expect(await store.drain("bulk-1", { key: "retire" })).toMatchObject({ number: 8 });
  expect(await store.add({ id: "later", size: 5, grade: "fast" })).toMatchObject({
    machine: "fast-1",
    number: 13,
  });
  expect((await expectAudited(store)).slice(0, -1)).toEqual(log);
}
