// What openFleet does in either kind of store. `fresh` names a place that holds no fleet yet.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createFleet, InputError, NoRoomError } from "../../src/index.js";
import { copyFleet, openFleet } from "../../src/store/index.js";
import { ROOT, scratch } from "../support/cli.js";
import { seeded } from "../support/random.js";
import { all, arrivals, expectAudited, newFile, open, saved } from "./support.js";

const MACHINES = [
  { name: "gpu", tier: 1, weight: 2 },
  { name: "a", tier: 2 },
  { name: "b", tier: 2 },
];

export function librarySuite(fresh) {
  describe("events", () => {
    test("stores that take turns, and are reopened, decide as one fleet in memory", async () => {
      const [where, random] = [fresh(), seeded(7)];
      const twin = createFleet({ machines: MACHINES });
      const stores = [await open(where, { machines: MACHINES }), await open(where)];
      const records = [];
      for (let at = 0; at < 120; at++) {
        const ids = [...twin.placements()].map(({ id }) => id);
        const [id, size] = [ids[Math.floor(random() * ids.length)], (random() * 50).toFixed(at % 3)];
        const [call, args, event] =
          (at === 40 && ["addMachine", [{ name: "c", tier: 2 }], { name: "c", tier: 2 }]) ||
          (at === 60 && ["drain", ["a"], { name: "a" }]) ||
          (at === 70 && ["pin", [id], { id }]) ||
          (at === 71 && ["unpin", [records[70].id], { id: records[70].id }]) ||
          (at === 80 && ["adopt", [{ id: "x", size, machine: "b" }], { id: "x", size, machine: "b" }]) ||
          (at === 81 && ["rebalance", [{ budget: "20%" }], { budget: "20%" }]) ||
          (at % 7 === 5 && ["remove", [id], { id }]) ||
          (at % 7 === 6 && ["resize", [id, size], { id, size }]) ||
          ((job) => ["add", [job], job])({ id: `j${at}`, size, grade: at % 5 === 0 ? 1 : 2 });
        if (at % 25 === 0) await stores[1].checkpoint();
        if (at % 10 === 0) stores[0] = await open(where);
        records.push(await stores[random() < 0.5 ? 0 : 1][call](...args));
        expect(records[at]).toEqual(twin.apply({ event: call, ...event }));
      }
      expect(twin.moveCount).toBeGreaterThan(0);
      expect(await saved(stores[0])).toBe(twin.save());
      expect(await all(stores[1].decisions())).toEqual(records);
      for (const after of [1, 25, 26, 100, 119, 120]) {
        expect(await all(stores[0].decisions(after))).toEqual(records.slice(after));
      }
      await expect(all(stores[0].decisions(121))).rejects.toThrow(/the latest, which is 120/);
      await expectAudited(stores[0]);
    });

    test("calls made together keep their order, and each stands or is refused alone", async () => {
      const store = await open(fresh(), { machines: [{ name: "a", capacity: 10 }] });
      const outcomes = await Promise.allSettled([
        store.add({ id: "x", size: 6 }),
        store.add({ id: "y", size: 6 }),
        store.remove("typo"),
        store.drain("typo"),
        store.machineOf("x"),
        store.remove("x", { key: "k" }),
        store.add({ id: "y", size: 6 }),
        store.apply(null),
        store.close(),
        store.remove("y"),
      ]);
      expect(outcomes.map(({ value, reason }) => reason?.constructor ?? value?.number ?? value)).toEqual([
        ...[1, NoRoomError, InputError, InputError, "a", 2, 3, InputError, undefined, InputError],
      ]);
    });

    test("a batch is stored whole, or not at all", async () => {
      const where = fresh();
      const store = await open(where, { machines: 2 });
      const events = [{ event: "add", id: "x", size: 1, key: "k" }, ...arrivals(3)];
      await expect(store.batch([...events, { event: "drain", name: "3" }])).rejects.toThrow(/no machine "3"/);
      expect([await store.machineOf("x"), await (await open(where)).machineOf("x")]).toEqual([
        undefined,
        undefined,
      ]);
      expect((await store.batch(events)).map(({ number }) => number)).toEqual([1, 2, 3, 4]);
      await expectAudited(store);
    });

    test("an add that is repeated says where the job is now, and a changed one is refused", async () => {
      const store = await open(fresh(), { machines: MACHINES });
      await store.add({ id: "x", size: "1/2" });
      await store.adopt({ id: "x", machine: "b" });
      const known = { type: "job", id: "x", size: "0.5", grade: 2, machine: "b", moves: [], reason: "known" };
      expect(await store.add({ id: "x", size: 0.5 })).toEqual(known);
      await expect(store.add({ id: "x", size: 2 })).rejects.toThrow(/size 0.5, not 2.*resize/);
      await expect(store.add({ id: "x", size: 0.5, grade: 1 })).rejects.toThrow(/grade 2, not 1/);
      expect(await store.read((fleet) => fleet.number)).toBe(2);
    });

    test("nothing done inside read changes the fleet", async () => {
      const where = fresh();
      const store = await open(where, { machines: 2 });
      await store.batch(arrivals(2).map((event) => ({ ...event, event: "adopt", machine: "1" })));
      const before = await saved(store);
      await expect(store.read((fleet) => fleet.rebalance())).rejects.toThrow(/store\.previewRebalance/);
      const kept = await store.read((fleet) => fleet);
      expect(() => kept.add({ id: "x", size: 1 })).toThrow(/store\.add/);
      kept.start.machines.pop();
      expect(await saved(store)).toBe(before);
      // Even a change that gets past that is never built on.
      kept.state.number++;
      expect(await store.remove("j0")).toMatchObject({ number: 3 });
      await expectAudited(await open(where));
    });

    test("any id, name or key comes back intact", async () => {
      const texts = [
        "\0",
        "\ud800",
        "a\nb\r",
        "'; drop table tierfit_log; --",
        "\\x00 $1 {,}",
        "é😀\u2028",
        "__proto__",
      ];
      texts.push('\n{"type":"checkpoint"', "x".repeat(1000));
      const where = fresh();
      const store = await open(where, { machines: texts.map((name) => ({ name })) });
      const records = await store.batch(texts.map((id) => ({ event: "add", id, size: 1, key: id })));
      await store.checkpoint();
      const other = await open(where);
      expect(await other.read((fleet) => [...fleet.placements()].map(({ id }) => id))).toEqual(texts);
      expect(await Promise.all(texts.map((id) => other.add({ id, size: 1 }, { key: id })))).toEqual(records);
    });
  });

  describe("keys", () => {
    test("a retry gets the original decision from any store, and another event with that key is refused", async () => {
      const where = fresh();
      const [first, second] = [await open(where, { machines: 3 }), await open(where)];
      await second.batch(arrivals(6).map((event) => ({ ...event, key: event.id })));
      const drained = await first.drain("2", { key: "d" });
      const [removed, twice] = await Promise.all([1, 2].map(() => first.remove("j0", { key: "r" })));
      expect([drained.moves.length > 0, twice]).toEqual([true, removed]);
      for (const store of [first, second, await open(where)]) {
        expect(await store.drain("2", { key: "d" })).toEqual(drained);
        expect(await store.add({ id: "j0", size: 1 }, { key: "j0" })).toMatchObject({ number: 1 });
        expect(await store.machineOf("j0")).toBeUndefined();
        await expect(store.drain("2")).rejects.toThrow(/no machine "2"/);
        await expect(store.drain("3", { key: "d" })).rejects.toThrow(/number 7, the drain of "2"/);
        await expect(store.add({ id: "j0", size: 2 }, { key: "j0" })).rejects.toThrow(/different event/);
        await expect(store.pin("j1", { key: 5 })).rejects.toThrow(/key is 5/);
      }
    });
  });

  describe("opening", () => {
    test("machines count only the first time, and other options must match", async () => {
      const where = fresh();
      await expect(openFleet(where)).rejects.toThrow(/does not exist/);
      await expect(openFleet(where, { machines: 0 })).rejects.toThrow(InputError);
      const notices = [];
      const options = { machines: MACHINES, tolerance: "150%", onNotice: (text) => notices.push(text) };
      await open(where, options);
      const store = await open(where, { ...options, machines: MACHINES.toReversed(), migration: "2/2" });
      expect(notices).toEqual([]);
      await store.drain("a");
      const again = await open(where, options);
      expect(await again.read((fleet) => fleet.machines.map(({ name }) => name))).toEqual(["gpu", "b"]);
      expect(notices).toEqual([expect.stringContaining("keeps the machines that it has")]);
      for (const clash of [
        { migration: 2 },
        { tolerance: 0 },
        { maxMoves: 1 },
        { unit: "bytes" },
        { tiers: 3 },
      ]) {
        await expect(openFleet(where, clash)).rejects.toThrow(/keeps its options/);
      }
      await expect(openFleet(where, { machine: 2 })).rejects.toThrow(/no option "machine"/);
    });

    test("a dry run carries on from what is stored, and changes nothing", async () => {
      const where = fresh();
      const unborn = await open(where, { machines: 2, dryRun: true });
      await unborn.add({ id: "x", size: 1 });
      expect(await expectAudited(unborn)).toHaveLength(2);
      await expect(openFleet(where)).rejects.toThrow(/does not exist/);

      const store = await open(where, { machines: 2 });
      const first = await store.add({ id: "x", size: 1 }, { key: "k" });
      const dry = await open(where, { dryRun: true });
      const second = await store.add({ id: "y", size: 2 });
      expect(await dry.add({ id: "x", size: 1 }, { key: "k" })).toEqual(first);
      expect(await dry.add({ id: "z", size: 2 })).toEqual({ ...second, id: "z" });
      await expect(dry.batch([{ event: "remove", id: "z" }, {}])).rejects.toThrow(InputError);
      expect(await expectAudited(dry)).toHaveLength(3);
      expect(await all(store.decisions())).toEqual([first, second]);
    });
  });

  describe("history", () => {
    test("checkpoints come unasked, and are as seldom whoever writes", async () => {
      const where = fresh();
      const stores = [await open(where, { machines: 3, migration: 0 }), await open(where)];
      for (let at = 0; at < 7; at++) await stores[at % 2].batch(arrivals(400, `${at}-`));
      const checkpoints = (await expectAudited(stores[1])).filter((line) => line.includes("checkpoint"));
      expect(checkpoints.map((line) => JSON.parse(line).number)).toEqual([1200, 2400]);
      expect(await saved(await open(where))).toBe(await saved(stores[0]));
      expect((await all(stores[0].decisions(1199))).map(({ number }) => number)).toEqual(
        Array.from({ length: 1601 }, (_, at) => 1200 + at),
      );
    });

    test.each([3, 5, 8, 10])(
      "discarding through %i keeps the fleet, later decisions and keys",
      async (through) => {
        const where = fresh();
        const [store, behind] = [await open(where, { machines: 3 }), await open(where)];
        const events = arrivals(10).map((event) => ({ ...event, key: event.id }));
        const records = await store.batch(events.slice(0, 5));
        await store.checkpoint();
        records.push(...(await store.batch(events.slice(5))));
        const [before, current] = [await saved(store), await open(where)];

        for (const number of [2, through, 1, 0]) await store.discard(number);
        await expect(store.discard(11)).rejects.toThrow(/no decision 11/);
        for (const each of [store, behind, current, await open(where)]) {
          expect(await saved(each)).toBe(before);
          expect(await each.batch(events)).toEqual(records);
          expect(await all(each.decisions(through))).toEqual(records.slice(through));
          await expect(all(each.decisions(through - 1))).rejects.toThrow(
            `up to number ${through} were discarded`,
          );
        }
        expect(await behind.remove("j0")).toMatchObject({ number: 11 });
        expect(JSON.parse((await expectAudited(current))[1])).toMatchObject({
          type: "checkpoint",
          number: through,
        });
      },
    );

    test("a copy to a file and back is whole, and replaces nothing", async () => {
      const store = await open(fresh(), { machines: MACHINES, unit: "bytes" });
      const first = await store.add({ id: "é", size: 3 }, { key: "k" });
      await store.batch(arrivals(1100));
      await store.discard(2);
      await store.remove("é");
      const [file, back] = [newFile(), fresh()];
      await copyFleet(store, file);
      await copyFleet(await open(file), back);
      const copy = await open(back);
      expect(await expectAudited(copy)).toEqual(await all(store.log()));
      expect(await copy.add({ id: "é", size: 3 }, { key: "k" })).toEqual(first);
      await expect(copyFleet(copy, back)).rejects.toThrow(/exists already/);
    });

    test("a copy that fails leaves no fleet behind", async () => {
      const log = readFileSync(join(ROOT, "test/fixtures/plan-log-v2.jsonl"), "utf8");
      const source = await open(scratch({ gap: log.replace(/.*"number":4\b.*\n/, "") })("gap"));
      const where = fresh();
      await expect(copyFleet(source, where)).rejects.toThrow(/out of order/);
      await expect(openFleet(where)).rejects.toThrow(/does not exist/);
    });
  });
}
