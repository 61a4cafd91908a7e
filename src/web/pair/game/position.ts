import {
  type Adversary,
  type Challenge,
  createAdversary,
  type Verdict,
} from "../../../lab/attack/adversary.js";
import { greedy } from "../../../pair/policies/greedy.js";
import type { Proposal } from "../../../pair/policy.js";
import { createScheduler, type Scheduler } from "../../../pair/scheduler.js";

/** The player's answer to one job. "pour" leaves it and all the rest to the greedy rule. */
export type Reply = Proposal | "pour";

export interface Rules {
  readonly knows: "capacity" | "total";
  readonly migration: string;
}

export interface Position {
  readonly adversary: Adversary;
  readonly scheduler: Scheduler;
  readonly turn: Challenge | Verdict;
}

/** Coarse enough for sizes of two or three digits, which a person can add up. */
const EPSILON = "0.01";

/** The game after these replies. The adversary is deterministic, so taking a reply back is a shorter replay. */
export function positionAfter(rules: Rules, replies: readonly Reply[]): Position {
  const adversary = createAdversary({ ...rules, epsilon: EPSILON });
  const scheduler = createScheduler({
    ...adversary.promise,
    migration: adversary.migration,
    policy(schedule, job) {
      const reply = replies[job.index] ?? "pour";
      return reply === "pour" ? greedy(schedule, job) : reply;
    },
  });
  let turn = adversary.next(scheduler);
  while (!turn.done && (scheduler.count < replies.length || replies.at(-1) === "pour")) {
    scheduler.add(turn.job);
    turn = adversary.next(scheduler);
  }
  return { adversary, scheduler, turn };
}
