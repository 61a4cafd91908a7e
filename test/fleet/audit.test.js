import { expect, test } from "vitest";
import { audit, createFleet, createScheduler, formatRecord } from "../../src/index.js";
import { scratch, tierfit } from "../support/cli.js";
import { logOf } from "./lives.js";

// The logs here are written by hand, so that the auditor is judged apart from the fleet.
const start = (machines, options) => ({
  type: "start",
  version: 2,
  machines,
  tiers: Math.max(...machines.map(({ tier }) => tier)),
  migration: "1",
  tolerance: "0.05",
  ...options,
});
const weighing = (name, tier = 1, weight = "1") => ({ name, tier, weight });
const holding = (name, capacity) => ({ name, tier: 1, capacity });
const EQUAL = [weighing("a"), weighing("b")];
const TIERED = [weighing("a"), weighing("b", 2)];
const DISKS = [holding("a", "10"), holding("b", "10")];

/** Each move is written "id from to". */
const event = (type, fields, ...moves) => ({
  type,
  ...fields,
  moves: moves.map((move) => move.split(" ")).map(([id, from, to]) => ({ id, from, to })),
  reason: "test",
});
const placed = (id, size, machine, more) => ({ id, size: String(size), grade: 1, machine, ...more });
const job = (id, size, machine, more, ...moves) => event("job", placed(id, size, machine, more), ...moves);
const adopt = (...args) => event("adopt", placed(...args));
const held = (...args) => ({ type: "held", ...placed(...args) });
const refused = (size, reason, grade = 1) => ({
  type: "refused",
  id: "r",
  size: String(size),
  grade,
  reason,
});
const ANY = { grade: 2 };

/** Numbers the events that have no number. */
function auditOf(records) {
  let count = 0;
  const numbered = records.map((record) => {
    if (record.type === "checkpoint") count = record.number;
    return record.moves ? { number: ++count, ...record } : record;
  });
  return audit(logOf(numbered));
}

const PAIRED = [start(EQUAL), job("x", 4, "a"), job("y", 2, "a")];
const ADOPTED = [start(EQUAL), adopt("x", 4, "a"), adopt("y", 2, "a")];
const CROWDED = [start(DISKS), job("x", 6, "a"), job("y", 6, "b")];
const LIMITED = [start(EQUAL, { maxMoves: 0 }), job("x", 1, "a"), job("y", 1, "a")];
const PILED = [start(EQUAL), ...["x", "y", "z"].map((id) => adopt(id, 2, "a"))];
const TOTALS = { number: 2, jobs: 2, credit: "6", moved: "0", moveCount: 0 };
const CHECKPOINT = { type: "checkpoint", ...TOTALS, machines: EQUAL, added: "6", scale: "1" };
const HELD = [held("x", 4, "a"), held("y", 2, "a")];
const SUMMARY = {
  type: "summary",
  ...TOTALS,
  machines: ["a", "b"],
  loads: ["6", "0"],
  makespan: "6",
  lowerBound: "4",
  overCapacity: [],
};
const remove = (id, ...moves) => event("remove", { id }, ...moves);
const rebalance = (limits, ...moves) => event("rebalance", limits, ...moves);

