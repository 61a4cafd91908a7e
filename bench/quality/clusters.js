// `rebalance` on real clusters with rules and several resources. The tests' judge carries each plan out.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rebalance } from "tierfit";
import { carryOut } from "../../test/rebalance/judge.js";
import { milliseconds } from "../speed/measure.js";
import { heading, percent, row, target } from "../table.js";

/** The most that each figure may be. Solr's optimum is 1.387, and Ceph's own balancer reaches 1.0078 in 404 moves. */
const TARGETS = {
  "bytedance-m3": { level: 1.05, share: 0.286, moves: 700 },
  "ceph-88-upmap": { level: 1.00785, moves: 383, waves: 1.2, options: { tolerance: 0, maxMoves: 383 } },
  "solr-48": { optimum: 1.387, options: { tolerance: 0 } },
  "alibaba-gpu-labels": { level: 1.05, share: 0.05 },
  "roadef-a1_4": { level: 1.05, share: 0.08 },
  "roadef-b_01": { level: 1.05, share: 0.056 },
  "roadef-b_04": { level: 1.05, share: 0.035 },
  "roadef-a1_2": { level: 1.055 },
  "roadef-a2_2": { level: 1.25 },
  "roadef-a2_4": { level: 1.085 },
};

const COLUMNS = [
  "Cluster",
  "Jobs",
  "Machines",
  "Levelled",
  "Before",
  "After",
  "Size moved",
  "Least",
  "Moves",
  "Waves",
  "Least",
  "Time",
  "Target",
];

export function* clusters(folder) {
  yield* heading("`rebalance` on clusters with rules, two moves at once", COLUMNS);
  for (const [name, most] of Object.entries(TARGETS)) {
    const { jobs, machines, level } = JSON.parse(
      readFileSync(join(folder, "clusters", `${name}.json`), "utf8"),
    );
    const options = { machines, level, atOnce: 2, ...most.options };
    let plan;
    const time = milliseconds(() => {
      plan = rebalance(jobs, options);
    });
    const [start, end] = [{ moves: [], placements: [] }, plan].map((made) => carryOut(jobs, options, made));
    const moved = plan.moves.reduce((sum, { id }) => sum + end.byId.get(id).size, 0);
    const [share, ideal] = [moved / plan.total, plan.lowerBound / plainBound(end, "size")];
    // A share below the proved least cannot be met, so there the run fails only if the plan is 1% above that least.
    const least = plan.leastMoved / plan.total;
    const shareTarget = (text) =>
      most.share < least
        ? `${text}: missed, and below the least; ${target("within 1% of it", share <= 1.01 * least)}`
        : target(text, share <= most.share);
    const targets = [
      most.level && target(most.level, levelOf(end) <= most.level * (1 + 1e-12)),
      most.share && shareTarget(percent(most.share)),
      most.moves && target(`${most.moves} moves`, plan.moves.length <= most.moves),
      most.waves && target("waves within 20%", plan.waves <= most.waves * plan.leastWaves),
      most.optimum &&
        target(`ideal ${ideal.toFixed(4)}, within 1% of ${most.optimum}`, ideal >= most.optimum / 1.01),
    ];
    yield row([
      ...[name, jobs.length, machines.length, end.levelled.length],
      ...[start, end].map((cluster) => levelOf(cluster).toFixed(4)),
      ...[share, least].map((part) => percent(part, 2)),
      ...[plan.moves.length, plan.waves, plan.leastWaves, `${(time / 1000).toFixed(1)} s`],
      targets.filter(Boolean).join("; "),
    ]);
  }
}

/** The worst resource's fullest machine over a bound that knows no rules, so that tierfit's own bound cannot flatter it. */
function levelOf(cluster) {
  return Math.max(
    ...cluster.levelled.map((resource) => cluster.makespan(resource) / plainBound(cluster, resource)),
  );
}

function plainBound({ jobs, machines, amount, weight }, resource) {
  const [amounts, weights] = [
    jobs.map((job) => amount(job, resource)),
    machines.map((machine) => weight(machine, resource)),
  ];
  const sum = (values) => values.reduce((total, value) => total + value);
  return Math.max(sum(amounts) / sum(weights), Math.max(...amounts) / Math.max(...weights));
}
