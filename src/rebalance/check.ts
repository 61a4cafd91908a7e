// Step 5: the search only proposes. Here its plan is carried out in whole numbers, against every rule.
import { quote } from "../model/errors.js";
import { compare, type Fraction } from "../model/fraction.js";
import { makespanOf } from "./bounds/lower-bound.js";
import type { Move } from "./order/dependencies.js";
import { leastWaves } from "./order/waves.js";
import { Placement } from "./placement.js";
import { idOfJob, NOWHERE, type Problem } from "./problem/problem.js";
import { forbiddenBy, isRequired } from "./rules/rules.js";

export class RefusedPlan extends Error {}

export interface CheckedMove extends Move {
  readonly required: boolean;
}

export interface Outcome {
  readonly moves: readonly CheckedMove[];
  /** By resource and then by machine. */
  readonly loadsBefore: readonly (readonly bigint[])[];
  readonly end: Placement;
}

/** Makes the moves, and then places the new jobs at their `ends`. */
export function carryOut(problem: Problem, moves: readonly Move[], ends: Int32Array): Outcome {
  const placement = new Placement(problem);
  const { places } = placement;
  const loadsBefore = placement.loads.map((loads) => [...loads]);
  const { machines, homes, resources, budget, goal } = problem;

  function start(job: number, to: number): boolean {
    const required = isRequired(placement, job, machines[to]);
    const rule = forbiddenBy(placement, job, machines[to], required);
    if (rule || places[job] !== homes[job] || to === homes[job]) {
      refuse(`job ${quote(idOfJob(problem, job))} may not go to ${quote(machines[to].name)}: ${rule?.name}.`);
    }
    placement.arrive(job, to);
    return required;
  }

  const checked: CheckedMove[] = [];
  for (const wave of wavesOf(moves)) {
    if (goal.atOnce && leastWaves(placement, wave, goal.atOnce) > 1) refuse("a wave is too large.");
    for (const move of wave)
      checked.push({
        job: move.job,
        from: move.from,
        to: move.to,
        wave: move.wave,
        required: start(move.job, move.to),
      });
    for (const { job, from } of wave) placement.leave(job, from);
  }
  for (let job = 0; job < ends.length; job++)
    if (homes[job] === NOWHERE && ends[job] !== NOWHERE) start(job, ends[job]);

  const optional = checked.filter(({ required }) => !required);
  const spent = optional.reduce((sum, { job }) => sum + resources[0].amounts.at(job), 0n);
  if (optional.length > goal.maxMoves || spent > (budget ?? spent)) refuse("it breaks a limit on moving.");
  const topOf = (loads: readonly bigint[]): Fraction => makespanOf(problem, resources[0], loads);
  const isAllOptional = optional.length === checked.length && !homes.includes(NOWHERE);
  if (
    resources.length === 1 &&
    isAllOptional &&
    compare(topOf(placement.loads[0]), topOf(loadsBefore[0])) > 0
  ) {
    refuse("it makes the fullest machine fuller.");
  }
  return { moves: checked, loadsBefore, end: placement };
}

/** A move without a wave is one by itself. */
function* wavesOf(moves: readonly Move[]): Generator<readonly Move[]> {
  for (let start = 0, end = 1; start < moves.length; start = end++) {
    while (end < moves.length && moves[end].wave !== undefined && moves[end].wave === moves[start].wave)
      end++;
    yield moves.slice(start, end);
  }
}

function refuse(fault: string): never {
  throw new RefusedPlan(`tierfit refused its own plan, which is a bug: ${fault}`);
}
