import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit, createFleet, InputError, NoRoomError, rebalance, restoreFleet } from "../../src/index.js";
import { ROOT } from "../support/cli.js";
import { assertPasses, attempt, logOf } from "./lives.js";

/** Machines named as in "a1 a2 b1", where the letter is the zone. */
const zoned = (names, more) => names.split(" ").map((name) => ({ name, zone: name[0], ...more }));
const copies = (apart, count, more) =>
  Array.from({ length: count }, (_, at) => ({ id: `${apart}${at}`, size: 1, apart, ...more }));
const FIXTURE = readFileSync(join(ROOT, "test/fixtures/plan-log-v2-rules.jsonl"), "utf8").trim().split("\n");

describe("arrivals", () => {
  test("a copy goes to another zone, however full that is", () => {
    const fleet = createFleet({ machines: zoned("a1 a2 b1") });
    fleet.adopt({ id: "big", size: 100, machine: "b1", pinned: true });
    expect(copies("x", 2).map((job) => fleet.add(job).machine)).toEqual(["a1", "b1"]);
  });

  test("a refusal counts its causes, and changes nothing", () => {
    const fleet = createFleet({ machines: zoned("a1 a2 b1 b2 c1", { capacity: 10 }) });
    fleet.adopt({ id: "big", size: 10, machine: "c1", pinned: true });
    fleet.addAll(copies("x", 2));
    const before = fleet.save();
    const error = attempt(fleet, { event: "add", id: "third", size: 0.5, apart: "x" });
    expect(error.message).toMatch(/2 machines hold another copy, 2 are in a zone .*, and 1 has no room/);
    expect(error.causes.map(({ rule, machines }) => `${machines} ${rule}`)).toEqual([
      "2 apart",
      "2 zone",
      "1 limit",
    ]);
    expect([error.proven, fleet.save()]).toEqual([false, before]);
  });

  test("a group is placed whole or not at all", () => {
    const fleet = createFleet({ machines: 2 });
    const before = fleet.save();
    expect(attempt(fleet, { event: "addAll", jobs: copies("x", 3) })).toMatchObject({
      proven: true,
      message: expect.stringContaining("its 3 copies may use only 2 machines"),
    });
    expect([fleet.usesRules, fleet.save()]).toEqual([false, before]);
  });

  test("the copy with the fewest choices gets its machine, wherever it is listed", () => {
    const fleet = createFleet({ machines: [{ name: "fast", labels: ["ssd"] }, { name: "slow" }] });
    const jobs = [
      { id: "standby", size: 9, apart: "x" },
      { id: "main", size: 1, apart: "x", needs: ["nvme|ssd"] },
    ];
    expect(fleet.addAll(jobs).machines).toEqual(["slow", "fast"]);
  });

  test("another job makes way where a limit leaves no room", () => {
    const fleet = createFleet({ machines: zoned("a b", { has: { cpu: 4 } }) });
    for (const id of ["p", "q"]) fleet.add({ id, size: 5, uses: { cpu: 2 } });
    expect(fleet.add({ id: "wide", size: 5, uses: { cpu: 4 } })).toMatchObject({
      reason: "room",
      moves: [{}],
    });
    expect(fleet.machines.map(({ used }) => used.cpu)).toEqual(["4", "4"]);
  });

  test("a limit on the count is kept when asked for, and warned of when not", () => {
    const [machines, warnings] = [[{ name: "a", has: { count: 1 } }], []];
    const [kept, idle] = [true, false].map((keepLimits) =>
      createFleet({ machines, keepLimits, onWarning: (message) => warnings.push(message) }),
    );
    for (const fleet of [kept, idle]) fleet.add({ id: "first", size: 1 });
    expect(() => kept.add({ id: "second", size: 1 })).toThrow(NoRoomError);
    expect(idle.add({ id: "second", size: 1 }).machine).toBe("a");
    expect(warnings).toEqual([expect.stringContaining("keepLimits")]);
  });

  test("the guarantee is claimed only while no rule binds", () => {
    const fleet = createFleet({ machines: 2 });
    const events = [
      { event: "updateMachine", name: "1", weight: 2 },
      { event: "add", id: "x", size: 1, apart: "x" },
      { event: "remove", id: "x" },
    ];
    expect(events.map((event) => fleet.apply(event) && fleet.guaranteed)).toEqual([true, false, true]);
  });
});

