// HiGHS, a general integer-programming solver, on the same two problems.
import assert from "node:assert";
import loadHighs from "highs";
import { audit, createScheduler, formatRecord, optimum } from "tierfit";
import { seeded } from "../../test/support/random.js";
import { readPartitions } from "../data.js";
import { assertAudited, atLeast, median, milliseconds } from "./measure.js";

/** HiGHS's seconds for one instance. Its total is then a lower bound on what it needs. */
const RIVAL_TIME_LIMIT = 2;

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

/** The machine of each job at the least makespan. Jobs that have a `machine` may move within the budget. */
function solve(highs, jobs, budget) {
  const terms = (weight) =>
    jobs.map((job, at) => `${weight(job) < 0 ? "-" : "+"} ${Math.abs(weight(job))} x${at}`).join(" ");
  const loadOf = (chosen) => sumOf(chosen.map(({ size }) => size));
  const cost = ({ size, machine }) => (machine === 1 ? size : machine === 2 ? -size : 0);
  const model = `Minimize
    makespan
    Subject To
    ${terms(({ size }) => size)} - makespan <= 0
    ${terms(({ size }) => size)} + makespan >= ${loadOf(jobs)}
    ${terms(cost)} <= ${budget - loadOf(jobs.filter(({ machine }) => machine === 2))}
    ${terms(({ grade }) => (grade === 1 ? 1 : 0))} <= 0
    General
    makespan
    Binary
    ${jobs.map((_, at) => `x${at}`).join(" ")}
    End`;
  const { Status, Columns } = highs.solve(model, { mip_rel_gap: 0, time_limit: RIVAL_TIME_LIMIT });
  return {
    finished: Status === "Optimal",
    machines: jobs.map((_, at) => (Columns[`x${at}`].Primal > 0.5 ? 2 : 1)),
  };
}

/** Re-solves at every arrival, with migration 1. Returns the plan log. */
function planWithHighs(highs, jobs) {
  const placed = [];
  const log = [{ type: "start", version: 1, machines: ["1", "2"], policy: "highs", migration: "1" }];
  for (const job of jobs) {
    const { machines } = solve(highs, [...placed, job], job.size);
    const moves = placed.flatMap(({ id, machine }, at) =>
      machine === machines[at] ? [] : { id, from: machine, to: machines[at] },
    );
    placed.push({ ...job });
    for (const [at, machine] of machines.entries()) placed[at].machine = machine;
    log.push({ type: "job", ...placed.at(-1), size: String(job.size), moves, reason: "highs" });
  }
  return log.map(formatRecord);
}

export async function* decision() {
  const highs = await loadHighs();
  const random = seeded(1);
  const inputs = Array.from({ length: 21 }, (_, extra) => {
    const job = (_, at) => ({
      id: `job-${at}`,
      size: 1 + Math.floor(random() * 1000),
      grade: random() < 0.2 ? 1 : 2,
    });
    const jobs = Array.from({ length: 10 + extra }, job);
    return { jobs, capacity: optimum(jobs).makespan };
  });
  const arrivals = sumOf(inputs.map(({ jobs }) => jobs.length));
  const meanRatio = (makespans) =>
    (sumOf(makespans.map((makespan, at) => makespan / inputs[at].capacity)) / inputs.length).toFixed(4);

  const runRival = () => inputs.map(({ jobs }) => planWithHighs(highs, jobs));
  const verdicts = runRival().map(audit);
  assert(verdicts.every(({ ok }) => ok));
  const theirs = milliseconds(runRival) / arrivals;

  for (const knows of ["capacity", "nothing"]) {
    const run = () =>
      inputs.map(({ jobs, capacity }) => {
        const scheduler = createScheduler(knows === "capacity" ? { capacity } : {});
        for (const job of jobs) scheduler.add(job);
        return scheduler;
      });
    const schedulers = run();
    for (const scheduler of schedulers) assertAudited(scheduler, "held");
    const ours = median(Array.from({ length: 400 }, () => milliseconds(run)).slice(200)) / arrivals;
    const makespans = [schedulers, verdicts].map((results) =>
      meanRatio(results.map(({ makespan }) => Number(makespan))),
    );
    const detail = `${(1000 * ours).toFixed(1)} µs against ${theirs.toFixed(1)} ms; makespan over optimum ${makespans.join(" against ")}`;
    yield atLeast(`A decision knowing ${knows}, times faster than HiGHS`, theirs / ours, 1000, detail);
  }
}

export async function* partitions(folder) {
  const highs = await loadHighs();
  const instances = readPartitions(folder);
  const makespanOf = (jobs, machines) =>
    Math.max(
      ...[1, 2].map((machine) => sumOf(jobs.map(({ size }, at) => (machines[at] === machine ? size : 0)))),
    );
  for (const { jobs, optimum: published } of instances) {
    const { proven, placement } = optimum(jobs);
    assert.deepEqual([proven, makespanOf(jobs, placement)], [true, published]);
  }
  const ours = median([1, 2, 3].map(() => milliseconds(() => instances.map(({ jobs }) => optimum(jobs)))));

  let answers;
  const theirs = milliseconds(() => {
    answers = instances.map(({ jobs }) => solve(highs, jobs, 0));
  });
  const solved = instances.filter(
    ({ jobs, optimum }, at) => answers[at].finished && makespanOf(jobs, answers[at].machines) === optimum,
  );
  const detail = `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms; all ${instances.length} proven, against ${solved.length} with ${RIVAL_TIME_LIMIT} s each`;
  yield atLeast("`optimum`, times faster than HiGHS", theirs / ours, 100, detail);
}
