// Replicas, zones, labels and several resources, by example. promises.test.js has the properties.
import { expect, test } from "vitest";
import { explainer, rebalance, tradeOff } from "../../src/index.js";
import { carryOut } from "./judge.js";

/** A machine's zone is the first letter of its name. */
const zoned = (names, more) => names.split(" ").map((name) => ({ name, zone: name[0], ...more }));
const copies = (apart, machines, more) =>
  machines.split(" ").map((machine, at) => ({ id: `${apart}${at}`, size: 10, machine, apart, ...more }));
const many = (count, machine, more) =>
  Array.from({ length: count }, (_, at) => ({ id: `${machine}-${more.size}-${at}`, machine, ...more }));
const loadsOf = ({ machines }) => machines.map(({ after }) => Number(after.load));

function checked(jobs, options) {
  const plan = rebalance(jobs, options);
  carryOut(jobs, options, plan);
  return plan;
}

test("levelling size keeps to a limit on cpu, and levels cpu too unless told not to", () => {
  const jobs = [
    ...many(4, "a", { size: 10, uses: { cpu: 1 } }),
    ...many(4, "b", { size: 1, uses: { cpu: 3 } }),
  ];
  const machines = zoned("a b", { has: { cpu: 13 } });
  expect(checked(jobs, { machines }).resources.map(({ name, makespan }) => [name, makespan])).toEqual([
    ["size", 22],
    ["cpu", 8 / 13],
  ]);
  expect(checked(jobs, { machines, level: [] }).resources[1]).toMatchObject({
    levelled: false,
    overLimit: [],
  });
  expect(checked(jobs, { machines, tolerance: "99%", tolerances: { cpu: "50%" } }).moves).toEqual([]);
});

test("a count's ideal knows that jobs are whole, and with no tolerance the counts end within one", () => {
  const jobs = ["a", "b", "c"]
    .flatMap((name) => many(7, name, { size: 0 }))
    .concat(many(4, "d", { size: 0 }));
  const plan = checked(jobs, { machines: zoned("a b c d"), level: ["count"], tolerances: { count: 0 } });
  expect(plan.resources[1].lowerBound).toBe(7);
  expect(plan.machines.map(({ after }) => after.jobs).sort()).toEqual([6, 6, 6, 7]);
});

test("a budget of 0 makes only the repairs, and moves the smaller of two copies", () => {
  const jobs = [
    ...copies("x", "a1 a1"),
    ...many(5, "a1", { size: 0 }),
    ...copies("y", "b1 b2", { needs: ["ssd"] }),
  ];
  jobs[0].size = 30;
  const machines = [...zoned("a1 b1", { labels: ["ssd"] }), ...zoned("a2 b2")];
  const { moves, leastMoved } = checked(jobs, { machines, level: ["count"], budget: 0 });
  expect(moves.map(({ id, to, required }) => [id, to[0], required]).sort()).toEqual([
    ["x1", "b", true],
    ["y1", "a", true],
  ]);
  expect(leastMoved).toBe(20);
});

test("four copies in three zones may stand as 2, 2 and 0, but not as 3, 1 and 0", () => {
  const options = { machines: zoned("a1 a2 a3 b1 b2 c1"), budget: 0 };
  expect(checked(copies("x", "a1 a2 b1 b2"), options).moves).toEqual([]);
  expect(checked(copies("x", "a1 a2 a3 b1"), options).moves).toMatchObject([{ to: "c1", required: true }]);
});

test("new copies go to every zone", () => {
  const jobs = [...copies("x", "- - - -", { machine: undefined }), ...many(1, "c1", { size: 50 })];
  expect(
    checked(jobs, { machines: zoned("a1 a2 b1 b2 c1"), budget: 0 }).placements.slice(0, 4),
  ).toContainEqual(expect.objectContaining({ machine: "c1" }));
});

test("what cannot be repaired is named, with its causes counted", () => {
  const machines = [...zoned("a1 a2", { labels: ["ssd"] }), ...zoned("a3")];
  expect(checked(copies("x", "a1 a1 a2", { needs: ["ssd"] }), { machines }).unplaced).toMatchObject([
    {
      machine: "a1",
      reason: "no-room",
      rule: "apart",
      causes: [
        { rule: "apart", machines: 1 },
        { rule: "needs", machines: 1 },
      ],
      why: "3 copies, but only 2 machines have the label ssd",
    },
  ]);
});

test("the ideal knows that a zone must hold a copy of each set, and the other zone is levelled too", () => {
  const jobs = [..."pqrstu"].flatMap((set) => copies(set, "a1 b1"));
  const plan = checked(jobs, { machines: zoned("a1 b1 b2 b3") });
  expect([plan.lowerBound, plan.resources[0].boundBy]).toEqual([60, expect.stringContaining("zone")]);
  expect(loadsOf(plan)).toEqual([60, 20, 20, 20]);
});

test("a resource that is held up does not stop another from being levelled", () => {
  const jobs = [
    { id: "x", size: 10, machine: "a", uses: { cpu: 9 } },
    ...["y", "z"].map((id) => ({ id, size: 10, machine: "b", uses: { cpu: 9 } })),
    ...many(20, "a", { size: 10 }),
  ];
  const { resources } = checked(jobs, { machines: zoned("a b") });
  expect(resources.map(({ withinTolerance }) => withinTolerance)).toEqual([true, false]);
  expect(resources[1].heldBy).toMatch(/too large/);
});

