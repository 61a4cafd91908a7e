// Rules, listings and rebalances in either kind of store. `fresh` names a place that holds no fleet yet.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createFleet, InputError, restoreFleet } from "../../src/index.js";
import { Keeper } from "../../src/store/fleet/keeper.js";
import { journalAt } from "../../src/store/fleet/location.js";
import { plansFor, searchAside } from "../../src/store/fleet/plans.js";
import { copyFleet, openFleet } from "../../src/store/index.js";
import { ROOT, scratch } from "../support/cli.js";
import { copies, lopsided, MACHINES } from "./ruled.js";
import { all, arrivals, expectAudited, open, saved } from "./support.js";

const EVENTS = [
  ...arrivals(2),
  { event: "addAll", jobs: copies("t", 5) },
  { event: "add", id: "u", size: 3, apart: "t", spread: "s" },
  { event: "updateJob", id: "t", uses: { cpu: "1/2", gpu: 1 } },
  { event: "updateMachine", name: "2", labels: ["ssd"], has: { cpu: 7 } },
  { event: "adopt", id: "t-standby", machine: "1", needs: ["ssd"] },
  { event: "addMachine", name: "6", zone: "c", has: { cpu: 9 } },
  { event: "rebalance", level: ["cpu", "count"], atOnce: 1 },
  { event: "drain", name: "1" },
].map((event, at) => ({ ...event, key: `k${at}` }));

