// Step 2: a level that no placement which keeps the rules can stay below. People read it as "the ideal".
import { quote } from "../../model/errors.js";
import { compare, type Fraction, fraction } from "../../model/fraction.js";
import { higher, ZERO } from "../../model/levels.js";
import type { Problem } from "../problem/problem.js";
import type { Resource } from "../problem/resources.js";
import type { Pool } from "../problem/view.js";
import { censusOf, type Repaired } from "./census.js";
import { type Bound, crowding } from "./crowding.js";

/** The machines that have a level in this resource. */
export function sharing({ machines }: Problem, { weights }: Resource): number[] {
  return machines.flatMap(({ index, isDraining }) => (isDraining || weights[index] === 0n ? [] : index));
}

/** The highest level among those machines. */
export function makespanOf(problem: Problem, resource: Resource, loads: readonly bigint[]): Fraction {
  return sharing(problem, resource).reduce(
    (top, index) => higher(top, fraction(loads[index], resource.weights[index])),
    ZERO,
  );
}

export function lowerBound(
  view: Repaired,
  resource: Resource,
  machines: readonly number[] = sharing(view.problem, resource),
): Bound {
  const { weights } = resource;
  const census = censusOf(view, resource, machines);
  let best = crowding(view, resource, census);
  function consider(load: bigint, weight: bigint, cause: () => string): void {
    const level = fraction(load, weight);
    if (compare(level, best.level) > 0) best = { level, cause: cause() };
  }

  for (const machine of machines) {
    const { name } = view.problem.machines[machine];
    consider(census.fixed[machine], weights[machine], () => `the jobs that cannot leave ${quote(name)}`);
  }
  // The k largest copies of a set are on k machines, one of which is no heavier than the k-th heaviest.
  const heaviestFirst = machines.toSorted((a, b) => Number(weights[b] - weights[a]));
  const usable = new Map<Pool, number[]>();
  for (const { pool, largest } of census.families) {
    const own = usable.get(pool) ?? heaviestFirst.filter((machine) => pool.has[machine]);
    usable.set(pool, own);
    for (const [at, amount] of largest.toReversed().entries())
      consider(amount, weights[own[at]], () => "the largest job");
  }
  return best;
}