describe("facts", () => {
  test("copies that are adopted together are reported, and parted once they can be, with no credit", () => {
    const fleet = createFleet({ machines: [{ name: "a" }], migration: 0, maxMoves: 0 });
    for (const job of copies("x", 2)) expect(fleet.adopt({ ...job, machine: "a" }).moves).toEqual([]);
    expect(fleet.violations).toMatchObject([{ id: "x0", machine: "a", rule: "apart" }, { id: "x1" }]);
    expect(fleet.addMachine({ name: "b" })).toMatchObject({ reason: "repair", moves: [{ to: "b" }] });
    expect(fleet.violations).toEqual([]);
  });

  test("a job leaves a machine that loses its label", () => {
    const fleet = createFleet({ machines: zoned("a b", { labels: ["ssd"] }) });
    fleet.add({ id: "x", size: 1, needs: ["ssd"] });
    expect(fleet.updateMachine({ name: "a", labels: [] }).moves).toEqual([{ id: "x", from: "a", to: "b" }]);
  });

  test("growth past a limit is reported until there is room, and other limits stay", () => {
    const fleet = createFleet({ machines: zoned("a b", { has: { cpu: 2, memory: 9 } }) });
    for (const id of ["p", "q"]) fleet.add({ id, size: 1, uses: { cpu: 2 } });
    fleet.updateJob({ id: "p", uses: { cpu: 3 } });
    expect(fleet.overCapacity).toEqual(["a"]);
    expect(fleet.updateMachine({ name: "b", has: { cpu: 8 } }).moves).toContainEqual({
      id: "p",
      from: "a",
      to: "b",
    });
    expect([fleet.overCapacity, fleet.machines[1].has]).toEqual([[], { cpu: "8", memory: "9" }]);
  });

  test("updateJob takes a whole row, but drops no change in it", () => {
    const fleet = createFleet({ machines: 2 });
    fleet.add({ id: "x", size: 1, apart: "x" });
    fleet.updateJob({ ...fleet.placementOf("x"), uses: { cpu: 2 } });
    expect(() => fleet.updateJob({ id: "x", size: 3, apart: "y" })).toThrow(/adopt the job/);
    expect(fleet.placementOf("x")).toMatchObject({ size: "1", apart: "x", uses: { cpu: "2" } });
  });

  test("a disk grows without a drain", () => {
    const fleet = createFleet({ machines: [{ name: "a", capacity: 10 }] });
    fleet.updateMachine({ name: "a", capacity: 20.5 });
    fleet.add({ id: "x", size: 20.5 });
    expect(fleet.levels).toEqual([1]);
  });

  test("a fleet is given its zones one machine at a time, and takes no copy meanwhile", () => {
    const fleet = createFleet({ machines: 3 });
    fleet.addAll(copies("x", 2));
    for (const name of ["1", "2"]) fleet.updateMachine({ name, zone: "a" });
    expect(() => fleet.add(copies("y", 1)[0])).toThrow(/"1" has a zone, but "3" has none/);
    expect(fleet.updateMachine({ name: "3", zone: "b" })).toMatchObject({
      reason: "repair",
      moves: [{ to: "3" }],
    });
    expect(() => fleet.addMachine({ name: "4" })).toThrow(/"4" has none/);
  });

  test("a rebalance levels a further resource, in waves", () => {
    const fleet = createFleet({ machines: 2 });
    for (const [at, machine] of [..."1122"].entries())
      fleet.adopt({ id: `j${at}`, size: 1, machine, uses: { cpu: machine === "1" ? 5 : 1 } });
    expect(fleet.apply({ event: "rebalance", atOnce: 1 }).moves).toMatchObject([{ wave: 1 }, { wave: 1 }]);
    expect(fleet.machines.map(({ used }) => used.cpu)).toEqual(["6", "6"]);
  });

  test("half a swap is dropped from a plan whose other half has become impossible", () => {
    const fleet = createFleet({ machines: 2 });
    for (const [id, size, machine] of [
      ["p", 6, "1"],
      ["q", 6, "1"],
      ["r", 4, "2"],
      ["s", 4, "2"],
    ])
      fleet.adopt({ id, size, machine });
    const { jobs, options } = fleet.snapshot();
    const plan = rebalance(jobs, options);
    fleet.pin(plan.moves.find(({ from }) => from === "2").id);
    expect([plan.moves.length, fleet.applyPlan(plan).moves]).toEqual([2, []]);
  });
});

