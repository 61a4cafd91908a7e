// The paper's adversary, a job at a time, for any player: a policy, or a person.
//
//   const adversary = createAdversary({ migration: "3/4", epsilon: 0.05 });
//   const scheduler = createScheduler({ ...adversary.promise, migration: adversary.migration, policy });
//   let turn = adversary.next(scheduler);
//   while (!turn.done) {
//     scheduler.add(turn.job);           // turn.why says why this job comes now
//     turn = adversary.next(scheduler);
//   }
//   // turn.why says how the game was lost; turn.witness is an optimal placement, of makespan turn.optimum
//
// Call `next` once for each job, after the job is placed and its moves are made. If the scheduler refuses a
// reply, let the player try the same turn again. A game has at most four jobs and then a few grains of sand,
// except with a total and a factor above 3.87, where the grains grow with the factor.

import { formatAmount } from "../../model/amount.js";
import { InputError } from "../../model/errors.js";
import { formatRatio } from "../../model/fraction.js";
import { checkOptionNames } from "../../model/options.js";
import type { Grade, Machine } from "../../pair/job.js";
import type { Placement } from "../../pair/scheduler.js";
import type { Offer, Tree } from "./constructions.js";
import { finishOf, idAt, optimalMachine } from "./finish.js";
import {
  ADVERSARY_OPTIONS,
  type AdversaryOptions,
  type Construction,
  type Strategy,
  strategyFor,
} from "./strategy.js";

/** A job whose size is exact text. */
export interface LabJob {
  readonly id: string;
  readonly size: string;
  readonly grade: Grade;
}

/** All that the adversary asks of the player. A scheduler will do. */
export interface Board {
  machineOf(id: string): Machine | undefined;
}

export interface Challenge {
  readonly done: false;
  readonly job: LabJob;
  readonly why: string;
  /** Whether the game is decided, and the job is one of the grains that finish the input. */
  readonly sand: boolean;
}

export interface Verdict {
  readonly done: true;
  readonly why: string;
  /** The ratio is the player's makespan over this. */
  readonly optimum: string;
  /** Every job of the game, in order of arrival, on its machine in an optimal placement. */
  readonly witness: readonly Placement[];
}

export interface Adversary {
  readonly promise: { readonly capacity: string } | { readonly total: string };
  readonly migration: string;
  readonly construction: Construction;
  /** The paper's lower bound: a fraction, or "(sqrt(33)-1)/4". */
  readonly bound: string;
  /** The fraction, within epsilon of the bound, that no player can stay below. */
  readonly forces: string;
  next(board: Board): Challenge | Verdict;
}

export function createAdversary(options: AdversaryOptions = {}): Adversary {
  checkOptionNames(options, ADVERSARY_OPTIONS);
  return adversaryFor(strategyFor(options));
}

export function adversaryFor(strategy: Strategy): Adversary {
  let board: Board;
  let last: Challenge | Verdict | undefined;
  const game = play(strategy, { machineOf: (id) => board.machineOf(id) });
  return {
    promise: strategy.knows === "total" ? { total: "2" } : { capacity: "1" },
    migration: formatAmount(strategy.migration),
    construction: strategy.construction,
    bound: strategy.bound,
    forces: formatRatio(strategy.forces),
    next(current) {
      if (last?.done) return last;
      if (last && current.machineOf(last.job.id) === undefined) {
        throw new InputError(`job ${last.job.id} is not placed yet. Add it before asking for the next.`);
      }
      board = current;
      last = game.next().value;
      return last;
    },
  };
}

function* play(strategy: Strategy, board: Board): Generator<Challenge, Verdict> {
  const path: Offer[] = [];
  const jobs: LabJob[] = [];
  let tree: Tree = strategy.tree;
  while ("branches" in tree) {
    const job = { id: idAt(path.length), size: formatAmount(tree.size), grade: tree.grade };
    path.push(tree);
    jobs.push(job);
    yield { done: false, job, why: tree.why, sand: false };
    const [first, second] = [board.machineOf("J1"), board.machineOf("J2")];
    tree = tree.branches.filter(({ holds }) => holds(first, second))[0].next;
  }

  const ending = tree;
  const { heaps, optimum } = finishOf(path, ending, strategy);
  const witness = jobs.map((job): Placement => ({ ...job, machine: optimalMachine(ending, job.id) }));
  const kind = ending.sandGrade === 1 ? "Restricted" : "Ordinary";
  const why = `${kind} sand fills the room that is left, in grains too small to move J1 or J2.`;
  for (const { grains, grain, machine } of heaps) {
    const size = formatAmount(grain);
    for (let count = 0; count < grains; count++) {
      const job = { id: `sand${witness.length - jobs.length + 1}`, size, grade: ending.sandGrade };
      witness.push({ ...job, machine });
      yield { done: false, job, why, sand: true };
    }
  }
  return { done: true, why: ending.why, optimum: formatAmount(optimum), witness };
}
