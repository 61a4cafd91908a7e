// Either kind of store under many writers, crashes and long histories.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { restoreFleet } from "../../src/index.js";
import { ROOT } from "../support/cli.js";
import { lopsided, MACHINES } from "./ruled.js";
import { all, arrivals, expectAudited, open, saved } from "./support.js";

/** Starts writer.js. `acknowledged()` is the decisions that it has printed so far. */
export function startWriter(...args) {
  const command = [join(ROOT, "test/store/writer.js"), ...args.map(String)];
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  let [output, printed] = ["", 0];
  child.stdout.on("data", (text) => {
    output += text;
    printed += String(text).split("\n").length - 1;
  });
  const acknowledged = () =>
    output
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return {
    child,
    acknowledged,
    reaches: (count) => vi.waitUntil(() => printed >= count, { timeout: 240_000, interval: 5 }),
    exit: once(child, "close").then(([status, signal]) => signal ?? status),
  };
}

/** Every decision that a writer was given is stored under its number, and the log passes audit. */
export async function expectKept(where, writers) {
  const store = await open(where);
  const stored = await all(store.decisions());
  const given = writers.flatMap(({ acknowledged }) => acknowledged());
  expect(given.map(({ number }) => stored[number - 1])).toEqual(given);
  expect(new Set(stored.map(({ key, number }) => key ?? number)).size).toBe(stored.length);
  await expectAudited(store);
  return stored;
}

export function loadSuite(fresh) {
  test("eight processes make one fleet at once, and take turns at it", async () => {
    const where = fresh();
    const writers = [..."abcdefgh"].map((name) => startWriter(where, name, 140));
    expect(await Promise.all(writers.map(({ exit }) => exit))).toEqual(Array(8).fill(0));
    const stored = await expectKept(where, writers);
    expect(stored).toHaveLength(1120);
    expect(stored.filter(({ key }, at) => key[0] !== stored[at - 1]?.key[0]).length).toBeGreaterThan(8);
  });

  test.each(["victim", "Victim"])(
    "after kill -9 of %s, nothing acknowledged is lost, and a retry from the top does each event once",
    async (name) => {
      const where = fresh();
      const writers = [startWriter(where, "steady", 600)];
      for (const count of [20, 150, 300]) {
        const victim = startWriter(where, name, Infinity);
        await victim.reaches(count);
        victim.child.kill("SIGKILL");
        expect(await victim.exit).toBe("SIGKILL");
        writers.push(victim);
      }
      const events = Math.max(...writers.slice(1).map(({ acknowledged }) => acknowledged().length)) + 10;
      writers.push(startWriter(where, name, events));
      expect([await writers[0].exit, await writers[4].exit]).toEqual([0, 0]);
      expect(await expectKept(where, writers)).toHaveLength(600 + events);
    },
  );

  test.each(["plain", "Ruled"])(
    "a %s writer killed in the middle of a checkpoint loses nothing, and holds nobody up",
    async (name) => {
      const where = fresh();
      const store = await open(where, { machines: MACHINES, migration: 0 });
      await store.batch(
        arrivals(30_000).map((job, at) => ({ ...job, event: "adopt", machine: `${1 + (at % 5)}` })),
      );
      const writer = startWriter(where, name, 1, 29_000);
      expect(await writer.exit).toBe("SIGKILL");
      expect(await expectKept(where, [writer])).toHaveLength(30_001);
      expect(await store.remove("j0")).toMatchObject({ number: 30_002 });
      expect((await expectAudited(store)).filter((line) => line.includes("checkpoint"))).toHaveLength(1);
    },
  );

  test("writers carry on while history is discarded under them", async () => {
    const where = fresh();
    const store = await open(where, { machines: MACHINES, wait: Infinity });
    const writers = [..."abC"].map((name) => startWriter(where, name, 300));
    for (let count = 10; count < 300; count += 40) {
      await writers[0].reaches(count);
      await store.discard(await store.read(({ number }) => number - (count % 3)));
    }
    expect(await Promise.all(writers.map(({ exit }) => exit))).toEqual([0, 0, 0]);
    const numbers = writers.flatMap(({ acknowledged }) => acknowledged().map(({ number }) => number));
    expect([new Set(numbers).size, await store.read(({ number, count }) => [number, count])]).toEqual([
      900,
      [900, 300],
    ]);
    await expectAudited(store);
  });

  test("a rebalance ends while others keep writing, and the command's answer is what it stored", async () => {
    const where = fresh();
    const store = await open(where, { machines: MACHINES, migration: 0, wait: Infinity });
    await store.batch(lopsided(260));
    const writers = [..."aB"].map((name) => startWriter(where, name, "steadily"));
    await Promise.all(writers.map(({ reaches }) => reaches(5)));
    const { moves } = await store.rebalance({ tolerance: "90%", level: [] });
    const flags = "--drain 5 --tolerance 500% --at-once 2 --wait 200 --format json".split(" ");
    const run = await promisify(execFile)(
      process.execPath,
      [join(ROOT, "dist/cli/main.js"), "rebalance", "--state", where, ...flags],
      { maxBuffer: Infinity },
    ).catch((failed) => failed);
    for (const { child } of writers) child.kill("SIGKILL");
    await Promise.all(writers.map(({ exit }) => exit));

    const stored = await expectKept(where, writers);
    const answer = JSON.parse(run.stdout);
    const [rebalanced, drained] = stored.slice(stored.findIndex(({ draining }) => draining));
    expect([moves.length > 0, drained.type]).toEqual([true, "drain"]);
    const brief = (list) => list.map(({ id, from, to }) => [id, from, to]);
    expect(brief(answer.moves)).toEqual(brief([...rebalanced.moves, ...drained.moves]));
    const log = await all(store.log());
    const then = restoreFleet(log.slice(0, log.indexOf(JSON.stringify(drained)) + 1));
    expect(answer.machines.flatMap(({ name, after }) => (name === "5" ? [] : after.load))).toEqual(
      then.exact.loads,
    );
  });

  test("a key lasts for exactly 100,000 events, and a store that slept through them catches up", async () => {
    const where = fresh();
    const [store, asleep] = [await open(where, { machines: 1 }), await open(where)];
    const first = await asleep.add({ id: "x", size: 1 }, { key: "k" });
    const id = "y".repeat(150);
    await store.add({ id, size: 1 });
    await store.batch(Array(99_998).fill({ event: "pin", id }));
    await store.discard(5);
    const stores = [store, asleep, await open(where)];
    for (const each of stores) expect(await each.add({ id: "x", size: 1 }, { key: "k" })).toEqual(first);
    await store.unpin(id);
    for (const each of stores)
      expect((await each.add({ id: "x", size: 1 }, { key: "k" })).reason).toBe("known");
    expect(await saved(asleep)).toBe(await saved(store));
  });

  test("a reader whose history is discarded under it gets all of it or an error, never a gap", async () => {
    const store = await open(fresh(), { machines: 2, migration: 0 });
    await store.batch(arrivals(3000));
    const whole = await all(store.log());
    const reader = store.log();
    const read = [(await reader.next()).value, (await reader.next()).value];
    await store.discard(2500);
    const outcome = await all(reader).then((rest) => [...read, ...rest], String);
    expect([whole, "StoreError: history was discarded while it was being read. Try again."]).toContainEqual(
      outcome,
    );
  });
}
