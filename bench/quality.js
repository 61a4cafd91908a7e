// How near the optimum each policy ends on real batches: node bench/quality.js DATA_FOLDER
// It exits with 1 if a target is missed.
import { createScheduler } from "tierfit";
import { readBatches } from "./data.js";
import { assertAudited } from "./speed/measure.js";

const KNOWLEDGE = {
  capacity: ({ optimum }) => ({ capacity: optimum }),
  total: ({ total }) => ({ total }),
  nothing: () => ({}),
  "half the capacity": ({ optimum }) => ({ capacity: optimum / 2 }),
  "1.2 times the capacity": ({ optimum }) => ({ capacity: `${6 * optimum}/5` }),
};

/** Policy, knowledge, migration, and the targets for the mean ratio and the mean share moved. */
const ROWS = [
  ["fit", "capacity", "0", 1.055, 0],
  ["fit", "capacity", "3/4", 1.005, 0.08],
  ["fit", "capacity", "1", 1.004, 0.1],
  ["fit", "capacity", "4", 1.0006, 0.12],
  ["fit", "total", "0"],
  ["fit", "total", "1", 1.005, 0.12],
  ["fit", "nothing", "0"],
  ["fit", "nothing", "1/2"],
  ["fit", "nothing", "1", 1.012, 0.22],
  ["fit", "half the capacity", "1", 1.05],
  ["fit", "1.2 times the capacity", "1"],
  ["paper", "capacity", "3/4"],
  ["first-fit", "capacity", "0"],
  ["greedy", "nothing", "0"],
];

if (!process.argv[2]) throw new Error("Name the data's folder: node bench/quality.js FOLDER");
const batches = readBatches(process.argv[2]).map((batch) => ({
  ...batch,
  total: batch.jobs.reduce((sum, { size }) => sum + size, 0),
}));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function measure(policy, knows, migration) {
  const runs = batches.map((batch) => {
    const scheduler = createScheduler({ ...KNOWLEDGE[knows](batch), policy, migration });
    for (const job of batch.jobs) scheduler.add(job);
    assertAudited(
      scheduler,
      knows === "half the capacity" ? "disproved" : scheduler.guarantee ? "held" : "none",
    );
    return { ratio: scheduler.makespan / batch.optimum, moved: scheduler.moved / batch.total };
  });
  return { ratios: runs.map(({ ratio }) => ratio), moved: mean(runs.map(({ moved }) => moved)) };
}

const greedy = measure("greedy", "nothing", "0").ratios;
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const columns = [
  "Policy",
  "Knows",
  "M",
  "Mean",
  "Worst",
  "Moved",
  "Beats greedy",
  "Loses to greedy",
  "Target",
];
printRow(columns);
printRow(columns.map(() => "---"));
for (const [policy, knows, migration, mostRatio, mostMoved] of ROWS) {
  const { ratios, moved } = measure(policy, knows, migration);
  const missed = mean(ratios) > mostRatio || moved > mostMoved;
  const target = [mostRatio, mostMoved && `${Math.round(100 * mostMoved)}%`].filter(Boolean).join(", ");
  printRow([
    policy,
    knows,
    migration,
    mean(ratios).toFixed(4),
    Math.max(...ratios).toFixed(3),
    `${(100 * moved).toFixed(1)}%`,
    ratios.filter((ratio, at) => ratio < greedy[at]).length,
    ratios.filter((ratio, at) => ratio > greedy[at]).length,
    missed ? `${target}: missed` : target,
  ]);
  if (missed) process.exitCode = 1;
}
