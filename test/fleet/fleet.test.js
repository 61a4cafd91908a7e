// A live fleet by example. promises.test.js has the properties.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Search } from "../../src/fleet/search/search.js";
import { createFleet, InputError, NoRoomError, restoreFleet } from "../../src/index.js";
import { seeded } from "../support/random.js";

const TIERED = [
  { name: "gpu", tier: 1 },
  { name: "cpu", tier: 2 },
];
const disks = (...capacities) => capacities.map((capacity, at) => ({ name: "abc"[at], capacity }));

/** `held` has the sizes on each machine. The jobs are named a0, a1, b0 and so on. */
function holding(options, held) {
  const fleet = createFleet(options);
  for (const [machine, sizes] of Object.entries(held)) {
    for (const [at, size] of sizes.entries()) fleet.adopt({ id: machine + at, size, machine });
  }
  return fleet;
}

function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
}

/** Counts searches, which is where the time goes. */
function searches() {
  const spy = vi.spyOn(Search.prototype, "relieve");
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe("an arrival", () => {
  test("goes where it leaves the lowest level, and a tie goes to the less capable tier", () => {
    const machines = [...TIERED, { name: "big", tier: 1, weight: 3 }];
    const fleet = createFleet({ machines, migration: 0 });
    expect([9, 3, 3].map((size, at) => fleet.add({ id: `${at}`, size }).machine)).toEqual([
      "big",
      "cpu",
      "gpu",
    ]);
  });

  test("with no grade, or one above the last tier, may use the last of three tiers", () => {
    const tiers = ["gpu", "ssd", "hdd"];
    for (const [grade, machine] of [[], [9], ["hdd"], [2, "ssd"], ["gpu", "gpu"]]) {
      const fleet = createFleet({ tiers, machines: tiers.map((name) => ({ name, tier: name })) });
      expect(fleet.add({ id: "a", size: 1, grade }).machine).toBe(machine ?? "hdd");
    }
  });

  test("of size 0 goes where there are fewest jobs for the weight", () => {
    const fleet = holding({ machines: [{ name: "a", weight: 3 }, { name: "b" }] }, { a: [50] });
    for (let at = 0; at < 39; at++) fleet.add({ id: `${at}`, size: 0 });
    expect(fleet.machines.map(({ jobs }) => jobs)).toEqual([30, 10]);
  });

  test("fits a capacity exactly, or not at all", () => {
    const fleet = createFleet({ machines: disks(0.3) });
    fleet.add({ id: "x", size: 0.1 });
    fleet.add({ id: "y", size: 0.2 });
    expect(fleet.exact.levels).toEqual(["1"]);
    expect(thrown(() => fleet.add({ id: "z", size: "1e-20" }))).toMatchObject({ id: "z", proven: true });
  });

  test("makes room by moving another job first, if it has the credit", () => {
    const make = (migration) => holding({ machines: disks(10, 10), migration }, { a: [4], b: [3] });
    expect(make(1).add({ id: "new", size: 9 })).toEqual({
      machine: "b",
      moves: [{ id: "b0", from: "b", to: "a" }],
      reason: "room",
    });
    const error = thrown(() => make(0).add({ id: "new", size: 9 }));
    expect(error).toBeInstanceOf(NoRoomError);
    expect(error.proven).toBe(false);
  });

  test("is refused without a search when the fleet is full, unless the excess is on an overfull machine", () => {
    const relieve = searches();
    const full = holding({ machines: disks(10, 10) }, { a: [4, 4], b: [7] });
    expect(thrown(() => full.add({ id: "new", size: 6 })).proven).toBe(true);
    expect(relieve).not.toHaveBeenCalled();
    const overfull = holding({ machines: disks(10, 10, 10) }, { a: [4], b: [3], c: [30] });
    expect(overfull.add({ id: "new", size: 9 }).reason).toBe("room");
  });

  test("is placed as well beside a job of size 5e-324, whose scale makes the other amounts overflow", () => {
    const machines = [1, 2, 3, 4].map((weight) => ({ name: `${weight}`, weight }));
    const [plain, fine] = [0, 5e-324].map((size) => {
      const fleet = holding({ machines }, { 1: [size] });
      fleet.pin("10");
      for (let at = 0; at < 30; at++) fleet.add({ id: `j${at}`, size: 1 + ((at * 37) % 101) });
      return fleet;
    });
    expect(fine.moveCount).toBeGreaterThan(0);
    expect(fine.makespan).toBeLessThanOrEqual(1.02 * plain.makespan);
  });
});

test.each(["e-200", "e200"])("a fleet is as level when every size is times 1%s", (exponent) => {
  const fleet = createFleet({ machines: [1, 2, 3].map((weight) => ({ name: `${weight}`, weight })) });
  for (let at = 0; at < 30; at++) fleet.add({ id: `${at}`, size: `${1 + (at % 7)}${exponent}` });
  expect(fleet.makespan / fleet.lowerBound).toBeLessThan(1.05);
});

describe("optional moves", () => {
  const grown = (options, size) =>
    holding(
      { machines: [{ name: "a" }, { name: "b" }], ...options },
      { a: [10, 10, 10, 70], b: [100] },
    ).resize("a3", size).moves;

  test("are made only beyond the tolerance", () => {
    expect(grown({ tolerance: "25%" }, 130)).toEqual([]);
    expect(grown({ tolerance: "1%" }, 110)).not.toEqual([]);
  });

  test("keep to maxMoves", () => {
    expect(grown({}, 130).length).toBeGreaterThan(1);
    expect(grown({ maxMoves: 1 }, 130)).toHaveLength(1);
  });

  test("leave a pinned job alone until it is unpinned", () => {
    const fleet = holding({ machines: TIERED }, { gpu: [20], cpu: [30] });
    fleet.pin("gpu0");
    expect(fleet.add({ id: "train", size: 50, grade: 1 }).moves).toEqual([]);
    expect(fleet.unpin("gpu0").moves).toEqual([{ id: "gpu0", from: "gpu", to: "cpu" }]);
  });

  test("fill a new machine from the credit that arrivals earned", () => {
    const fleet = createFleet({ machines: 2 });
    for (let at = 0; at < 12; at++) fleet.add({ id: `${at}`, size: 10 });
    fleet.addMachine({ name: "3" });
    expect([fleet.loads, fleet.credit]).toEqual([[40, 40, 40], 80]);
  });
});

describe("facts", () => {
  test("growth past a capacity is reported, and relieved when there is room", () => {
    const fleet = holding({ machines: disks(10, 10) }, { a: [5, 4], b: [9] });
    expect(fleet.resize("a0", 10).moves).toEqual([]);
    expect(fleet.overCapacity).toEqual(["a"]);
    expect(fleet.remove("b0").moves).toEqual([{ id: "a1", from: "a", to: "b" }]);
    expect(fleet.overCapacity).toEqual([]);
  });

  test("adopting a known job corrects its machine, within its grade", () => {
    const fleet = holding({ machines: TIERED }, { gpu: [20] });
    fleet.adopt({ id: "gpu0", machine: "cpu" });
    expect([fleet.count, fleet.loads]).toEqual([1, [0, 20]]);
    expect(() => fleet.adopt({ id: "gpu0", grade: 1, machine: "cpu" })).toThrow(InputError);
  });
});

describe("a drain", () => {
  test("costs no credit, and takes the machine out", () => {
    const fleet = holding({ machines: disks(10, 10, 10), migration: 0 }, { a: [6, 5], b: [4], c: [5] });
    expect(fleet.drain("a").moves).toHaveLength(2);
    expect([fleet.loads, fleet.credit]).toEqual([[10, 10], 0]);
    expect(() => fleet.drain("a")).toThrow('there is no machine "a"');
  });

  test("makes room in a crowded tier once for each machine, not once for each job", () => {
    const machines = [{ name: "old" }, ...TIERED];
    const fleet = holding({ machines }, { gpu: Array(100).fill(1) });
    for (let at = 0; at < 100; at++) fleet.adopt({ id: `${at}`, size: 1, grade: 1, machine: "old" });
    const relieve = searches();
    fleet.drain("old");
    expect(fleet.loads).toEqual([101, 99]);
    expect(relieve).toHaveBeenCalledOnce();
  });

  test.each([{ grade: 1 }, { pinned: true }])("names the job that it would strand: %j", (trait) => {
    const fleet = holding({ machines: TIERED }, { gpu: [20] });
    fleet.adopt({ id: "stuck", size: 1, machine: "gpu", ...trait });
    expect(thrown(() => fleet.drain("gpu"))).toMatchObject({ name: "NoRoomError", id: "stuck" });
    expect(fleet.loads).toEqual([21, 0]);
  });
});

test("a large fleet holds only its live jobs, and decides as one restored on the way does", () => {
  const random = seeded(1);
  const machines = Array.from({ length: 40 }, (_, at) => ({
    name: `${at}`,
    tier: 1 + (at % 2),
    weight: 1 + (at % 11),
  }));
  const fleets = [createFleet({ machines }), createFleet({ machines })];
  for (let at = 0; at < 2500; at++) {
    if (at % 700 === 0) fleets[1] = restoreFleet(fleets[1].save());
    const job = { id: `${at}`, size: Math.floor(100 * random()), grade: random() < 0.2 ? 1 : 2 };
    const [kept, restored] = fleets.map((fleet) => [
      fleet.add(job),
      at >= 300 && fleet.remove(`${at - 300}`),
    ]);
    expect(restored).toEqual(kept);
  }
  expect(fleets[0].moveCount).toBeGreaterThan(100);
  expect(fleets[0].state.ledger.sizes.length).toBeLessThan(1000);
});

test.each([
  [{ machines: 0 }, /1 to \d+ machines/],
  [{ machines: 2, tolerance: 5 }, /5%/],
  [{ machines: 2, migraton: 1 }, /migraton/],
  [{ machines: [{ name: "a" }, { name: "a" }] }, /two machines are named "a"/],
  [{ machines: [{ name: "a" }, { name: "b", capacity: 1 }] }, /to all or to none/],
  [{ machines: [{ name: "a", tier: "gpu" }] }, /tiers have no names/],
  [{ machines: [{ name: "a", capacity: "2TB" }] }, /parseQuantity/],
  [{ machines: [{ name: "a", weight: 0 }] }, /drain it/],
])("%j is refused", (options, message) => {
  expect(() => createFleet(options)).toThrow(message);
});