describe("the log", () => {
  test("a row's own zone, labels and has are not written, and fail only when a rule asks", () => {
    const own = { zone: { id: 7 }, labels: { team: "x" }, has: ["a fan"] };
    const [fleet, bare] = [own, {}].map((more) => createFleet({ machines: [{ name: "a", ...more }] }));
    expect(fleet.apply({ event: "addMachine", name: "b", ...own })).toEqual(
      bare.apply({ event: "addMachine", name: "b" }),
    );
    for (const rule of [{ apart: "x" }, { needs: ["ssd"] }, { uses: { cpu: 1 } }])
      expect(() => fleet.add({ id: "x", size: 1, ...rule })).toThrow(/^machine "a": /);
    expect(fleet.save()).toBe(bare.save());
  });

  test("a limit that is no amount is still refused after a restore", () => {
    const fleet = restoreFleet(createFleet({ machines: [{ name: "a", has: { memory: "64GB" } }] }).save());
    expect(() => fleet.add({ id: "x", size: 1, uses: { memory: 1 } })).toThrow(/memory "64GB" is not/);
  });

  test("zones outlast a checkpoint that a release without rules wrote", () => {
    const [start, checkpoint] = createFleet({ machines: zoned("a1 a2 b1") })
      .save()
      .split("\n");
    const { machineRules, ...old } = JSON.parse(checkpoint);
    expect([machineRules.length, old.scale]).toEqual([3, "1"]);
    expect(restoreFleet([start, JSON.stringify(old)]).addAll(copies("x", 2)).machines).toEqual(["a1", "b1"]);
  });

  test.each([
    { event: "add", id: "x", size: 1, apart: "x" },
    { event: "adopt", id: "x", size: 1, machine: "1", pinned: true, uses: { cpu: 1 } },
  ])("the first rule, in an $event, is written so that a release without rules refuses it", (event) => {
    const fleet = createFleet({ machines: 2 });
    const records = [fleet.apply(event), fleet.apply({ ...event, id: "y" })];
    expect(records.map(({ pinned }) => pinned)).toEqual(event.pinned ? [1, true] : [0, undefined]);
    expect(restoreFleet(logOf([fleet.start, ...records])).save()).toBe(fleet.save());
    for (const id of ["x", "y"]) fleet.remove(id);
    expect([...fleet.checkpoint()]).toMatchObject([{ scale: "1/1" }]);
  });

  test("the fixture opens, from its start and from its checkpoint, and passes the audit", () => {
    const later = FIXTURE.slice(FIXTURE.findIndex((line) => line.includes('"checkpoint"')));
    for (const log of [FIXTURE, [FIXTURE[0], ...later]]) {
      expect(assertPasses(log)).toMatchObject({ guarantee: "none", fleet: { violations: 0 } });
      expect(restoreFleet(log).summary()).toEqual(JSON.parse(FIXTURE.at(-1)));
    }
  });
});

