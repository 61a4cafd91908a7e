import { describe, expect, test } from "vitest";
import { createScheduler, InputError, optimum, PolicyError } from "../../src/index.js";
import { attack, createAdversary, drawAdversary } from "../../src/lab/index.js";
import { parseSum } from "../../src/model/amount.js";
import { compare, over, plus, toNumber } from "../../src/model/fraction.js";
import { scratch, tierfit } from "../support/cli.js";
import { seeded } from "../support/random.js";

const exact = (text) => parseSum(text, "amount");
const atLeast = (a, b) => compare(exact(a), exact(b)) >= 0;

/** Both sides of every boundary, with the paper's bound for a known capacity. */
const CURVE = [
  ["0", 3 / 2],
  ["0.4999", 3 / 2],
  ["1/2", 3 / 2],
  ["2/3", 4 / 3],
  ["0.7499", 1.2501],
  ["3/4", 5 / 4],
  ["2.4999", 5 / 4],
  ["5/2", 5 / 4],
  ["3.87", 1 + 2 / 10.74],
  ["3.88", 1 + 2 / 10.76],
  ["20", 1 + 2 / 43],
];
const SETTINGS = CURVE.flatMap(([migration, bound]) => [
  { knows: "capacity", migration, bound },
  { knows: "total", migration, bound: Math.max(bound, (Math.sqrt(33) - 1) / 4) },
]);

function randomPolicy(random) {
  return (schedule, job) => {
    let budget = schedule.budget(job);
    const moves = [];
    for (const other of schedule.jobs()) {
      if (other.grade === 1 || other.size > budget || random() < 0.5) continue;
      moves.push(other);
      budget -= other.size;
    }
    return { machine: job.grade === 2 && random() < 0.5 ? 2 : 1, moves };
  };
}

/** The least ratio over every sequence of legal replies that leaves each grain where it lands. */
function bestDefence(setting, replies = []) {
  const adversary = createAdversary(setting);
  const policy = (_, job) => replies[job.index];
  const scheduler = createScheduler({ ...adversary.promise, migration: adversary.migration, policy });
  let turn = adversary.next(scheduler);
  try {
    for (; scheduler.count < replies.length; turn = adversary.next(scheduler)) scheduler.add(turn.job);
  } catch (error) {
    if (error instanceof PolicyError) return undefined;
    throw error;
  }
  if (turn.done) return over(exact(scheduler.exact.makespan), exact(turn.optimum));
  const movable = [...scheduler.placements()].filter(({ id, grade }) => grade === 2 && id.startsWith("J"));
  const subsets = movable.reduce((all, job) => all.flatMap((rest) => [rest, [...rest, job]]), [[]]);
  return subsets
    .flatMap((moves) => [1, 2].map((machine) => bestDefence(setting, [...replies, { machine, moves }])))
    .filter(Boolean)
    .sort(compare)[0];
}

function expectFair({ input, witness, optimum: stated, knows }) {
  expect(witness.map(({ machine, ...job }) => job)).toEqual(input);
  const policy = (_, job) => ({ machine: witness[job.index].machine });
  const scheduler = createScheduler({ policy });
  for (const job of input) scheduler.add(job);
  expect(scheduler.exact.makespan).toBe(stated);
  expect(optimum(input).exact.makespan).toBe(stated);
  if (knows === "capacity") expect(stated).toBe("1");
  else expect(toNumber(scheduler.exact.loads.map(exact).reduce(plus))).toBe(2);
}

describe.each(SETTINGS)("with $knows known and migration $migration", ({ bound, ...setting }) => {
  const { forces } = createAdversary(setting);

  test("the forced ratio is within epsilon of the paper's bound, and never above it", () => {
    for (const epsilon of [undefined, 0.2, 1e-9]) {
      const gap = bound - toNumber(exact(createAdversary({ ...setting, epsilon }).forces));
      expect(gap).toBeGreaterThan(-1e-15);
      expect(gap).toBeLessThan(epsilon ?? 0.001);
    }
  });

  test("it is forced on built-in and random policies, by a fair input", () => {
    const random = Array.from({ length: 25 }, (_, seed) => randomPolicy(seeded(seed)));
    for (const policy of ["fit", "paper", "greedy", "first-fit", ...random]) {
      const result = attack({ ...setting, policy });
      expect(result.status).toBe("passed");
      expect(atLeast(result.ratio, forces)).toBe(true);
      expectFair(result);
    }
  });
});

// A total at factor 20 has 32 grains, and so too many replies to list.
test.each(SETTINGS.slice(0, -1))(
  "the best legal replies end at exactly the forced ratio, with $knows known and migration $migration",
  ({ bound, ...setting }) => {
    expect(compare(bestDefence(setting), exact(createAdversary(setting).forces))).toBe(0);
  },
);

