// Each resource before and after.
import { amountWriter, formatAmount } from "../../model/amount.js";
import { compare, type Fraction, fraction, toNumber } from "../../model/fraction.js";
import { higher, widened, ZERO } from "../../model/levels.js";
import type { Bound } from "../bounds/crowding.js";
import { makespanOf, sharing } from "../bounds/lower-bound.js";
import type { Outcome } from "../check.js";
import type { Placement } from "../placement.js";
import { NOWHERE } from "../problem/problem.js";
import type { ResourceChange } from "../result.js";
import { heldBy } from "./held-by.js";

export function inBothForms<Name extends string>(
  figures: Record<Name, Fraction>,
): { near: Record<Name, number>; exact: Record<Name, string> } {
  const written = <Value>(write: (amount: Fraction) => Value): Record<Name, Value> =>
    Object.fromEntries(
      Object.entries<Fraction>(figures).map(([name, amount]) => [name, write(amount)]),
    ) as never;
  return { near: written(toNumber), exact: written(formatAmount) };
}

const levelOf = (load: bigint, weight: bigint): Fraction => (weight > 0n ? fraction(load, weight) : ZERO);

/** By resource, the highest level of a machine that stays. */
export function makespansOf({ problem, loads }: Placement): Fraction[] {
  return problem.resources.map((resource, at) => makespanOf(problem, resource, loads[at]));
}

export function resourceChanges(outcome: Outcome, bounds: readonly (Bound | undefined)[]): ResourceChange[] {
  const { end, loadsBefore } = outcome;
  const { problem } = end;
  const [jobsBefore, jobsAfter] = [problem.homes, end.places].map((places) => {
    const counts = new Int32Array(problem.machines.length);
    for (let job = 0; job < places.length; job++) if (places[job] !== NOWHERE) counts[places[job]]++;
    return counts;
  });
  const makespans = makespansOf(end);
  const targets = problem.resources.map(
    ({ tolerance }, at) => bounds[at] && widened(bounds[at].level, tolerance),
  );
  const ceilings = targets.map((target, at) => target && higher(target, makespans[at]));

  return problem.resources.map((resource, at) => {
    const { name, weights, scale, total, tolerance, isLevelled, isLimited } = resource;
    const write = amountWriter(scale);
    const [before, after, bound] = [loadsBefore[at], end.loads[at], bounds[at]];
    const standing = (
      load: bigint,
      weight: bigint,
      jobs: number,
    ): ResourceChange["machines"][number]["after"] => ({
      load: write(load),
      level: formatAmount(levelOf(load, weight)),
      jobs,
    });
    const fairLevel = (): Fraction => {
      const machines = sharing(problem, resource);
      const sum = (amounts: readonly bigint[]): bigint =>
        machines.reduce((sum, index) => sum + amounts[index], 0n);
      return levelOf(sum(after), sum(weights));
    };
    const { near, exact } = inBothForms({
      makespanBefore: weights.map((weight, index) => levelOf(before[index], weight)).reduce(higher),
      makespan: makespans[at],
      lowerBound: bound?.level ?? fairLevel(),
      total: fraction(total, scale),
      tolerance,
    });
    const withinTolerance = compare(makespans[at], targets[at] ?? makespans[at]) <= 0;
    return {
      name,
      levelled: isLevelled,
      limited: isLimited,
      ...near,
      withinTolerance,
      overLimit: problem.listed.flatMap(({ name, index }) =>
        isLimited && after[index] > weights[index] ? name : [],
      ),
      machines: problem.listed.map(({ name, index }) => ({
        name,
        weight: write(weights[index]),
        before: standing(before[index], weights[index], jobsBefore[index]),
        after: standing(after[index], weights[index], jobsAfter[index]),
      })),
      ...(bound?.cause && { boundBy: bound.cause }),
      ...(!withinTolerance && !problem.isPlain && { heldBy: heldBy(outcome, at, makespans[at], ceilings) }),
      exact,
    };
  });
}
