import { expect, test } from "vitest";
import { createFleet, NoRoomError } from "../../src/index.js";
import { History } from "../../src/web/worker/fleet/history.js";
import { seeded } from "../support/random.js";

const look = ({ name, tier, weight, load, level, jobs }) => ({ name, tier, weight, load, level, jobs });

/** A random life with every kind of event, and the fleet as it stood after each. */
function life(seed, length) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const fleet = createFleet({ machines: ["a", "b", "c"].map((name, at) => ({ name, tier: 1 + (at % 2) })) });
  const records = [];
  const seen = [];
  const note = () =>
    seen.push({
      machines: fleet.machines.map((machine) => look({ ...machine, ...machine.exact, level: machine.level })),
      levels: { fullest: fleet.makespan, fair: fleet.fairLevel, ceiling: fleet.ceiling },
      saved: fleet.save(),
    });
  note();
  while (records.length < length) {
    const size = `${Math.floor(60 * random() ** 3)}/${pick([1, 1, 3])}`;
    const names = fleet.machines.map(({ name }) => name);
    const [absent] = ["a", "b", "c", "d"].filter((name) => !names.includes(name));
    const id = pick([...fleet.placements()])?.id;
    const event = pick([
      ...Array(4).fill({ event: "add", id: `j${records.length}`, size, grade: pick([1, 2, 2]) }),
      ...(id ? ["remove", "resize", "pin", "unpin", "unpin"].map((event) => ({ event, id, size })) : []),
      { event: "adopt", id: id ?? "first", size, grade: 2, machine: pick(names) },
      absent
        ? { event: "addMachine", name: absent, weight: pick([1, "1.5"]) }
        : { event: "drain", name: pick(names) },
      { event: "rebalance" },
    ]);
    try {
      records.push(fleet.apply(event));
      note();
    } catch (error) {
      if (!(error instanceof NoRoomError)) throw error;
    }
  }
  return { start: fleet.start, records, seen };
}

const linesOf = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");

function expectSteps(history, seen) {
  expect(history.levels).toMatchObject(seen.map(({ levels }) => levels));
  const machines = seen.map((_, step) =>
    history.machinesAt(step).map((row) => look({ ...row, ...row.standings[0] })),
  );
  expect(machines).toEqual(seen.map(({ machines }) => machines));
}

const { start, records, seen } = life(3, 200);

test("every step of a log is the fleet as it then was", () => {
  expect(new Set(records.map(({ type }) => type)).size).toBe(9);
  expectSteps(new History(linesOf([start, ...records])), seen);
});

test("a log may start from a checkpoint, and hold later ones", () => {
  const checkpoint = seen[150].saved.replace(/.*\n/, "");
  const log = seen[80].saved + linesOf(records.slice(80, 150)) + checkpoint + linesOf(records.slice(150));
  expectSteps(new History(log), seen.slice(80));
});

test("a missing event is reported with its line", () => {
  expect(() => new History(linesOf([start, ...records.toSpliced(4, 1)]))).toThrow(/^line 6: this is event 6/);
});
