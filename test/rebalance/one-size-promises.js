// What `rebalance` promises, each as a check of one random placement.
import assert from "node:assert/strict";
import { rebalance, tradeOff } from "../../src/index.js";
import {
  bestMakespan,
  drawLimits,
  drawSetting,
  everyPlacement,
  highestLevel,
  loadOf,
  mayUse,
  pick,
} from "../fleet/lives.js";
import { between, shuffled, sumOf } from "../support/instances.js";

/** Half are plain. The others may have new, pinned and misplaced jobs, and a machine to drain. */
export function drawPlacement(random, mostJobs = pick(random, [6, 12, 24]), mostMachines = 6) {
  const { tiers, machines, job } = drawSetting(random, { mostMachines });
  const isPlain = random() < 0.5;
  const sometimes = () => !isPlain && random() < 0.12;
  const jobs = Array.from({ length: between(random, 1, mostJobs) }, job).flatMap((job) => {
    const host = pick(
      random,
      machines.filter((host) => mayUse(job, host) || sometimes()),
    );
    return host ? { ...job, machine: sometimes() ? undefined : host.name, pinned: sometimes() } : [];
  });
  const drain = !isPlain && machines.length > 1 && random() < 0.5 ? [pick(random, machines).name] : [];
  const staying = machines.filter(({ name }) => !drain.includes(name));
  return { jobs, staying, options: { machines, tiers, drain, ...drawLimits(random) } };
}

export function placedBy({ placements }, jobs) {
  return jobs.map((job) => ({ ...job, machine: placements.find(({ id }) => id === job.id)?.machine }));
}

export function assertAnyOrder(random, { jobs, options }) {
  const first = rebalance(jobs, options);
  const second = rebalance(shuffled(random, jobs), {
    ...options,
    machines: shuffled(random, options.machines),
  });
  assert.deepEqual([second.moves, second.exact, second.unplaced], [first.moves, first.exact, first.unplaced]);
  assert.deepEqual(placedBy(second, jobs), placedBy(first, jobs));
}

const isAtHome = (job, staying) => staying.some((host) => host.name === job.machine && mayUse(job, host));

/** Makes the moves one at a time and then places the new jobs, checking each step. */
function carryOut({ jobs, staying }, { moves, placements }) {
  const now = new Map(jobs.map((job) => [job.id, { ...job }]));
  function give(job, machine) {
    job.machine = machine;
    assert(isAtHome(job, staying), `${job.id} may not use ${machine}`);
    const host = staying.find(({ name }) => name === machine);
    assert(loadOf([...now.values()], host) <= (host.capacity ?? Infinity), `${job.id} overfills ${machine}`);
  }
  assert.equal(new Set(moves.map(({ id }) => id)).size, moves.length);
  for (const move of moves) {
    const job = now.get(move.id);
    const { id, machine: from, size, pinned } = job;
    assert.deepEqual(move, { id, from, to: move.to, size: String(size), required: !isAtHome(job, staying) });
    assert(!pinned && move.to !== from);
    give(job, move.to);
  }
  for (const { id, machine } of placements) if (!now.get(id).machine) give(now.get(id), machine);
  return [...now.values()];
}

export const ONE_SIZE_PROMISES = {
  "its moves are safe in their order, and lead to the placement and figures that it gives"(random) {
    const drawn = drawPlacement(random);
    const { jobs, staying, options } = drawn;
    const result = rebalance(jobs, options);
    const after = carryOut(drawn, result);
    assert.deepEqual(placedBy(result, jobs), after);
    assert.deepEqual(
      result.unplaced.map(({ id }) => id),
      after.flatMap((job) => (isAtHome(job, staying) ? [] : job.id)).sort(),
    );
    assert.deepEqual(
      result.machines.map(({ before, after }) => [before.load, after.load]),
      options.machines.map((host) => [jobs, after].map((placed) => String(loadOf(placed, host)))),
    );
    assert.deepEqual(
      result.overCapacity,
      options.machines.filter((host) => loadOf(after, host) > host.capacity).map(({ name }) => name),
    );
    assert.deepEqual(
      [result.makespanBefore, result.makespan, result.moved],
      [highestLevel(jobs, options.machines), highestLevel(after, staying), sizeOf(result.moves)],
    );
  },

  "optional moves keep to the limits, and never make things worse"(random) {
    const { jobs, options } = drawPlacement(random);
    const { budget = Infinity, maxMoves = Infinity } = options;
    const { moves, makespan, unplaced } = rebalance(jobs, options);
    const optional = moves.filter(({ required }) => !required);
    assert(optional.length <= maxMoves);
    assert(sizeOf(optional) <= (budget === "20%" ? sumOf(jobs) / 5 : budget));
    // Optional moves may be what makes room for a job, which then adds to a level.
    const without = rebalance(jobs, { ...options, maxMoves: 0 });
    if (without.unplaced.length === 0) assert(unplaced.length === 0 && makespan <= without.makespan);
  },

  "the order of the rows and of the machines changes nothing": (random) =>
    assertAnyOrder(random, drawPlacement(random)),

  "without a limit, it moves nothing in its own output"(random) {
    const { jobs, options } = drawPlacement(random);
    const unlimited = { ...options, budget: undefined, maxMoves: undefined };
    const after = placedBy(rebalance(jobs, unlimited), jobs);
    const again = rebalance(after, unlimited);
    // Full machines can leave a gain that only a second move of some job would reach.
    const hasMoved = ({ id }) => jobs.some((job, at) => job.id === id && job.machine !== after[at].machine);
    if (again.hasCapacities && again.moves.some(hasMoved)) return;
    assert.deepEqual([again.moves, placedBy(again, jobs)], [[], after]);
  },

  "no placement is below its bound, and no plan reaches its level by moving less than it says"(random) {
    const { jobs, staying, options } = drawPlacement(random, 7, 4);
    const { makespan, lowerBound, leastMoved, moved, unplaced } = rebalance(jobs, options);
    assert(lowerBound <= makespan && leastMoved <= moved);
    if (unplaced.length > 0) return;
    assert(lowerBound <= bestMakespan(jobs, staying));
    everyPlacement(jobs, staying, (levels, places) => {
      if (Math.max(...levels) > makespan) return;
      assert(leastMoved <= sumOf(jobs.filter(({ machine }, at) => machine && machine !== places[at])));
    });
  },

  "each point of the trade-off is what that budget buys, and lower than the last"(random) {
    const { jobs, options } = drawPlacement(random, 8, 4);
    const points = tradeOff(jobs, options);
    for (const [at, { budget, makespan, moved }] of points.entries()) {
      assert(at === 0 || makespan < points[at - 1].makespan);
      const results = [budget, undefined].map((budget) => rebalance(jobs, { ...options, budget }));
      // The last point may be the plan that has no budget.
      const fitting = at < points.length - 1 ? results.slice(0, 1) : results;
      assert(fitting.some((result) => result.makespan === makespan && result.moved === moved));
    }
  },

  "with a least size, the plan is safe and its figures are true for the jobs raised to it"(random) {
    const { jobs, staying, options } = drawPlacement(random, 8);
    const raised = jobs.map((job) => ({ ...job, size: Math.max(job.size, 3) }));
    const result = rebalance(jobs, { ...options, minSize: 3 });
    const after = carryOut({ jobs: raised, staying }, result);
    assert.deepEqual([result.makespan, result.total], [highestLevel(after, staying), sumOf(raised)]);
  },
};

function sizeOf(moves) {
  return moves.reduce((sum, { size }) => sum + Number(size), 0);
}