/** What comes before, a last record that passes, one that is nearly the same and fails, and why it does. */
const BORDERS = [
  [[start(TIERED)], job("x", 1, "b", ANY), job("x", 1, "b"), /grade 1, so it may not use "b"/],
  [[start(TIERED)], adopt("x", 1, "a", ANY), adopt("x", 1, "a", { grade: 3 }), /last tier is 2/],
  [PAIRED, job("z", 1, "b"), job("x", 1, "b"), /"x" is in the fleet already/],
  [PAIRED, job("z", 1, "b"), job("z", 1, "c"), /no machine "c"/],
  [PAIRED, job("z", 1, "b"), job("z", -1, "b"), /negative/],
  [PAIRED, job("z", 1, "b"), job("z", 1, "b", { number: 4 }), /event 4, but 3 comes next/],
  [PAIRED, job("z", 1, "b"), job("z", 1, "b", {}, "z a b"), /before it is placed/],
  [PAIRED, remove("x", "y a b"), remove("x", "x a b"), /no job "x"/],
  [PAIRED, remove("x", "y a b"), remove("x", "y b a"), /but it is on "a"/],
  [PAIRED, remove("x", "y a b"), remove("x", "y a a"), /machine that it is on/],
  [PAIRED, remove("x", "y a b"), remove("x", "y a b", "y b a"), /twice/],
  [PAIRED, adopt("y", 2, "b"), event("adopt", placed("z", 2, "b"), "y a b"), /adoption moves nothing/],
  [
    [...PAIRED, event("pin", { id: "y" })],
    event("unpin", { id: "y" }, "y a b"),
    remove("x", "y a b"),
    /pinned/,
  ],
  [
    [start(EQUAL), job("x", 1, "a", { pinned: true })],
    job("y", 1, "b"),
    job("y", 1, "a", {}, "x a b"),
    /pinned/,
  ],

  // The ceiling is half of all the work, plus the largest job.
  [PILED.slice(0, 3), job("z", 1, "b"), job("z", 1, "a"), /level 5, above the ceiling of 4.5/],
  [PILED, job("w", 6, "a"), job("w", "5.9", "a"), /above the ceiling/],
  [[...PILED, job("big", 50, "b"), remove("big")], job("w", 0, "b"), job("w", 0, "a"), /ceiling of 5\./],
  [[...PILED, job("w", 1, "b")], rebalance({}), event("unpin", { id: "w" }, "w b a"), /above the ceiling/],

  // Adoption earns nothing, and growth earns only its increase.
  [ADOPTED, job("z", 2, "a", {}, "y a b"), job("z", "1.9", "a", {}, "y a b"), /overdraws the credit by 0.1/],
  [ADOPTED, ...[6, 5].map((size) => event("resize", { id: "x", size: `${size}` }, "y a b")), /credit by 1/],
  [
    [start(TIERED), job("x", 4, "b", ANY)],
    ...[4, 3].map((size) => job("y", size, "a", {}, "x b a")),
    /reserve of 4/,
  ],
  [LIMITED, remove("x"), remove("x", "y a b"), /limit on optional moves is 0/],
  [LIMITED, job("z", 1, "b"), job("z", 1, "b", {}, "y a b"), /limit on optional moves is 0/],

  [CROWDED, job("z", 4, "a"), job("z", "4.5", "a"), /to 10.5, over its capacity of 10/],
  [
    [start([...DISKS, holding("c", "10")]), ...CROWDED.slice(1)],
    job("z", 9, "a", {}, "y b c", "x a b"),
    job("z", 9, "a", {}, "x a b", "y b c"),
    /"x" takes "b" to 12/,
  ],
  [CROWDED, refused(5, "not-found"), refused(4, "not-found"), /"a" has room/],
  [CROWDED, refused(9, "full"), refused(8, "full"), /nothing proves/],
  [[start(DISKS), adopt("x", 1, "a")], refused(11, "full"), refused(1, "not-found"), /guarantee promises/],
  [[start([weighing("b", 2)])], refused(1, "full"), refused(1, "full", 2), /no machine has a capacity/],

  [
    ADOPTED,
    ...[["x a b", "y a b"], ["x a b"]].map((moves) => event("drain", { name: "a" }, ...moves)),
    /do not empty/,
  ],
  [[...PAIRED, event("drain", { name: "b" })], job("z", 1, "a"), job("z", 1, "b"), /no machine "b"/],
  [PAIRED, ...["c", "b"].map((name) => event("addMachine", weighing(name))), /in the fleet already/],
  [PAIRED, event("addMachine", weighing("c")), event("addMachine", holding("c", "1")), /must have a weight/],
  [PAIRED, event("addMachine", weighing("c")), event("addMachine", weighing("c", 2)), /the last is 1/],
  [PAIRED, event("addMachine", weighing("c")), event("addMachine", weighing("c", 1, "0")), /weight 0/],

  [ADOPTED, ...["2", "1.9"].map((budget) => rebalance({ budget }, "y a b")), /over the budget/],
  [ADOPTED, ...[1, 0].map((maxMoves) => rebalance({ maxMoves }, "y a b")), /limit on optional moves/],
  [
    ADOPTED,
    ...["a", "b"].map((name) => rebalance({ budget: "0", draining: [name] }, "y a b")),
    /is draining/,
  ],
  [CROWDED.with(0, start(EQUAL)), rebalance({}), rebalance({}, "x a b"), /raise the makespan from 6 to 12/],

  [[...PAIRED, CHECKPOINT, HELD[0]], HELD[1], HELD[0], /lists job "x" twice/],
  [[...PAIRED, CHECKPOINT, HELD[0]], HELD[1], remove("x"), /followed by a held record/],
  [[...PAIRED, CHECKPOINT, ...HELD], remove("x"), held("z", 1, "a"), /and no more/],
  [[start(EQUAL), CHECKPOINT, ...HELD], job("z", 1, "b"), job("z", 1, "b", { number: 1 }), /3 comes next/],
  [[start(EQUAL), CHECKPOINT, HELD[0]], HELD[1], held("y", "0.5", "a"), /scale of "1" is too coarse/],
  [
    [start(TIERED), { ...CHECKPOINT, machines: TIERED }, HELD[0]],
    ...[6, 7].map((size) => held("y", size, "a", ANY)),
    /does not cover its reserve of 7/,
  ],
  [PAIRED, SUMMARY, start(EQUAL), /only one start/],
  [PAIRED, SUMMARY, CHECKPOINT, /middle of a checkpoint/],
];

