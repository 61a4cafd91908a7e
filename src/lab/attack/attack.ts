import { parseSum } from "../../model/amount.js";
import { over } from "../../model/fraction.js";
import { checkOptionNames } from "../../model/options.js";
import { createScheduler, type Decision, type Placement } from "../../pair/scheduler.js";
import {
  type Illegal,
  illegal,
  type Judgement,
  judge,
  SUBJECT_OPTIONS,
  type SubjectOptions,
  subjectOf,
} from "../subject.js";
import { type Adversary, adversaryFor, type LabJob } from "./adversary.js";
import { ADVERSARY_OPTIONS, type AdversaryOptions, strategyFor } from "./strategy.js";

export interface AttackOptions extends AdversaryOptions, SubjectOptions {}

/** A job, why it came, the policy's reply, and the loads after it. */
export interface Round extends LabJob, Omit<Decision, "disproof"> {
  readonly why: string;
  readonly sand: boolean;
  readonly loads: readonly string[];
}

interface Game extends Pick<Adversary, "migration" | "construction" | "bound" | "forces"> {
  readonly policy: string;
  readonly knows: "capacity" | "total";
  readonly input: readonly LabJob[];
  readonly rounds: readonly Round[];
}

interface Finished extends Judgement {
  readonly why: string;
  readonly makespan: string;
  readonly optimum: string;
  /** An optimal placement, which shows that the input kept the promise. */
  readonly witness: readonly Placement[];
}

export type AttackResult = Game & (Finished | Illegal);

/** Plays the paper's adversary against a policy. */
export function attack(options: AttackOptions = {}): AttackResult {
  checkOptionNames(options, [...SUBJECT_OPTIONS, ...ADVERSARY_OPTIONS]);
  const strategy = strategyFor(options);
  const subject = subjectOf(options, { knows: strategy.knows, migration: strategy.migration });
  const { promise, next, ...about } = adversaryFor(strategy);
  const { policy, tolerance } = options;
  const scheduler = createScheduler({ ...promise, migration: about.migration, policy, tolerance });

  const input: LabJob[] = [];
  const rounds: Round[] = [];
  const game = { policy: subject.name, knows: strategy.knows, ...about, input, rounds };
  let turn = next(scheduler);
  for (; !turn.done; turn = next(scheduler)) {
    const { job, why, sand } = turn;
    input.push(job);
    try {
      const { machine, moves, reason } = scheduler.add(job);
      rounds.push({ ...job, why, sand, machine, moves, reason, loads: scheduler.exact.loads });
    } catch (error) {
      return { ...illegal(error), ...game };
    }
  }

  const { why, optimum, witness } = turn;
  const { makespan } = scheduler.exact;
  const ratio = over(parseSum(makespan, "makespan"), parseSum(optimum, "optimum"));
  return { ...judge(ratio, subject), ...game, why, makespan, optimum, witness };
}