test("a policy that swaps the large jobs over two arrivals is stopped in between", () => {
  const replies = [
    { machine: 2 },
    { machine: 1 },
    { machine: 2, moves: [{ id: "J1" }] },
    { machine: 1, moves: [{ id: "J2" }] },
  ];
  const swapper = (_, { id }) => replies[id.slice(1) - 1] ?? { machine: 2 };
  const result = attack({ policy: swapper, migration: 5 });
  expect(result.input.map(({ id }) => id)).toEqual(["J1", "J2", "J3"]);
  expect(atLeast(result.ratio, result.forces)).toBe(true);

  // The same replies win outright if J4 comes regardless.
  const blind = createScheduler({ capacity: 1, migration: 5, policy: swapper });
  for (const job of attack({ policy: "paper", migration: 5 }).input) blind.add(job);
  expect(blind.exact.makespan).toBe("1");
});

test("each range of migration has its construction, and a total takes the stronger", () => {
  const construction = (migration, knows) => createAdversary({ migration, knows }).construction;
  expect([0.4, 0.5, 0.75, 9].map((migration) => construction(migration))).toEqual([
    "pinned-half",
    "pinned-job",
    "two-large-jobs",
    "two-large-jobs",
  ]);
  expect([3.87, 3.88].map((migration) => construction(migration, "total"))).toEqual([
    "two-large-jobs",
    "two-equal-jobs",
  ]);
});

test("sand stays fine enough at the largest factor", () => {
  const eager = (schedule, job) => {
    const movable = schedule.largest(1, schedule.budget(job));
    return { machine: job.id === "J1" ? 1 : job.grade, moves: movable && job.index > 1 ? [movable] : [] };
  };
  const result = attack({ policy: eager, knows: "total", migration: 10_000 });
  expect(result.ratio).toBe("1407/1186");
});

test("the adversary waits for a reply, and repeats its verdict", () => {
  const adversary = createAdversary({ migration: 0 });
  const scheduler = createScheduler({ ...adversary.promise, migration: 0 });
  let turn = adversary.next(scheduler);
  expect(() => adversary.next(scheduler)).toThrow("J1 is not placed yet");
  for (; !turn.done; turn = adversary.next(scheduler)) scheduler.add(turn.job);
  expect(adversary.next(scheduler)).toBe(turn);
});

test("a false claim is exceeded, and the lesser of claim and ratio counts", () => {
  const policy = { decide: (_, job) => ({ machine: job.grade }), claim: () => 2 };
  expect(attack({ policy, migration: 0 })).toMatchObject({ status: "passed", ratio: "3/2", limit: "2/1" });
  expect(attack({ policy, migration: 0, ratio: 1.4 })).toMatchObject({ status: "exceeded", limit: "7/5" });
  expect(attack({ policy: { ...policy, claim: () => "4/3" }, migration: 0, ratio: 3 }).status).toBe(
    "exceeded",
  );
});

test("an illegal reply is a finding, with the input so far", () => {
  const result = attack({ policy: (schedule) => ({ machine: 2, moves: schedule.jobs() }), migration: 0.25 });
  expect(result).toMatchObject({ status: "illegal", input: [{ id: "J1" }, { id: "J2" }] });
  expect(result.fault).toContain("over its budget");
});

test.each([
  [{ epsilon: 0 }, "epsilon 0 is too small"],
  [{ knows: "nothing" }, "need a capacity or a total"],
  [{ migraton: 1 }, "no option"],
  [{ policy: { decide: () => ({ machine: 1 }), claim: 1.5 } }, "Make it a function"],
])("%o is refused", (options, message) => {
  expect(() => attack(options)).toThrow(InputError);
  expect(() => attack(options)).toThrow(message);
});

test("the drawing is a tree with every ending of the game", () => {
  const dot = drawAdversary({ migration: 3 });
  const nodes = dot.match(/^ {2}n\d+ \[/gm);
  const targets = dot.match(/-> n\d+/g);
  expect(new Set(targets).size).toBe(nodes.length - 1);
  expect(dot.match(/makespan ≥ [\d.]+/g).sort()).toEqual(
    ["1.222", "1.222", "1.334", "1.334", "1.334", "1.334"].map((makespan) => `makespan ≥ ${makespan}`),
  );
});

describe("the command", () => {
  test("shows the jobs, the witness and the ratio", () => {
    const { status, stdout } = tierfit(["attack", "--policy", "paper", "--migration", "3"]);
    expect(status).toBe(0);
    expect(stdout).toContain("J4: size 0.222, grade 1 -> to machine 1; loads 1.222 and 0.778");
    expect(stdout).toContain("1, with J1 + J4 on machine 1 and J2 + J3 on machine 2");
  });

  test("exits 1 when a policy from a file exceeds --ratio", () => {
    const path = scratch({ "mine.mjs": "export default () => ({ machine: 1 });" });
    const flags = ["--policy", path("mine.mjs"), "--knows", "total", "--ratio", "3/2", "--format", "json"];
    const { status, stdout } = tierfit(["attack", ...flags]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ status: "exceeded", ratio: "2/1", forces: "5/4" });
  });

  test("draws the tree", () => {
    const { stdout } = tierfit(["attack", "--migration", "0.6", "--epsilon", "0.05", "--format", "dot"]);
    expect(stdout).toBe(drawAdversary({ migration: 0.6, epsilon: 0.05 }));
  });
});
