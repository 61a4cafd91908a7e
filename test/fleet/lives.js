// Random small fleets and what happens to them, and brute force to judge them by.
import assert from "node:assert/strict";
import { audit, createFleet, formatRecord, NoRoomError } from "../../src/index.js";
import { between } from "../support/instances.js";
import { seeded } from "../support/random.js";

export const pick = (random, items) => items[Math.floor(random() * items.length)];

export const logOf = (records) => records.map(formatRecord);

export function assertPasses(log) {
  const result = audit(log);
  assert(result.ok, `${result.message}\n${log.slice(0, result.line).join("\n")}`);
  return result;
}

/** Runs a check with each of these seeds, and names the one that fails. */
export function forSeeds(first, count, check) {
  for (let seed = first; seed < first + count; seed++) {
    try {
      check(seeded(seed));
    } catch (error) {
      throw new Error(`it fails with seed ${seed}`, { cause: error });
    }
  }
}

const SIZES = [
  (random) => between(random, 0, 6),
  (random) => between(random, 1, 40),
  (random) => 2 ** between(random, 0, 5),
  (random) => between(random, 18, 24),
  (random) => (random() < 0.15 ? between(random, 30, 90) : between(random, 0, 5)),
];

/** Machines that are equal, weighted or have capacities, and a way to draw more of them and jobs for them. */
export function drawSetting(
  random,
  { leastMachines = 1, mostMachines = 6, kinds = ["equal", "weight", "capacity"] } = {},
) {
  const tiers = between(random, 1, 4);
  const kind = pick(random, kinds);
  const size = pick(random, SIZES);
  const room = pick(random, [12, 40, 100]);
  let count = 0;
  const machine = () => ({
    name: `m${++count}`,
    tier: between(random, 1, tiers),
    ...(kind === "weight" && { weight: pick(random, [1, 1, 2, 3, 8]) }),
    ...(kind === "capacity" && { capacity: between(random, room / 2, 2 * room) }),
  });
  const job = () => ({ id: `j${++count}`, size: size(random), grade: between(random, 1, tiers + 1) });
  const machines = Array.from({ length: between(random, leastMachines, mostMachines) }, machine);
  if (random() < 0.8) machines[0].tier = 1;
  return { tiers, machines, machine, job, kind };
}

const AMOUNTS = [
  (size) => size,
  (size) => size,
  (size, random) => `${size * 6 + between(random, 0, 5)}/${pick(random, [3, 6, 7, 10])}`,
  // Too nearly equal for floating point to tell apart.
  (size, random) => `${size}.${"0".repeat(20)}${between(random, 0, 9)}`,
];

/** A fleet's options, and a function that draws a valid next event for it. */
export function drawLife(random, setting) {
  const { tiers, machines, machine, job } = drawSetting(random, setting);
  const amount = pick(random, AMOUNTS);
  const options = {
    machines,
    tiers,
    migration: pick(random, [undefined, undefined, tiers - 1, tiers - 1, "7/2", "1/2", 0]),
    tolerance: pick(random, [undefined, 0, "50%"]),
    maxMoves: pick(random, [undefined, undefined, 0, 1, 2]),
  };
  function next(fleet) {
    const fresh = job();
    fresh.size = amount(fresh.size, random);
    const known = pick(random, [...fleet.placements()]);
    const target = pick(random, fleet.machines);
    const adopted = (job) => target?.tier <= job.grade && { event: "adopt", ...job, machine: target.name };
    const add = { event: "add", ...fresh, pinned: random() < 0.05 };
    const others = [
      known && { event: "remove", id: known.id },
      known && { event: "remove", id: known.id },
      known && { event: "resize", id: known.id, size: fresh.size },
      known && { event: known.pinned ? "unpin" : pick(random, ["pin", "unpin"]), id: known.id },
      adopted(known && random() < 0.5 ? known : fresh),
      fleet.machines.length < between(random, 1, 7) && { event: "addMachine", ...machine() },
      target && random() < 0.4 && { event: "drain", name: target.name },
      target && random() < 0.4 && { event: "rebalance", ...drawLimits(random) },
    ];
    return (random() < 0.55 && pick(random, others)) || add;
  }
  return { options, next };
}

export function drawLimits(random) {
  return {
    tolerance: pick(random, [undefined, 0, 0, "25%"]),
    budget: pick(random, [undefined, undefined, between(random, 0, 40), "20%"]),
    maxMoves: pick(random, [undefined, undefined, between(random, 0, 3)]),
  };
}

/** The event's record, or the error if it finds no room. */
export function attempt(fleet, event) {
  try {
    return fleet.apply(event);
  } catch (error) {
    if (error instanceof NoRoomError) return error;
    throw error;
  }
}

/** The records that an event adds to the log. */
export function recordsFor(fleet, event) {
  const outcome = attempt(fleet, event);
  if (!(outcome instanceof NoRoomError)) return [outcome];
  if (event.event === "addAll") return [fleet.refusal(event.jobs, outcome)];
  return event.event === "add" ? [fleet.refusal(event, outcome)] : [];
}

/** The whole log of a random life, with a checkpoint now and then. */
export function live(random, events, draw = drawLife) {
  const { options, next } = draw(random);
  const fleet = createFleet(options);
  const records = [fleet.start];
  for (let count = 0; count < events; count++) {
    records.push(...recordsFor(fleet, next(fleet)));
    if (random() < 0.03) records.push(...fleet.checkpoint());
  }
  return { fleet, records: [...records, fleet.summary()] };
}

export const weightOf = ({ weight = 1, capacity = weight }) => capacity;

export const mayUse = ({ grade = Infinity }, { tier = 1 }) => tier <= grade;

/** Calls `visit(levels, places)` for every placement that keeps the grades and pins. */
export function everyPlacement(jobs, machines, visit) {
  const loads = machines.map(() => 0);
  const places = [];
  (function place(at) {
    const job = jobs[at];
    if (!job)
      return visit(
        loads.map((load, index) => load / weightOf(machines[index])),
        places,
      );
    for (const [index, machine] of machines.entries()) {
      if (job.pinned && job.machine ? job.machine !== machine.name : !mayUse(job, machine)) continue;
      places[at] = machine.name;
      loads[index] += Number(job.size);
      place(at + 1);
      loads[index] -= Number(job.size);
    }
  })(0);
}

/** For small whole sizes and weights, whose quotients floating point tells apart. Infinity if there is no placement. */
export function bestMakespan(jobs, machines) {
  let best = Infinity;
  everyPlacement(jobs, machines, (levels) => {
    best = Math.min(best, Math.max(0, ...levels));
  });
  return best;
}

export const loadOf = (jobs, { name }) =>
  jobs.reduce((sum, job) => sum + (job.machine === name ? Number(job.size) : 0), 0);

export const highestLevel = (jobs, machines) =>
  Math.max(...machines.map((machine) => loadOf(jobs, machine) / weightOf(machine)));
