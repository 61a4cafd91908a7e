// The jobs that the plan leaves without a machine that they may stay on, each with its causes.
import { counted, numeral } from "../../model/count.js";
import { printable } from "../../model/errors.js";
import type { Placement } from "../placement.js";
import { idOfJob } from "../problem/problem.js";
import type { Rebalanced } from "../result.js";
import { needsInWords } from "../rules/needs.js";
import { brokenBy, causesInWords, countCauses } from "../rules/rules.js";
import { surplusOf } from "../search/stranded.js";

/** Machines to ask, over all the jobs. Past that, as when a fleet is far too small, a job gets only its reason. */
const EFFORT = 2_000_000;

export function unplacedOf(end: Placement, astray: readonly number[]): Rebalanced["unplaced"] {
  const { problem } = end;
  const { machines } = problem;
  const topTier = machines.reduce(
    (top, { tier, isDraining }) => (isDraining ? top : Math.min(top, tier)),
    Infinity,
  );
  const jobs = surplusOf(end, astray).map((job) => ({ job, id: idOfJob(problem, job) }));
  return jobs
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map(({ job, id }, at) => {
      const machine = end.machineOf(job);
      const reason =
        machine && end.isPinned(job) ? "pinned" : end.gradeOf(job) < topTier ? "no-tier" : "no-room";
      const where = machine && { machine: machine.name, rule: brokenBy(end, job)?.name };
      if (at * machines.length > EFFORT) return { id, ...where, reason };
      const causes = countCauses(end, job, machines);
      const why = reason === "pinned" ? "it is pinned" : (tooFewMachines(end, job) ?? causesInWords(causes));
      return { id, ...where, reason, causes, why: why || "there is no other machine" };
    });
}

function tooFewMachines(end: Placement, job: number): string | undefined {
  const [copies, { length }] = [end.copiesOf(job), end.poolOf(job).machines];
  if (length === 0 || copies.filter((copy) => end.poolOf(copy) === end.poolOf(job)).length <= length)
    return undefined;
  const labels = end.needsOf(job);
  const which =
    labels.length > 0
      ? `${length === 1 ? "has" : "have"} the label ${needsInWords(labels)}`
      : "may take them";
  return printable(`${numeral(copies.length)} copies, but only ${counted(length, "machine")} ${which}`);
}
