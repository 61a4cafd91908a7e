// How near the optimum each policy ends on real batches: node bench/quality.js DATA_FOLDER
import { createScheduler } from "tierfit";
import { readBatches } from "./data.js";
import { assertAudited } from "./speed/measure.js";

const KNOWLEDGE = {
  capacity: ({ optimum }) => ({ capacity: optimum }),
  total: ({ total }) => ({ total }),
  nothing: () => ({}),
  "half the capacity": ({ optimum }) => ({ capacity: optimum / 2 }),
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
  ["fit", "nothing", "1", 1.012, 0.22],
  ["fit", "half the capacity", "1", 1.05],
  ["paper", "capacity", "3/4"],
  ["first-fit", "capacity", "0"],
  ["greedy", "nothing", "0"],
];

if (!process.argv[2]) throw new Error("Name the data's folder: node bench/quality.js ../shared/data");
const batches = readBatches(process.argv[2]).map((batch) => ({
  ...batch,
  total: batch.jobs.reduce((sum, { size }) => sum + size, 0),
}));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

console.log(
  "| Policy | Knows | M | Mean | Worst | Moved | Target |\n| --- | --- | --- | --- | --- | --- | --- |",
);
for (const [policy, knows, migration, mostRatio, mostMoved] of ROWS) {
  const runs = batches.map((batch) => {
    const scheduler = createScheduler({ ...KNOWLEDGE[knows](batch), policy, migration });
    for (const job of batch.jobs) scheduler.add(job);
    assertAudited(
      scheduler,
      knows === "half the capacity" ? "disproved" : scheduler.guarantee ? "held" : "none",
    );
    return { ratio: scheduler.makespan / batch.optimum, moved: scheduler.moved / batch.total };
  });
  const ratios = runs.map(({ ratio }) => ratio);
  const moved = mean(runs.map((run) => run.moved));
  const missed = mean(ratios) > mostRatio || moved > mostMoved;
  const limits = [mostRatio, mostMoved && `${Math.round(100 * mostMoved)}%`].filter(Boolean).join(", ");
  const figures = [mean(ratios).toFixed(4), Math.max(...ratios).toFixed(3), `${(100 * moved).toFixed(1)}%`];
  console.log(
    `| ${[policy, knows, migration, ...figures, missed ? `${limits}: missed` : limits].join(" | ")} |`,
  );
  if (missed) process.exitCode = 1;
}