test.each(BORDERS.map((border) => [border[3], ...border]))(
  "it draws the line at %s",
  (message, before, good, bad) => {
    expect(auditOf([...before, good])).toMatchObject({ ok: true });
    expect(auditOf([...before, bad])).toEqual({
      ok: false,
      line: before.length + 1,
      message: expect.stringMatching(message),
    });
  },
);

test("it checks every figure of a summary and a checkpoint", () => {
  const honest = [...PAIRED, CHECKPOINT, ...HELD, SUMMARY];
  const totals = { number: 3, jobs: 1, credit: "7", moved: "1", moveCount: 1 };
  const lies = [
    [3, { ...totals, added: "5", machines: [EQUAL[0], weighing("b", 1, "2")], scale: "0" }],
    [4, { id: "z", size: "5", grade: 2, machine: "b", pinned: true }],
    [
      6,
      {
        ...totals,
        machines: ["b", "a"],
        loads: ["4", "2"],
        makespan: "4",
        lowerBound: "6",
        overCapacity: ["a"],
      },
    ],
  ];
  expect(auditOf(honest).ok).toBe(true);
  for (const [at, fields] of lies) {
    for (const [name, value] of Object.entries(fields)) {
      expect(auditOf(honest.with(at, { ...honest[at], [name]: value })).ok, `${at} ${name}`).toBe(false);
    }
  }
  expect(auditOf([...honest, remove("x")]).message).toMatch(/nothing may follow/);
});

test("growth and adoption may overfill a machine, which is reported", () => {
  const grown = [...CROWDED, event("resize", { id: "x", size: "11" }), adopt("z", 5, "b")];
  expect(auditOf(grown)).toMatchObject({ ok: true, makespan: "1.1", fleet: { overCapacity: ["a", "b"] } });
});

test("a pinned job counts at its machine's tier, from the event after it is pinned", () => {
  const pile = (pinned) => [
    start(TIERED),
    ...["x", "y", "z"].map((id) => adopt(id, 2, "a", { ...ANY, pinned })),
  ];
  expect(auditOf([...pile(true), job("w", 1, "a", ANY)]).ok).toBe(true);
  expect(auditOf([...pile(false), job("w", 1, "a", { ...ANY, pinned: true })]).message).toMatch(/ceiling/);
});

test("with too small a factor there is no ceiling and no reserve, but still a credit", () => {
  const log = [start(TIERED, { migration: "1/2" }), ...["x", "y", "z"].map((id) => job(id, 2, "a", ANY))];
  expect(auditOf([...log, remove("x", "y a b")])).toMatchObject({ ok: true, guarantee: "none" });
  expect(auditOf([...log, remove("x", "y a b", "z a b")]).message).toMatch(/overdraws the credit by 1\.$/);
});

test("it refuses the output of a resumed run, and a newer version", () => {
  expect(auditOf([start(EQUAL, { resumed: 3 })]).message).toMatch(/Audit its state file/);
  expect(auditOf([start(EQUAL, { version: 3 })]).message).toMatch(/Upgrade tierfit/);
});

test("the command says what it checked, in the log's unit", () => {
  const fleet = createFleet({ machines: 2, unit: "seconds" });
  fleet.add({ id: "x", size: 28200 });
  const saved = fleet.save();
  const scheduler = createScheduler({ unit: "seconds" });
  scheduler.add({ id: "x", size: 28200 });
  const path = scratch({
    fleet: `\n${saved}${formatRecord(fleet.apply({ event: "add", id: "y", size: 60 }))}\n`,
    pair: scheduler.save(),
  });
  const { status, stdout } = tierfit(["audit", path("fleet")]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Passed: 1 event,.*guarantee held.*checkpoint at event 1.*2 jobs on 2 machines.*7h 50m/s,
  );
  expect(tierfit(["audit", path("pair")]).stdout).toMatch(/Makespan 7h 50m/);
});
