// A fleet in a file. test/slow/store.test.js runs the same suite, and more, against PostgreSQL too.
import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { freePort } from "../../scripts/postgres.js";
import { audit, createFleet } from "../../src/index.js";
import { copyFleet, openFleet, openStore, StoreError } from "../../src/store/index.js";
import { openLocked, unlock } from "../../src/store/lock.js";
import { ROOT, scratch } from "../support/cli.js";
import { librarySuite } from "./library-suite.js";
import { copies, MACHINES } from "./ruled.js";
import { rulesSuite } from "./rules-suite.js";
import { all, arrivals, expectAudited, expectFixture, newFile, open, saved } from "./support.js";

const FIXTURE = readFileSync(join(ROOT, "test/fixtures/plan-log-v2.jsonl"), "utf8");
const holding = (content) => scratch({ state: content })("state");

librarySuite(newFile);
rulesSuite(newFile);

test("the version 2 fixture opens whole, with its recorded decisions and keys, and goes on", async () => {
  await expectFixture(await open(holding(FIXTURE)));
});

test.each([
  ["plain", arrivals(2)],
  ["ruled", [...arrivals(1), { event: "addAll", jobs: copies("t", 2) }]],
])(
  "a %s file cut anywhere, even in a checkpoint, keeps every whole event, and a rerun completes it",
  async (_, given) => {
    const path = newFile();
    const events = given.map((event, at) => ({ ...event, key: `${at}` }));
    const store = await open(path, { machines: MACHINES });
    const records = await store.batch(events);
    await store.checkpoint();
    const [whole, state] = [readFileSync(path, "utf8"), await saved(store)];
    const ends = [...whole.matchAll(/\n/g)].map(({ index }) => index);
    for (const length of [0, ...ends.flatMap((end) => [end - 30, end - 1, end, end + 1, end + 5])]) {
      writeFileSync(path, whole.slice(0, length));
      const again = await open(path, { machines: MACHINES });
      expect(await again.read(({ number }) => number)).toBe(
        ends.slice(1, 3).filter((end) => end <= length).length,
      );
      expect(await again.batch(events)).toEqual(records);
      expect(await saved(again)).toBe(state);
      await again.checkpoint();
      expect(readFileSync(path, "utf8").trim()).toBe(whole.trim());
    }
  },
);

test("a reader leaves a torn end alone, and the next write drops it with a notice", async () => {
  const [path, notices] = [holding(`${FIXTURE}{"type":"jo`), []];
  const store = await open(path, { onNotice: (text) => notices.push(text) });
  expect([await all(store.log()), notices]).toEqual([FIXTURE.trim().split("\n"), []]);
  await store.add({ id: "later", size: 1 });
  expect(notices).toEqual([expect.stringContaining("cut short")]);
  await expectAudited(store);
});

test("opening reads nothing between the start record and the last checkpoint", async () => {
  const damaged = await open(holding(FIXTURE.replace(/.*"number":4\b.*/, "damage")));
  expect(await saved(damaged)).toBe(await saved(await open(holding(FIXTURE))));
  await expect(all(damaged.decisions(2))).rejects.toThrow(/"damage" is not JSON/);
});

describe("what is not a whole fleet is refused, and left as it is", () => {
  const lines = FIXTURE.trim().split("\n");
  const fleet = createFleet({ machines: 2 });
  fleet.add({ id: "a", size: 1 });
  test.each([
    [
      "a broken event",
      FIXTURE.replace(/"number":\d+(.*\n)$/, '"number":99$1'),
      `state line ${lines.length}: this is event 99`,
    ],
    ["a newer version", FIXTURE.replace('"version":2', '"version":3'), "Upgrade tierfit"],
    [
      "a pair",
      readFileSync(join(ROOT, "test/fixtures/plan-log-v1.jsonl"), "utf8"),
      "holds a two-machine schedule",
    ],
    ["a table", "id,size\na,1", "line 1"],
    ["a summary", `${fleet.save()}${JSON.stringify(fleet.summary())}\n`, "Remove that line"],
    ["an only checkpoint without its last job", fleet.save().slice(0, -9), "only checkpoint"],
    ["an only checkpoint cut in its first line", fleet.save().replace(/"credit".*/s, ""), "only checkpoint"],
  ])("%s", async (_, content, message) => {
    const path = holding(content);
    await expect(open(path).then((store) => store.add({ id: "z", size: 1 }))).rejects.toThrow(message);
    await expect(copyFleet(await open(holding(FIXTURE)), path)).rejects.toThrow(message);
    expect(readFileSync(path, "utf8")).toBe(content);
  });

  test("a fleet, to openStore", async () => {
    await expect(openStore(holding(FIXTURE))).rejects.toThrow(/holds a fleet/);
  });
});