export function rulesSuite(fresh) {
  describe("rules", () => {
    test("they last through reopening, checkpoints, a discard and a copy, as do their events' keys", async () => {
      const [where, copy, twin] = [fresh(), fresh(), createFleet({ machines: MACHINES })];
      const steady = await open(where, { machines: MACHINES });
      const records = [];
      for (const [at, event] of EVENTS.entries()) {
        const store = at % 2 === 0 ? await open(where) : steady;
        records.push(await store.apply(event));
        expect(records[at]).toEqual(twin.apply(event));
        if (at % 3 === 1) await store.checkpoint();
      }
      expect(await all(steady.decisions())).toEqual(records);
      await expectAudited(steady);
      await steady.discard(6);
      await copyFleet(steady, copy);
      for (const store of [steady, await open(where), await open(copy)]) {
        expect([await store.batch(EVENTS), await saved(store)]).toEqual([records, twin.save()]);
        await expectAudited(store);
      }
    });

    test("the fixture opens whole, and its rules still bind", async () => {
      const [text, where] = [
        readFileSync(join(ROOT, "test/fixtures/state-with-rules.jsonl"), "utf8"),
        fresh(),
      ];
      await copyFleet(await open(scratch({ text })("text")), where);
      const store = await open(where);
      expect(await expectAudited(store)).toEqual(text.trim().split("\n"));
      expect(await store.placementOf("t")).toMatchObject({
        apart: "t",
        needs: ["ssd"],
        uses: { cpu: "0.5", gpu: "1" },
      });
      expect((await store.batch(EVENTS)).map(({ number }) => number)).toEqual(EVENTS.map((_, at) => at + 1));
      await expect(store.add({ id: "x", size: 1, needs: ["ssd"], uses: { cpu: 5001 } })).rejects.toThrow(
        /no room/,
      );
    });

    test("a key or an id that comes again with other rules is refused", async () => {
      const store = await open(fresh(), { machines: MACHINES });
      await store.batch(EVENTS);
      for (const [at, change] of [
        [2, { jobs: copies("other", 5) }],
        [2, { jobs: copies("t", 5).slice(1) }],
        [3, { apart: "other" }],
        [4, { uses: { cpu: 3 } }],
        [5, { has: { cpu: 8 } }],
        [5, { labels: [] }],
      ]) {
        await expect(store.apply({ ...EVENTS[at], ...change })).rejects.toThrow(/different event/);
      }
      const { jobs } = await store.addAll(copies("v", 2).values());
      expect(await store.addAll(copies("v", 2))).toEqual({
        type: "addAll",
        jobs,
        moves: [],
        reason: "known",
      });
      await expect(store.add({ id: "v", size: 2, apart: "w" })).rejects.toThrow(/another apart/);
    });

    test("a slip is told once however often the fleet is loaded, and so are zones that the stored machines lack", async () => {
      const [where, told] = [fresh(), []];
      await expect(openFleet(where, { machines: [{ name: "a", capcity: 1 }], strict: true })).rejects.toThrow(
        InputError,
      );
      await open(where, { machines: 5 });
      const store = await open(where, { machines: MACHINES, onWarning: (text) => told.push(text) });
      for (const id of "ab") {
        await store.add({ id, size: 1, replica: "x" });
        await expect(store.batch([...arrivals(1), {}])).rejects.toThrow(InputError);
      }
      await store.apply({ event: "rebalance", budgte: 1 });
      await store.add({ id: "c", size: 1, apart: "x" });
      expect(told).toEqual(
        [/"replica"/, /"budgte"/, /no "zone".*updateMachine/].map((text) => expect.stringMatching(text)),
      );
    });
  });

  describe("a listing", () => {
    test("is matched without a move, and keeps what it leaves out", async () => {
      const store = await open(fresh(), { machines: MACHINES });
      await store.batch(lopsided(2));
      const listing = [
        { id: "t0", size: 7, uses: { gpu: 1 } },
        { id: "t0-standby", size: 1, machine: "1" },
        { id: "t1", size: 2, needs: [] },
        { id: "seen", size: 1, machine: "2" },
        { id: "new", size: 1 },
      ];
      await expect(store.match(listing.slice(2))).rejects.toThrow(/lacks 3 of .*allowRemovals/);
      await expect(store.match([...listing, { id: "x", size: 1, machine: "9" }])).rejects.toThrow(
        /job "x".*"9"/,
      );
      expect(await store.match(listing)).toEqual({
        added: ["seen"],
        removed: ["t1-standby"],
        resized: ["t0"],
        relocated: ["t0-standby"],
        changed: ["t0", "t1"],
        unplaced: ["new"],
        overtaken: [],
      });
      expect(await store.placementOf("t0")).toMatchObject({
        size: "7",
        apart: "t0",
        uses: { cpu: "1", gpu: "1" },
      });
      expect(await store.read(({ moveCount, violations }) => [moveCount, violations.length])).toEqual([0, 2]);
      expect(Object.values(await store.match(listing)).flat()).toEqual(["new"]);
      await expectAudited(store);
    });
  });

  describe("a rebalance", () => {
    test("can be previewed, keeps its place among the calls, and is not repeated under its key", async () => {
      const store = await open(fresh(), { machines: MACHINES });
      // Enough jobs for the search to have its own thread.
      await store.batch(
        arrivals(520).map((job, at) => ({
          ...job,
          event: "adopt",
          size: 1,
          machine: `${at < 10 ? 1 : 1 + (at % 5)}`,
        })),
      );
      const limits = { tolerance: 0 };
      const preview = await store.previewRebalance(limits);
      const [record, next] = await Promise.all([store.rebalance(limits, { key: "k" }), store.pin("j0")]);
      expect([record.number, next.number, record.moves.length]).toEqual([521, 522, 8]);
      expect(preview.moves).toMatchObject(record.moves);
      expect(await store.rebalance(limits, { key: "k" })).toEqual(record);
      await expect(store.rebalance({ dryRun: true })).rejects.toThrow(/previewRebalance/);
      await expect(store.rebalance({ budget: "lots" })).rejects.toThrow(InputError);
    });

    test("of many moves leaves the fleet deciding as one that was loaded afresh", async () => {
      const store = await open(fresh(), { machines: 3, tolerance: 0 });
      await store.batch(arrivals(400).map((job) => ({ ...job, event: "adopt", machine: "1" })));
      await store.remove("j0");
      expect((await store.rebalance({ tolerance: "5%" })).moves.length).toBeGreaterThan(102);
      const twin = restoreFleet(await saved(store));
      const events = arrivals(12)
        .slice(1)
        .map(({ id }) => ({ event: "resize", id, size: 90 }));
      const records = await store.batch(events);
      expect([records, records.some(({ moves }) => moves.length > 0)]).toEqual([
        events.map((event) => twin.apply(event)),
        true,
      ]);
    });

    test("holds no lock while it searches, and stores only what is still sound", async () => {
      const where = fresh();
      const other = await open(where, { machines: MACHINES, migration: 0, wait: 0 });
      await other.batch(lopsided(12));
      const keeper = new Keeper(await journalAt(where, {}));
      const [plan] = await plansFor(keeper, [{ event: "rebalance" }], async (snapshot) => {
        const found = await searchAside(snapshot);
        const [gone, pinned, blocked] = found.moves;
        await other.remove(gone.id);
        await other.pin(pinned.id);
        await other.adopt({
          id: "x",
          size: 0,
          machine: blocked.to,
          apart: blocked.id.replace("-standby", ""),
        });
        return found;
      });
      const { moves } = await keeper.turn({ hasKeys: false }, (turn) =>
        turn.apply({ event: "rebalance" }, plan),
      );
      await keeper.close();
      const isKept = plan.moves.map(({ id }) => moves.some((move) => move.id === id));
      expect([isKept.slice(0, 3), moves.length > 0]).toEqual([[false, false, false], true]);
      await expectAudited(other);
    });
  });
}
