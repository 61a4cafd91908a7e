import { expect, test, vi } from "vitest";
import {
  createFleet,
  createScheduler,
  explainer,
  InputError,
  optimum,
  rebalance,
  restoreFleet,
  restoreScheduler,
  tradeOff,
} from "../../src/index.js";
import { isNearMiss } from "../../src/model/near-miss.js";

const job = (fields, id = "a") => ({ id, size: 5, ...fields });

/** The warnings that a call gives, once it is checked that `strict` refuses the first and nothing else. */
function warningsOf(call) {
  const told = [];
  call({ onWarning: (message) => told.push(message) });
  if (told.length > 0) expect(() => call({ strict: true })).toThrow(new InputError(told[0]));
  else call({ strict: true });
  return told;
}

test.each([
  ["grde", "grade", true],
  ["teir", "tier", true],
  ["Max_Moves", "maxMoves", true],
  ["capacitty", "capacity", true],
  ["budgit", "budget", true],
  ["user", "uses", false],
  ["done", "zone", false],
  ["hash", "has", false],
  ["time", "tier", false],
])("%s as an attempt at %s: %s", (word, name, expected) => {
  expect(isNearMiss(word, name)).toBe(expected);
});

test("a slip is told once, wherever it first comes, and a caller's own fields are not", () => {
  const own = { owner: "x", user: "y", part: 1, created: new Date(0), labels: ["z"] };
  const rows = [job(own), job({ grade: 1, tier: "gold" }, "b"), job({ tier: 1 }, "c"), job({ tier: 1 }, "d")];
  const told = ['job "c" has the field "tier", which is ignored. Did you mean "grade"?'];
  expect(warningsOf((options) => optimum(rows, options))).toEqual(told);
  expect(warningsOf((options) => optimum(rows, { machines: 2, ...options }))).toEqual(told);
  expect(warningsOf((options) => optimum(rows.slice(0, 2), options))).toEqual([]);
});

test("the pair warns of a restriction that it would miss, and of what it cannot honour", () => {
  const saved = createScheduler().save();
  for (const make of [createScheduler, (options) => restoreScheduler(saved, options)]) {
    const adding = (fields) => warningsOf((options) => make(options).add(job(fields))).join();
    expect(adding({ restricted: true })).toMatch(/"restricted".*"grade"/);
    expect(adding({ apart: "x" })).toMatch(/"apart".*cannot honour/);
    expect(adding({ restricted: false, pinned: false, needs: [] })).toBe("");
  }
});

test.each([rebalance, tradeOff, explainer])(
  "a rebalance warns of a rack only once there are copies: %#",
  (call) => {
    const said = (fields, own) => {
      const machines = ["x", "y"].map((name) => ({ name, ...own }));
      return warningsOf((options) => call([job(fields)], { machines, ...options })).join();
    };
    expect(said({ node: "x" })).toMatch(/"node".*"machine"/);
    expect(said({ node: "own", machine: "x" }, { rack: 7 })).toBe("");
    expect(said({ apart: "s" }, { rack: 7 })).toMatch(/"rack".*"zone"/);
    expect(said({}, { zones: ["a"] })).toMatch(/"zones".*"zone"/);
  },
);

test("a fleet with several tiers warns of a new machine that has none", () => {
  const saved = createFleet({ machines: 1, tiers: 2 }).save();
  const adding = (machine) => warningsOf((options) => restoreFleet(saved, options).addMachine(machine));
  expect([adding({ name: "m" }), adding({ name: "m", tier: 1 })]).toEqual([
    [expect.stringMatching(/no tier/)],
    [],
  ]);
  expect(warningsOf((options) => createFleet({ machines: 1, ...options }).addMachine({ name: "m" }))).toEqual(
    [],
  );
});

test("strict refuses a slip every time, and changes nothing", () => {
  const scheduler = createScheduler({ strict: true });
  for (const id of "ab") expect(() => scheduler.add(job({ grde: 1 }, id))).toThrow(InputError);
  expect(scheduler.count).toBe(0);
});

test("a warning goes to the console unless it is redirected", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  optimum([job()], { machines: [{ name: "m", capcity: 10 }] });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^tierfit: machine "m" .*"capacity"/)]]);
  expect(() => createScheduler({ onWarning: "off" })).toThrow("must be a function");
});

test("a size with a unit points to parseQuantity", () => {
  expect(() => optimum([job({ size: "10GB" })], { machines: 2 })).toThrow(/parseQuantity\("10GB"\)/);
});
