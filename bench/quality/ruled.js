// How far `rebalance` is from HiGHS on small clusters with copies, zones and two resources. HiGHS chooses only where
// the jobs end. It need not find an order of moves, so the gap can only be overstated.
import assert from "node:assert";
import loadHighs from "highs";
import { rebalance } from "tierfit";
import { carryOut } from "../../test/rebalance/judge.js";
import { seeded } from "../../test/support/random.js";
import { readTrace } from "../data.js";
import { heading, mean, percent, row } from "../table.js";

const RIVAL_NODES = 1000;
const CASES = 12;
/** Sets of two copies, and machines, which take three zones in turn. */
const SHAPES = [
  [6, 4],
  [12, 6],
  [24, 9],
];
const COLUMNS = ["Copies", "Machines", "Proved", "Matched", "Mean gap", "Worst gap"];

export async function* ruled(folder) {
  const highs = await loadHighs();
  const random = seeded(1);
  const trace = readTrace(folder, "identity-idp-rspec.csv").filter(
    ({ size }) => size >= 500 && size <= 10_000,
  );
  const pick = (items) => items[Math.floor(random() * items.length)];
  yield* heading(
    "`rebalance` with rules, at tolerance 0 and a budget of 25%, against HiGHS's proved worst ratio",
    COLUMNS,
  );
  for (const [sets, count] of SHAPES) {
    const machines = Array.from({ length: count }, (_, at) => ({ name: `m${at}`, zone: `z${at % 3}` }));
    const gaps = Array.from({ length: CASES }, () => {
      const jobs = Array.from({ length: sets }, (_, set) => {
        const [first, size, cpu] = [pick(machines), pick(trace).size, pick(trace).size];
        const second = pick(machines.filter(({ zone }) => zone !== first.zone));
        return [first, second].map(({ name }, at) => ({
          id: `${set}_${at}`,
          size,
          uses: { cpu },
          apart: `${set}`,
          machine: name,
        }));
      });
      return gap(highs, jobs.flat(), machines) ?? [];
    }).flat();
    const figures = [mean(gaps), Math.max(...gaps)].map((share) => percent(share, 3));
    yield row([
      2 * sets,
      count,
      `${gaps.length} of ${CASES}`,
      gaps.filter((gap) => gap < 1e-6).length,
      ...figures,
    ]);
  }
}

function gap(highs, jobs, machines) {
  const budget = Math.floor(jobs.reduce((sum, { size }) => sum + size, 0) / 4);
  const options = { machines, budget, tolerance: 0 };
  const plan = rebalance(jobs, options);
  const end = carryOut(jobs, options, plan);
  const variable = (job, { name }) => `x${job.id}_${name}`;
  const sumOf = (some, on, factor) =>
    some.flatMap((job) => on(job).map((machine) => `${factor(job)} ${variable(job, machine)}`)).join(" + ");
  const zones = [...new Set(machines.map(({ zone }) => zone))].map((own) =>
    machines.filter(({ zone }) => zone === own),
  );
  const model = [
    "Minimize\nratio\nSubject To",
    ...jobs.map(
      (job) =>
        `${sumOf(
          [job],
          () => machines,
          () => 1,
        )} = 1`,
    ),
    ...[...end.sets.values()].flatMap((copies) =>
      zones.map(
        (zone) =>
          `${sumOf(
            copies,
            () => zone,
            () => 1,
          )} <= 1`,
      ),
    ),
    ...plan.resources.flatMap(({ name, lowerBound, makespanBefore }) =>
      machines.flatMap((machine) => {
        const load = sumOf(
          jobs,
          () => [machine],
          (job) => end.amount(job, name),
        );
        // Neither side may raise a resource to lower another.
        return [`${load} - ${lowerBound} ratio <= 0`, `${load} <= ${makespanBefore}`];
      }),
    ),
    `${sumOf(
      jobs,
      (job) => machines.filter(({ name }) => name !== job.machine),
      ({ size }) => size,
    )} <= ${budget}`,
    "Binary",
    ...jobs.flatMap((job) => machines.map((machine) => variable(job, machine))),
    "End",
  ];
  const { Status, ObjectiveValue } = highs.solve(model.join("\n"), {
    mip_rel_gap: 0,
    mip_max_nodes: RIVAL_NODES,
  });
  if (Status !== "Optimal") return undefined;
  assert(ObjectiveValue > 1 - 1e-6, "HiGHS is below the lower bound");
  const reached = Math.max(...plan.resources.map(({ name, lowerBound }) => end.makespan(name) / lowerBound));
  return Math.max(0, reached / ObjectiveValue - 1);
}
