import { expect, test } from "vitest";
import { audit, createScheduler, restoreScheduler } from "../../src/index.js";
import { check } from "../../src/lab/index.js";
import { seeded } from "../support/random.js";

const random = seeded(7);
const JOBS = Array.from({ length: 400 }, (_, at) => ({
  id: `j${at}`,
  size: Math.ceil(1000 * random() ** 4),
  grade: random() < 0.3 ? 1 : 2,
}));

function movesOf(scheduler, jobs = JOBS) {
  return jobs.flatMap((job) => scheduler.add(job).moves);
}

test("the default tolerance moves less than none, and keeps the guarantee", () => {
  const tolerant = createScheduler();
  expect(2 * movesOf(tolerant).length).toBeLessThan(movesOf(createScheduler({ tolerance: 0 })).length);
  expect(audit(tolerant.save())).toMatchObject({ ok: true, guarantee: "held" });
});

test("where the lighter machine leaves the makespan within the tolerance, only the guarantee moves anything", () => {
  const scheduler = createScheduler({ tolerance: "25%" });
  const reasons = new Set();
  for (const job of JOBS) {
    const [first, second] = scheduler.loads;
    const unmoved = Math.max(first, second, (job.grade === 1 ? first : Math.min(first, second)) + job.size);
    const { moves, reason } = scheduler.add(job);
    if (moves.length > 0 && unmoved <= 1.25 * scheduler.lowerBound) reasons.add(reason);
  }
  expect([...reasons]).toEqual(["guarantee"]);
});

test("a move that only the guarantee asks for says so", () => {
  const scheduler = createScheduler();
  scheduler.add({ id: "a", size: 3000 });
  expect(scheduler.add({ id: "b", size: 3010 })).toEqual({
    machine: 2,
    moves: [{ id: "a", from: 2, to: 1 }],
    reason: "guarantee",
  });
});

test("a true promise leaves the tolerance nothing to do", () => {
  const total = JOBS.reduce((sum, { size }) => sum + size, 0);
  expect(movesOf(createScheduler({ total, tolerance: "50%" }))).toEqual(
    movesOf(createScheduler({ total, tolerance: 0 })),
  );
});

test("a log that names no tolerance carries on with 0", () => {
  const { tolerance, ...start } = createScheduler().start;
  expect(movesOf(restoreScheduler(JSON.stringify(start)))).toEqual(
    movesOf(createScheduler({ tolerance: 0 })),
  );
});

test.each(["0", "5%", "1000%"])("a tolerance of %s keeps the guarantee on a whole grid", (tolerance) => {
  for (const migration of ["0", "3/4", "1"]) {
    expect(check({ knows: "nothing", grid: 5, migration, tolerance }).status).toBe("passed");
  }
});

test.each([{}, { capacity: 10 }, { total: 10 }])(
  "jobs of size 0 are spread over both machines, given %o",
  (options) => {
    const scheduler = createScheduler(options);
    const machines = Array.from({ length: 10 }, (_, at) => scheduler.add({ id: `j${at}`, size: 0 }).machine);
    expect(machines.filter((machine) => machine === 1)).toHaveLength(5);
  },
);
