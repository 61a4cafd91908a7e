// How near the optimum each two-machine policy ends on real jobs, and how much it moves on the way.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createScheduler, optimum } from "tierfit";
import { readBatches, readTrace } from "../data.js";
import { assertAudited } from "../speed/measure.js";
import { heading, mean, percent, row, target } from "../table.js";

const KNOWLEDGE = {
  capacity: ({ best }) => ({ capacity: best }),
  total: ({ total }) => ({ total }),
  nothing: () => ({}),
  "nothing, tolerance 0": () => ({ tolerance: 0 }),
  "half the capacity": ({ best }) => ({ capacity: best / 2 }),
  "1.2 times the capacity": ({ best }) => ({ capacity: `${6 * best}/5` }),
};

/** Policy, knowledge, migration, and the targets for three means: ratio, share moved and moves a job. */
const ON_BATCHES = [
  ["fit", "capacity", "0", 1.055, 0],
  ["fit", "capacity", "3/4", 1.005, 0.08],
  ["fit", "capacity", "1", 1.004, 0.1],
  ["fit", "capacity", "4", 1.0006, 0.12],
  ["fit", "total", "0"],
  ["fit", "total", "1", 1.005, 0.12],
  ["fit", "nothing", "0"],
  ["fit", "nothing", "1/2"],
  ["fit", "nothing", "1", 1.016, 0.18],
  ["fit", "nothing, tolerance 0", "1", 1.012, 0.22],
  ["fit", "half the capacity", "1", 1.05],
  ["fit", "1.2 times the capacity", "1"],
  ["paper", "capacity", "3/4"],
  ["first-fit", "capacity", "0"],
  ["greedy", "nothing", "0"],
];

const ON_TRACES = [
  ["fit", "total", "1"],
  ["fit", "nothing", "1", 1.025, 0.05, 0.1],
  ["fit", "nothing, tolerance 0", "1"],
  ["greedy", "nothing", "0"],
];

const COLUMNS = [
  "Policy",
  "Knows",
  "M",
  "Mean",
  "Worst",
  "Moved",
  "Moves a job",
  "Beats greedy",
  "Loses to greedy",
  "Target",
];

const inputOf = (jobs, best) => ({ jobs, best, total: jobs.reduce((sum, { size }) => sum + size, 0) });

export function* pair(folder) {
  const batches = readBatches(folder).map((batch) => inputOf(batch.jobs, batch.optimum));
  yield* table(`Two machines, on ${batches.length} batches`, batches, ON_BATCHES);

  // No optimum is published for a whole trace, so the ratio is against a proved lower bound on it.
  const traces = readdirSync(join(folder, "traces"))
    .map((name) => readTrace(folder, name))
    .map((jobs) => inputOf(jobs, optimum(jobs).lowerBound));
  yield "";
  yield* table(`Two machines, on ${traces.length} whole traces`, traces, ON_TRACES);
}

function* table(title, inputs, rows) {
  const greedy = inputs.map((input) => run(input, "greedy", "nothing", "0").ratio);
  yield* heading(title, COLUMNS);
  for (const [policy, knows, migration, mostRatio, mostMoved, mostMoves] of rows) {
    const runs = inputs.map((input) => run(input, policy, knows, migration));
    const [ratio, moved, moves] = ["ratio", "moved", "moves"].map((key) => mean(runs.map((one) => one[key])));
    const missed = ratio > mostRatio || moved > mostMoved || moves > mostMoves;
    const limits = [mostRatio, mostMoved && `${Math.round(100 * mostMoved)}%`, mostMoves].filter(Boolean);
    yield row([
      policy,
      knows,
      migration,
      ratio.toFixed(4),
      Math.max(...runs.map((one) => one.ratio)).toFixed(3),
      percent(moved),
      moves.toFixed(2),
      runs.filter((one, at) => one.ratio < greedy[at]).length,
      runs.filter((one, at) => one.ratio > greedy[at]).length,
      target(limits.join(", "), !missed),
    ]);
  }
}

function run(input, policy, knows, migration) {
  const scheduler = createScheduler({ ...KNOWLEDGE[knows](input), policy, migration });
  const moves = mean(input.jobs.map((job) => scheduler.add(job).moves.length));
  assertAudited(
    scheduler,
    knows === "half the capacity" ? "disproved" : scheduler.guarantee ? "held" : "none",
  );
  return { ratio: scheduler.makespan / input.best, moved: scheduler.moved / input.total, moves };
}
