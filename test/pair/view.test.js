import { expect, test } from "vitest";
import { createScheduler } from "../../src/index.js";
import { between, place, restricted } from "../support/instances.js";
import { seeded } from "../support/random.js";

const inOrder = (a, b) => (a.size === b.size ? a.index - b.index : a.size > b.size ? -1 : 1);

/** Asks the view a few ordered questions, and checks each against a plain sorted list. */
function checkQueries(schedule, placed, random) {
  const any = () => placed[between(random, 0, placed.length - 1)];
  for (const machine of [1, 2]) {
    const list = placed.filter((job) => job.machine === machine && job.grade === 2 && job.size > 0n);
    list.sort(inOrder);
    for (let query = 0; query < 6; query++) {
      const size = any().size + BigInt(between(random, -1, 1));
      const after = any();
      expect([
        schedule.largest(machine),
        schedule.largest(machine, size),
        schedule.largest(machine, size, after),
        schedule.largest(machine, undefined, after),
        schedule.smallest(machine),
        schedule.smallest(machine, size),
      ]).toEqual([
        list[0],
        list.find((job) => job.size <= size),
        list.find((job) => job.size <= size && inOrder(job, after) > 0),
        list.find((job) => inOrder(job, after) > 0),
        list.at(-1),
        list.findLast((job) => job.size >= size),
      ]);
    }
    if (random() < 0.1) expect(schedule.largestFirst(machine)).toEqual(list);
  }
}

/** A few scattered jobs, or now and then a whole band of sizes from one machine. */
function someMovable(placed, random) {
  const movable = placed.filter(({ grade }) => grade === 2);
  if (movable.length === 0) return [];
  const any = () => movable[between(random, 0, movable.length - 1)];
  if (random() < 0.9) return [...new Set([any(), any(), any()])];
  const [one, other] = [any(), any()];
  return movable.filter(
    (job) => job.machine === one.machine && job.size >= one.size && job.size <= other.size,
  );
}

test.each([
  ["scattered", (random) => between(random, 0, 1e6)],
  ["mostly equal", (random) => between(random, 0, 5)],
  ["rising", (_, index) => index],
  ["falling", (_, index) => 5000 - index],
  ["ever finer", (random, index) => `${between(random, 1, 999)}/${1 + Math.floor(index / 500)}`],
  ["alike to 20 digits", (random) => 10n ** 20n + BigInt(between(random, 0, 999))],
])("the ordered queries agree with a sorted list, on %s sizes", (_, sizeAt) => {
  const random = seeded(5);
  const placed = [];
  let scale = 1n;
  let moveCount = 0;
  function policy(schedule, job) {
    if (schedule.scale !== scale) for (const old of placed) old.size = (old.size * schedule.scale) / scale;
    scale = schedule.scale;
    // Long quiet stretches leave many jobs waiting to be sorted.
    const busy = job.index % 1000 > 600;
    if (busy && random() < 0.03) checkQueries(schedule, placed, random);
    if (job.index === 3999) expect(schedule.jobs()).toEqual(placed);

    let moves = busy && random() < 0.3 ? someMovable(placed, random) : [];
    if (moves.reduce((sum, { size }) => sum + size, 0n) > schedule.budget(job)) moves = [];
    for (const move of moves) move.machine = 3 - move.machine;
    moveCount += moves.length;
    const machine = between(random, 1, job.grade);
    placed.push({ ...job, machine });
    return { machine, moves };
  }

  const scheduler = createScheduler({ migration: 10_000, policy });
  for (let index = 0; index < 4000; index++) {
    scheduler.add({ id: `job ${index}`, size: sizeAt(random, index), grade: random() < 0.1 ? 1 : 2 });
  }
  expect(moveCount).toBeGreaterThan(2000);
  expect(placed.map(({ id }) => scheduler.machineOf(id))).toEqual(placed.map(({ machine }) => machine));
});

test("a policy sees every amount exactly, at one scale", () => {
  let seen;
  function policy(schedule, job) {
    const { scale, capacity, total, restrictedLoad, largestSize, disproved } = schedule;
    const amounts = [capacity, restrictedLoad, largestSize, schedule.load(1), schedule.load(2), job.size];
    const twelfths = amounts.map((amount) => Number(amount * 12n) / Number(scale));
    seen = { twelfths, total, disproved, affords: schedule.budget(job) === job.size / 2n };
    return { machine: job.grade };
  }
  place([restricted("1/3"), 2, 0.25], { capacity: 2.5, migration: 0.5, policy });
  expect(seen).toEqual({
    twelfths: [30, 4, 24, 4, 24, 3],
    total: undefined,
    disproved: false,
    affords: true,
  });
});

test("nothing that a policy does to what it is shown reaches the schedule", () => {
  function policy(schedule, job) {
    const shown = [...schedule.jobs(), ...schedule.largestFirst(2), schedule.smallest(2) ?? {}, job];
    for (const each of shown) Reflect.set(each, "size", 99n);
    Reflect.set(schedule, "scale", 7n);
    Reflect.set(schedule.migration, "numerator", 99n);
    return { machine: 2, moves: job.id === "2" ? [{ id: "0" }] : [] };
  }
  const { scheduler } = place([5, 3], { policy });
  expect(() => scheduler.add({ id: "2", size: 4 })).toThrow("moves 5, over its budget of 4");
  expect([...scheduler.placements()].map(({ size }) => size)).toEqual(["5", "3"]);
});
