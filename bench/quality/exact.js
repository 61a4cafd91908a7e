// How far `rebalance` is from the best that a budget allows, on placements small enough for HiGHS, a general
// integer-programming solver, to prove. The sizes are real, and the jobs start on machines drawn at random.
import assert from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import loadHighs from "highs";
import { rebalance } from "tierfit";
import { seeded } from "../../test/support/random.js";
import { readTrace } from "../data.js";
import { milliseconds } from "../speed/measure.js";
import { heading, mean, percent, row } from "../table.js";

/** HiGHS's limit for one placement, which is the same on any computer. What it has not proved counts only in its time. */
const RIVAL_NODES = 1000;
const PERCENTAGES = [5, 15, 30];

/** How many jobs, and the tier and weight of each machine. */
const SHAPES = [
  [12, [1, 1, 1], [1, 1, 1]],
  [30, [1, 1, 2, 2, 2], [1, 1, 1, 2, 3]],
  [60, [1, 1, 1, 2, 2, 2, 2, 2], [2, 1, 1, 1, 1, 1, 2, 2]],
];

const COLUMNS = ["Jobs", "Machines", "Proved", "Matched", "Mean gap", "Worst gap", "Mean time", "HiGHS's"];

const sumOf = (jobs) => jobs.reduce((sum, { size }) => sum + size, 0);

export async function* exact(folder) {
  const highs = await loadHighs();
  const random = seeded(1);
  const traces = readdirSync(join(folder, "traces"))
    .sort()
    .map((name) => readTrace(folder, name));
  yield* heading(
    `\`rebalance\` at tolerance 0 against HiGHS's proved makespan, with budgets of ${PERCENTAGES.join(", ")}%`,
    COLUMNS,
  );
  for (const [count, tiers, weights] of SHAPES) {
    const machines = tiers.map((tier, at) => ({ name: String(at), tier, weight: weights[at] }));
    // Neither side is timed before it has been compiled.
    race(highs, scatter(random, traces[0], count, machines), machines, 1e9);
    const runs = traces.flatMap((trace) => {
      const jobs = scatter(random, trace, count, machines);
      return PERCENTAGES.map((share) => race(highs, jobs, machines, Math.floor((sumOf(jobs) * share) / 100)));
    });
    const gaps = runs.flatMap(({ gap }) => gap ?? []);
    yield row([
      count,
      machines.length,
      `${gaps.length} of ${runs.length}`,
      gaps.filter((gap) => gap === 0).length,
      percent(mean(gaps), 3),
      percent(Math.max(...gaps), 3),
      ...["ours", "theirs"].map((side) => `${mean(runs.map((run) => run[side])).toFixed(1)} ms`),
    ]);
  }
}

function scatter(random, trace, count, machines) {
  const first = Math.floor(random() * (trace.length - count));
  return trace.slice(first, first + count).map((job) => {
    const usable = machines.filter(({ tier }) => tier <= job.grade);
    return { ...job, machine: usable[Math.floor(random() * usable.length)].name };
  });
}

function race(highs, jobs, machines, budget) {
  let result;
  let best;
  const ours = milliseconds(() => {
    result = rebalance(jobs, { machines, budget, tolerance: 0 });
  });
  const theirs = milliseconds(() => {
    best = solve(highs, jobs, machines, budget);
  });
  const makespanOf = (places) => {
    assert(sumOf(jobs.filter(({ machine }, at) => machine !== places[at])) <= budget);
    return Math.max(
      ...machines.map(({ name, weight }) => sumOf(jobs.filter((_, at) => places[at] === name)) / weight),
    );
  };
  const reached = makespanOf(result.placements.map(({ machine }) => machine));
  assert(!best || result.lowerBound <= makespanOf(best), "HiGHS is below the lower bound");
  // HiGHS proves only to within its tolerances, so it can lose by a hair.
  return { ours, theirs, gap: best && Math.max(0, reached / makespanOf(best) - 1) };
}

/** The machine of each job at the least makespan, if that is proved within the limit. */
function solve(highs, jobs, machines, budget) {
  const choices = jobs.flatMap((job, at) =>
    machines.flatMap(({ name, tier }) =>
      tier <= job.grade ? { job, name, variable: `x${at}_${name}` } : [],
    ),
  );
  const countOf = (some) => some.map(({ variable }) => variable).join(" + ");
  const sizeOf = (some) => some.map(({ job, variable }) => `${job.size} ${variable}`).join(" + ");
  const on = (machine) => choices.filter(({ name }) => name === machine);
  const model = [
    "Minimize\nmakespan\nSubject To",
    ...jobs.map((one) => `${countOf(choices.filter(({ job }) => job === one))} = 1`),
    ...machines.map(({ name, weight }) => `${sizeOf(on(name))} - ${weight} makespan <= 0`),
    `${sizeOf(choices.filter(({ job, name }) => name !== job.machine))} <= ${budget}`,
    "Binary",
    ...choices.map(({ variable }) => variable),
    "End",
  ];
  const { Status, Columns } = highs.solve(model.join("\n"), { mip_rel_gap: 0, mip_max_nodes: RIVAL_NODES });
  if (Status !== "Optimal") return undefined;
  return choices.filter(({ variable }) => Columns[variable].Primal > 0.5).map(({ name }) => name);
}
