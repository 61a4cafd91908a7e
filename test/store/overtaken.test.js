// The command's plan for a stored fleet, when other writers get in between its search and its lock.
import { expect, test } from "vitest";
import { asStored, planAround, store } from "../../src/cli/commands/rebalance/stored-plan.js";
import { audit, createFleet, NoRoomError } from "../../src/index.js";
import { Turn } from "../../src/store/fleet/turn.js";
import { seeded } from "../support/random.js";

function play(seed) {
  const random = seeded(seed);
  const below = (count) => Math.floor(count * random());
  const [hasRules, hasCapacities] = [seed % 2 === 0, seed % 3 > 0];
  const machines = [..."aabbcc"].map((zone, at) => ({
    name: `m${at}`,
    zone,
    has: { cpu: 18 },
    ...(hasCapacities && { capacity: 45 }),
  }));
  const job = (id) => ({ id, size: 1 + below(12), ...(hasRules && { apart: `s${below(14)}`, uses: { cpu: below(5) } }) });
  const turn = new Turn(createFleet({ machines }));
  const { fleet } = turn;
  for (let at = 0; at < 20; at++) turn.apply({ event: "adopt", ...job(`j${at}`), machine: `m${below(5)}` });

  const snapshot = fleet.snapshot(seed % 5 === 0 ? { maxMoves: 4 } : { atOnce: 2 });
  const task = {
    jobs: [...snapshot.jobs, job("new1"), job("new2")],
    options: { ...snapshot.options, drain: seed % 4 < 2 ? ["m0"] : [] },
  };
  const plan = planAround(task.jobs, task.options);
  for (let at = 0; at < seed % 7; at++) {
    const id = `j${at}`;
    const events = [
      { event: "remove", id },
      { event: "pin", id },
      { event: "resize", id, size: 1 + below(20) },
      { event: "add", ...job(at === 0 ? "new1" : `late${at}`) },
      { event: "adopt", ...job(`seen${at}`), machine: "m0" },
    ];
    try {
      turn.apply(events[below(events.length)]);
    } catch (error) {
      if (!(error instanceof NoRoomError)) throw error;
    }
  }
  const before = { places: placesOf(fleet.placements()), over: fleet.overCapacity, broken: fleet.violations.length };
  const outcome = store(turn, plan, task.options, fleet.number > snapshot.number);
  return { turn, before, plan, outcome, answer: asStored(task, fleet, outcome)[1] };
}

const placesOf = (placements) => Object.fromEntries([...placements].map(({ id, machine }) => [id, machine]));

test("whatever came between, what is stored passes audit and harms nothing, and the answer describes it", () => {
  let dropped = 0;
  for (let seed = 0; seed < Number(process.env.TIERFIT_SEEDS ?? 28); seed++) {
    const { turn, before, plan, outcome, answer } = play(seed);
    const { fleet } = turn;
    const said = `seed ${seed}`;
    expect(audit([JSON.stringify(fleet.start), ...turn.lines]), said).toMatchObject({ ok: true });
    expect(before.over, said).toEqual(expect.arrayContaining(fleet.overCapacity));
    expect(fleet.violations.length, said).toBeLessThanOrEqual(before.broken);
    expect([placesOf(answer.placements), answer.overCapacity], said).toEqual([placesOf(fleet.placements()), fleet.overCapacity]);
    for (const { id, from, to } of answer.moves) {
      expect(before.places[id], said).toBe(from);
      before.places[id] = to;
    }
    expect(placesOf(answer.placements), said).toMatchObject(before.places);
    if (seed % 7 === 0) expect(answer.moves, said).toEqual(plan.result.moves);
    dropped += outcome.dropped;
  }
  expect(dropped).toBeGreaterThan(0);
});
