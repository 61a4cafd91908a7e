// Why a resource ends beyond its tolerance: what most often stops a job on its fullest machine from going lower.
import { printable, quote } from "../../model/errors.js";
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { sharing } from "../bounds/lower-bound.js";
import type { Outcome } from "../check.js";
import type { NumberedMachine } from "../problem/problem.js";
import { causeOf, forbiddenBy } from "../rules/rules.js";

/** Moves to try. A sample names the commonest cause as well as all would. */
const TRIES = 20_000;

/** `ceilings` has, for each levelled resource, the level that an optional move may not take it beyond. */
export function heldBy(
  { end }: Outcome,
  at: number,
  top: Fraction,
  ceilings: readonly (Fraction | undefined)[],
): string {
  const { problem, loads, places } = end;
  const { resources, machines, budget, goal } = problem;
  const { amounts, weights } = resources[at];
  const open = sharing(problem, resources[at]);
  const fullest = open.find(
    (index) => compare(fraction(loads[at][index], weights[index]), top) === 0,
  ) as number;
  const name = quote(machines[fullest].name);
  const levelWith = (job: number, to: number, resource: number): Fraction =>
    fraction(
      loads[resource][to] + resources[resource].amounts.at(job),
      resources[resource].weights[to] || 1n,
    );

  function obstacle(job: number, to: NumberedMachine): string | undefined {
    const rule = forbiddenBy(end, job, to);
    if (rule?.name === "pinned") return `the jobs on ${name} are pinned`;
    if (rule) return `a machine that could relieve ${name} ${causeOf(rule, end, job, to).text}`;
    const other = ceilings.findIndex(
      (ceiling, own) => ceiling && compare(levelWith(job, to.index, own), ceiling) > 0,
    );
    return other < 0
      ? undefined
      : `relieving ${name} would make ${printable(resources[other].name)} less level`;
  }

  const counts = new Map<string, number>();
  for (let job = 0, tries = 0; job < places.length && tries < TRIES; job++) {
    if (places[job] !== fullest || amounts.at(job) === 0n) continue;
    for (const to of open) {
      tries++;
      if (compare(levelWith(job, to, at), top) >= 0) continue;
      const cause = obstacle(job, machines[to]);
      if (!cause && (budget !== undefined || goal.maxMoves < Infinity)) return "the limit on moving";
      if (cause) counts.set(cause, 1 + (counts.get(cause) ?? 0));
    }
  }
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
  return commonest?.[0] ?? `the jobs on ${name} are too large to fit lower on another machine`;
}
