// A checked plan as the caller gets it, with the figures that say how good it is.
import { amountWriter } from "../../model/amount.js";
import { fraction } from "../../model/fraction.js";
import { FULL, higher } from "../../model/levels.js";
import type { Bound } from "../bounds/crowding.js";
import { leastMoved } from "../bounds/least-moved.js";
import type { Outcome } from "../check.js";
import { leastWaves } from "../order/waves.js";
import { idOfJob, NOWHERE } from "../problem/problem.js";
import type { Rebalanced } from "../result.js";
import { inBothForms, makespansOf, resourceChanges } from "./resources.js";
import { unplacedOf } from "./unplaced.js";

export function report(outcome: Outcome, bounds: readonly (Bound | undefined)[]): Rebalanced {
  const { end, moves } = outcome;
  const { problem, places } = end;
  const { machines, listed, ids, rows, goal } = problem;
  const [{ amounts, scale, isLimited }] = problem.resources;
  const write = amountWriter(scale);
  const sizeOf = (some: typeof moves): bigint => some.reduce((sum, { job }) => sum + amounts.at(job), 0n);

  const astray: number[] = [];
  const ends = new Int32Array(rows.length);
  for (let job = 0; job < rows.length; job++) ends[rows[job]] = places[job];
  for (let job = 0; job < rows.length; job++) if (end.isAstray(job)) astray.push(job);
  const placements: Rebalanced["placements"][number][] = [];
  for (let row = 0; row < ends.length; row++) {
    if (ends[row] !== NOWHERE) placements.push({ id: ids[row], machine: machines[ends[row]].name });
  }

  const resources = resourceChanges(outcome, bounds);
  const [size] = resources;
  const levels = makespansOf(end).map((level, at) =>
    resources[at].levelled || !resources[at].limited ? level : higher(level, FULL),
  );
  const spending = inBothForms({
    moved: fraction(sizeOf(moves), scale),
    required: fraction(sizeOf(moves.filter(({ required }) => required)), scale),
    leastMoved: fraction(leastMoved(end, levels, new Set(astray)), scale),
  });
  const over = new Set(resources.flatMap(({ overLimit }) => overLimit));
  const { makespanBefore, makespan, lowerBound, total, tolerance } = size;
  return {
    moves: moves.map(({ job, from, to, required, wave }) => {
      const move = {
        id: idOfJob(problem, job),
        from: machines[from].name,
        to: machines[to].name,
        size: write(amounts.at(job)),
        required,
      };
      return wave === undefined ? move : { ...move, wave };
    }),
    placements,
    machines: listed.map(({ name, tier, zone, isDraining }, at) => {
      const { weight, before, after } = size.machines[at];
      return { name, tier, weight, drained: isDraining, ...(zone !== undefined && { zone }), before, after };
    }),
    hasCapacities: isLimited,
    ...{ makespanBefore, makespan, lowerBound, total },
    ...spending.near,
    tolerance,
    withinTolerance: resources.every(({ withinTolerance }) => withinTolerance),
    unplaced: unplacedOf(end, astray),
    overCapacity: listed.flatMap(({ name }) => (over.has(name) ? name : [])),
    ...(!problem.isPlain && { resources }),
    ...(goal.atOnce && { waves: moves.at(-1)?.wave ?? 0, leastWaves: leastWaves(end, moves, goal.atOnce) }),
    exact: { ...size.exact, ...spending.exact },
  };
}