describe("a forged decision is rejected by the audit and by a restore", () => {
  const machines = zoned("a1 a2 b1 b2 c1", { labels: ["ssd"], has: { cpu: 4 } }).with(3, {
    name: "b2",
    zone: "b",
    has: { cpu: 4 },
  });
  const moving = (id, from, to, wave) => ({ id, from, to, wave });
  const arriving = (machine, more) => ({
    type: "job",
    id: "new",
    size: "1",
    grade: 1,
    machine,
    moves: [],
    ...more,
  });

  function forged(record) {
    const fleet = createFleet({ machines });
    const jobs = [
      { id: "x0", machine: "a1", apart: "x", needs: ["ssd"] },
      { id: "x1", machine: "b1", apart: "x", uses: { cpu: 3 } },
      { id: "s0", machine: "a2", spread: "s", uses: { cpu: 3 } },
      { id: "s1", machine: "c1", spread: "s" },
      { id: "big", machine: "c1", size: 9 },
      { id: "bigger", machine: "c1", size: 9 },
    ];
    const adopted = jobs.map((job) => fleet.apply({ event: "adopt", size: 1, ...job }));
    return logOf([
      fleet.start,
      ...adopted,
      { type: "rebalance", level: ["count"], reason: "test", number: 7, ...record },
    ]);
  }

  test("though a sound one passes", () => {
    assertPasses(forged({ moves: [moving("x0", "a1", "a2")] }));
  });

  test.each([
    ["a copy onto its twin", { moves: [moving("x0", "a1", "b1")] }, /holds another copy/],
    ["a copy into its twin's zone", { moves: [moving("x1", "b1", "a2")] }, /zone/],
    ["a job without its label", arriving("b2", { needs: ["ssd"] }), /label/],
    ["a job over a limit", { moves: [moving("s0", "a2", "b1")] }, /cpu/],
    ["a job beyond its share", { moves: [moving("s1", "c1", "a2")] }, /share/],
    [
      "a move that is called a repair",
      { type: "unpin", id: "s1", reason: "repair", moves: [moving("s1", "c1", "b2")] },
      /credit/,
    ],
  ])("%s", (_, record, message) => {
    expect(audit(forged(record))).toMatchObject({
      ok: false,
      line: 8,
      message: expect.stringMatching(message),
    });
    expect(() => restoreFleet(forged(record))).toThrow(InputError);
  });

  test.each([
    ["an arrival above the ceiling, with a lower place", arriving("c1", { apart: "y" }), /above the ceiling/],
    ["a refusal with room", { ...arriving(), type: "refused", apart: "x" }, /"c1" has room/],
    [
      "a wave that uses the room it frees",
      { atOnce: 2, moves: [moving("x1", "b1", "b2", 1), moving("s0", "a2", "b1", 1)] },
      /counts on room/,
    ],
    [
      "a wave with two copies",
      { atOnce: 2, moves: [moving("x1", "b1", "b2", 1), moving("x0", "a1", "a2", 1)] },
      /copies/,
    ],
  ])("the audit alone: %s", (_, record, message) => {
    expect(audit(forged(record))).toMatchObject({ ok: false, message: expect.stringMatching(message) });
  });

  test.each([
    ["a checkpoint that drops a job's rule", /^(.*"held".*),"apart":"\w+"/m, "$1"],
    ["a checkpoint that changes a zone", /^(.*"checkpoint".*"zone":)"b"/m, '$1"a"'],
    ["a checkpoint that hides the rules", '"scale":"1/', '"scale":"'],
    ["a first rule that is not marked", /^(.*"job".*),"machineRules":.*\]/m, "$1"],
  ])("the audit alone: %s", (_, pattern, replacement) => {
    expect(audit(FIXTURE.join("\n").replace(pattern, replacement)).ok).toBe(false);
  });
});