test("several moves make room for a new job, each in its turn", () => {
  const jobs = Object.entries({ a: [70, 15, 4], b: [12, 9, 18] }).flatMap(([machine, sizes]) =>
    sizes.map((size) => ({ id: `${size}`, size, machine })),
  );
  const machines = [
    { name: "a", capacity: 100 },
    { name: "b", capacity: 50 },
  ];
  expect(checked([...jobs, { id: "new", size: 22 }], { machines }).unplaced).toEqual([]);
});

test("a wave counts on no room that it frees itself", () => {
  const jobs = [
    { id: "x", size: 10, machine: "a" },
    { id: "y", size: 10, machine: "b", needs: ["ssd"] },
  ];
  const machines = [...zoned("a", { labels: ["ssd"], capacity: 10 }), ...zoned("b c", { capacity: 10 })];
  expect(checked(jobs, { machines, atOnce: 2 })).toMatchObject({
    moves: [
      { id: "x", wave: 1 },
      { id: "y", wave: 2 },
    ],
    waves: 2,
  });
});

test("with a least size, the jobs that are really small move", () => {
  const jobs = [...many(10, "a", { size: 6 }), ...many(50, "a", { size: 0 }), ...many(10, "b", { size: 6 })];
  const { moves, withinTolerance } = rebalance(jobs, { minSize: 1 });
  expect([withinTolerance, moves.filter(({ id }) => !id.startsWith("a-0"))]).toEqual([true, []]);
});

test("amounts too fine for floating point never overfill a machine", () => {
  const jobs = many(40, "a", { size: `1.${"0".repeat(25)}1` });
  const plan = rebalance(jobs, {
    machines: [
      { name: "a", capacity: 41 },
      { name: "b", capacity: 10 },
    ],
    tolerance: 0,
    drain: "a",
  });
  expect([plan.moves.length, plan.overCapacity]).toEqual([9, []]);
});

test("a job that just fits is placed, however fine its size", () => {
  const size = 0.1 + 0.2;
  const jobs = [
    { id: "x", size, machine: "a" },
    { id: "new", size },
  ];
  expect(rebalance(jobs, { machines: zoned("a b c", { capacity: size }), drain: "a" }).unplaced).toEqual([]);
});

test("thirds fill whole capacities, though the search must round them", () => {
  const machines = [{ name: "a", capacity: 3 }, ...zoned("b c d", { capacity: 1 })];
  expect(rebalance(many(9, "a", { size: 1 / 3 }), { machines, drain: "a" }).unplaced).toEqual([]);
});

test("jobs that fit nowhere do not stop room being made for one that can", () => {
  const held = ["a", "b"].flatMap((name) => [...many(1, name, { size: 5 }), ...many(20, name, { size: 0 })]);
  const fresh = [...many(30, undefined, { size: 11 }), ...many(1, undefined, { size: 6 })];
  expect(checked([...held, ...fresh], { machines: zoned("a b", { capacity: 10 }) }).unplaced).toHaveLength(
    30,
  );
});

test("a job leaves a machine that has none of what it uses", () => {
  const jobs = [...many(1, "a", { size: 1, uses: { gpu: 1 } }), ...many(1, "b", { size: 1 })];
  const machines = [0, 1].map((gpu) => ({ name: "ab"[gpu], has: { gpu } }));
  expect(checked(jobs, { machines }).overCapacity).toEqual([]);
});

test("any rule brings in a limit on the count", () => {
  const jobs = [..."xyz"].map((id) => ({ id, size: 1, apart: id }));
  expect(rebalance(jobs, { machines: zoned("a b", { has: { count: 1 } }) }).unplaced).toHaveLength(1);
});

test("explainer names every rule that forbids a machine", () => {
  const jobs = copies("x", "a1 b1", { needs: ["v100|t4"] });
  const machines = [...zoned("a1 a2 b1", { labels: ["t4"] }), ...zoned("b2")];
  const verdicts = explainer(jobs, { machines })("x0");
  expect(verdicts.map(({ causes }) => causes.map(({ rule }) => rule))).toEqual([
    [],
    [],
    ["apart", "zone"],
    ["needs", "zone"],
  ]);
});

test("the trade-off follows the worst resource", () => {
  const points = tradeOff([...many(8, "a", { size: 1, uses: { cpu: 4 } }), ...many(8, "b", { size: 1 })], {
    tolerance: "15%",
  });
  expect([points[0].worstRatio, points.at(-1).worstRatio]).toEqual([2, 1.125]);
});

test("a caller's own zone, labels and has are not read until a rule asks", () => {
  const machines = [{ name: "a", zone: {}, labels: { team: "x" }, has: 3 }, { name: "b" }];
  expect(rebalance(many(2, "a", { size: 1 }), { machines })).not.toHaveProperty("resources");
});

test.each([
  [
    { uses: { cpu: 1 } },
    { machines: [{ name: "a", has: { cpu: 1 } }, { name: "b" }] },
    /"a" has a limit on "cpu", but "b"/,
  ],
  [
    { apart: "x" },
    { machines: [{ name: "a" }, { name: "b", zone: "b" }] },
    /"b" has a zone, but "a" has none/,
  ],
  [{ uses: { cpu: 1 } }, { level: ["cup"] }, /no resource "cup" to level. Choose from "count", "cpu"/],
  [{}, { tolerances: { cpu: 0 } }, /"cpu" has a tolerance, but is not levelled/],
  [{ uses: { count: 2 } }, {}, /built in/],
  [{ uses: { cpu: -1 } }, {}, /job "j": cpu -1 is negative/],
  [{ needs: "ssd" }, {}, /list of strings/],
  [{}, { atOnce: 0 }, /atOnce is 0/],
])("%j with %j is refused", (fields, options, message) => {
  expect(() => rebalance([{ id: "j", size: 1, machine: "a", ...fields }], options)).toThrow(message);
});
