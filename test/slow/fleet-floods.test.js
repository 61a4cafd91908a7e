// Small restricted jobs cannot pay to move a large one, so floods of them are what test the guarantee.
import { expect, test, vi } from "vitest";
import { Search } from "../../src/fleet/search/search.js";
import { audit, createFleet } from "../../src/index.js";
import { assertPasses, forSeeds, live, logOf } from "../fleet/lives.js";
import { recordsOf, tierfit } from "../support/cli.js";
import { between } from "../support/instances.js";
import { seeded } from "../support/random.js";

/** A wave of jobs for each grade from the least strict, each smaller than the last and more numerous. */
function flood(random, tiers) {
  const jobs = [];
  for (let grade = tiers, size = 8 * tiers; grade >= 1; grade--, size -= 8) {
    for (let count = between(random, 10, 30) * (1 + tiers - grade); count > 0; count--) {
      jobs.push({ id: `j${jobs.length}`, size: between(random, size * 0.75, size), grade });
    }
  }
  return jobs;
}

/** Returns how often the fallback made way for a job, which is when the search for the ceiling found nothing. */
function assertSurvives(fleet, jobs, relieve) {
  let fallbacks = 0;
  const saved = fleet.save().split("\n");
  const records = jobs.map((job) => {
    relieve.mockClear();
    const record = fleet.apply({ event: "add", ...job });
    if (record.reason === "ceiling" && !relieve.mock.results[0].value) fallbacks++;
    return record;
  });
  expect(assertPasses([...saved, ...logOf([...records, fleet.summary()])]).guarantee).toBe("held");
  return fallbacks;
}

/** The search nearly always finds something cheaper, which would leave the proof's own steps untried. */
const withoutSearch = () => vi.spyOn(Search.prototype, "relieve").mockReturnValue(false);

test.each([2, 3, 4, 6])(
  "the fallback alone keeps the ceiling in floods on %i tiers, with the least credit",
  (tiers) => {
    const relieve = withoutSearch();
    let fallbacks = 0;
    forSeeds(0, 20, (random) => {
      const machines = Array.from({ length: between(random, tiers, 2 * tiers) }, (_, at) => ({
        name: `m${at}`,
        tier: 1 + (at % tiers),
        weight: between(random, 2, 3),
      }));
      fallbacks += assertSurvives(
        createFleet({ machines, migration: tiers - 1 }),
        flood(random, tiers),
        relieve,
      );
    });
    expect(fallbacks).toBeGreaterThan(100);
  },
);

test("the fallback alone keeps the guarantee through every kind of event", () => {
  withoutSearch();
  const reasons = new Set();
  forSeeds(0, 200, (random) => {
    const { records } = live(random, 50);
    assertPasses(logOf(records));
    for (const { reason } of records) reasons.add(reason);
  });
  expect(reasons).toContain("ceiling");
});

test("a flood reaches the fallback when the machines that the search tries have nothing that may leave", () => {
  const machines = Array.from({ length: 80 }, (_, at) => ({ name: `m${at}`, tier: at < 40 ? 1 : 2 }));
  const fleet = createFleet({ machines, maxMoves: 0 });
  for (const [at, { name }] of machines.slice(0, 40).entries()) {
    const grade = 1 + (at % 2);
    for (let count = 0; count < 6 + grade; count++)
      fleet.adopt({ id: `${name}-${count}`, size: 8, grade, machine: name });
  }
  const jobs = [8, 4, 2, 1, 0].map((size) => ({ id: `j${size}`, size, grade: 1 }));
  expect(assertSurvives(fleet, jobs, vi.spyOn(Search.prototype, "relieve"))).toBeGreaterThan(0);
});

test.each(["a=1,b=2,c=2", "a=2,b=1,c=3,d=2"])("the command keeps the ceiling in a flood on %s", (fleet) => {
  const names = fleet.match(/[a-d]/g);
  const jobs = flood(seeded(1), names.length);
  const rows = jobs.map(
    ({ id, size, grade }) => `${id},${size},${grade < names.length ? names[grade - 1] : ""}`,
  );
  const args = ["plan", "--fleet", fleet, "--max-moves", "0", "--format", "jsonl"];
  const { status, stdout } = tierfit(args, { input: ["id,size,grade", ...rows].join("\n") });
  const arrivals = recordsOf(stdout).slice(1, -1);
  expect(status).toBe(0);
  expect(arrivals.map(({ grade }) => grade)).toEqual(jobs.map(({ grade }) => grade));
  expect(arrivals.map(({ reason }) => reason)).toContain("ceiling");
  expect(audit(stdout)).toMatchObject({ ok: true, jobs: jobs.length, guarantee: "held" });
});