test("a store that could not get the lock, or find its file, works again afterwards", async () => {
  const path = holding(FIXTURE);
  const store = await open(path, { wait: 0 });
  const descriptor = await openLocked(path, "write", 0, () => {});
  await expect(store.add({ id: "z", size: 1 })).rejects.toThrow(StoreError);
  unlock(descriptor, path);
  rmSync(path);
  await expect(store.add({ id: "z", size: 1 })).rejects.toThrow(/no such file/);
  await expect(store.machineOf("z")).rejects.toThrow(/no longer holds/);
  writeFileSync(path, FIXTURE);
  expect((await store.add({ id: "z", size: 1 })).reason).not.toBe("known");
});

test("a file that is written over under an open store is read again, or refused if it is another fleet", async () => {
  const [path, twin] = [newFile(), newFile()];
  const store = await open(path, { machines: 2 });
  await store.add({ id: "a", size: 1 });
  await (await open(twin, { machines: 2 })).add({ id: "b", size: 1 });
  writeFileSync(path, readFileSync(twin));
  await expect(store.remove("a")).rejects.toThrow(/no job "a"/);
  writeFileSync(path, FIXTURE);
  await expect(store.add({ id: "z", size: 1 })).rejects.toThrow(/not the fleet that was opened/);
  expect(readFileSync(path, "utf8")).toBe(FIXTURE);
});

test.each([rmSync, (path) => writeFileSync(path, "")])(
  "a schedule whose file is gone or cut stores no more",
  async (harm) => {
    const path = newFile();
    const store = await openStore(path);
    // What is added past the store is stored all the same, in its place.
    store.scheduler.add({ id: "a", size: 1 });
    store.add({ id: "b", size: 1 });
    expect(audit(readFileSync(path, "utf8"))).toMatchObject({ ok: true, jobs: 2 });
    harm(path);
    expect(() => store.add({ id: "c", size: 1 })).toThrow(StoreError);
  },
);

test("discarding keeps a link, and the file's owner and permissions", async () => {
  const [path, link] = [holding(FIXTURE), newFile()];
  chmodSync(path, 0o640);
  if (process.getuid() === 0) chownSync(path, 1234, 4321);
  const { uid, gid, mode } = statSync(path);
  symlinkSync(path, link);
  await (await open(link)).discard(5);
  expect([lstatSync(link).isSymbolicLink(), statSync(path)]).toMatchObject([true, { uid, gid, mode }]);
  expect(JSON.parse(readFileSync(path, "utf8").split("\n")[1]).number).toBe(5);
});

test.each([
  ["postgres://HERE/hunter2@HERE/db", /%2F/],
  ["postgres://HERE#hunter2@HERE/db", /%23/],
  ["postgress://me:hunter2@HERE/db", /begins with postgres:/],
  ["host=HERE password=hunter2", /begins with postgres:/],
])("%s is refused without repeating the password, or becoming a file", async (pattern, advice) => {
  // However it were misread, it would lead only to a port that is closed.
  const where = pattern.replaceAll("HERE", `127.0.0.1:${await freePort()}`);
  const { message } = await openFleet(where, { machines: 2 }).catch((error) => error);
  expect([message, message.includes("hunter"), existsSync(where)]).toEqual([
    expect.stringMatching(advice),
    false,
    false,
  ]);
});
