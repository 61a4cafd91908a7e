// The command's plan for a stored fleet, when other writers get in between its search and its lock.
import { expect, test } from "vitest";
import { asStored, planAround, store } from "../../src/cli/commands/rebalance/stored-plan.js";
import { audit, createFleet, NoRoomError, restoreFleet } from "../../src/index.js";
import { Turn } from "../../src/store/fleet/turn.js";
import { seeded } from "../support/random.js";

const placesOf = (placements) => Object.fromEntries([...placements].map(({ id, machine }) => [id, machine]));

test.each([
  ["weights", {}, { atOnce: 2, drain: ["m0"] }],
  ["capacities", { capacity: 42 }, { maxMoves: 4 }],
  ["capacities and a drain", { capacity: 42 }, { drain: ["m0"] }],
  ["rules", { has: { cpu: 18 } }, { tolerance: "60%", atOnce: 1 }],
  ["rules and a drain", { has: { cpu: 18 }, capacity: 45 }, { atOnce: 2, drain: ["m0"] }],
])(
  "with %s, what is stored passes audit and harms nothing, and the answer describes it",
  (name, limits, asked) => {
    const random = seeded(name.length);
    const below = (count) => Math.floor(count * random());
    const machines = [..."aabbcc"].map((zone, at) => ({ name: `m${at}`, zone, ...limits }));
    const rules = () => limits.has && { apart: `s${below(14)}`, uses: { cpu: below(5) } };
    const job = (id) => ({ id, size: 1 + below(12), ...rules() });
    const start = createFleet({ machines, tolerance: "30%" });
    for (let at = 0; at < 20; at++) start.adopt({ ...job(`j${at}`), machine: `m${below(4)}` });
    const { jobs, options } = start.snapshot();
    const task = { jobs: [...jobs, job("new0"), job("new1")], options: { ...options, ...asked } };
    const plan = planAround(task.jobs, task.options);

    function interfere(turn, at) {
      const id = `j${(4 * at + below(4)) % 20}`;
      const events = [
        { event: "remove", id },
        { event: "pin", id },
        { event: "resize", id, size: 1 + below(20) },
        { event: "add", ...job(`new${at}`) },
        { event: "adopt", ...job(`seen${at}`), machine: `m${below(6)}` },
      ];
      try {
        turn.apply(events[below(events.length)]);
      } catch (error) {
        if (!(error instanceof NoRoomError)) throw error;
      }
    }

    let dropped = 0;
    for (let round = 0; round < 30; round++) {
      const turn = new Turn(restoreFleet(start.save()));
      const { fleet } = turn;
      for (let at = 0; at < round % 6; at++) interfere(turn, at);
      const [places, over, broken] = [
        placesOf(fleet.placements()),
        fleet.overCapacity,
        fleet.violations.length,
      ];
      const outcome = store(turn, plan, task.options, fleet.number > start.number);
      const [, answer] = asStored(task, fleet, outcome);
      dropped += outcome.dropped;

      expect(audit(start.save() + turn.lines.join("\n")).message).toBeUndefined();
      expect(over).toEqual(expect.arrayContaining(fleet.overCapacity));
      expect(fleet.violations.length).toBeLessThanOrEqual(broken);
      expect([placesOf(answer.placements), answer.overCapacity]).toEqual([
        placesOf(fleet.placements()),
        fleet.overCapacity,
      ]);
      for (const { id, from, to } of answer.moves) {
        expect(places[id]).toBe(from);
        places[id] = to;
      }
      expect(placesOf(answer.placements)).toMatchObject(places);
      if (round === 0) expect([answer.moves, answer.exact]).toEqual([plan.result.moves, plan.result.exact]);
    }
    expect(dropped).toBeGreaterThan(0);
  },
);
