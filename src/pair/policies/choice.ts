import type { Machine } from "../job.js";
import type { ExactJob, PlacedJob, Schedule } from "../schedule.js";

/** A built-in policy's proposal, with every field given. */
export interface Choice {
  readonly machine: Machine;
  readonly moves: readonly PlacedJob[];
  readonly reason: string;
}

const NO_MOVES: readonly PlacedJob[] = [];

export function placeOn(machine: Machine, reason: string, moves = NO_MOVES): Choice {
  return { machine, moves, reason };
}

/** Machine 2's load once the job has taken a machine and the moves are made. */
export function load2After(schedule: Schedule, job: ExactJob, machine: Machine, moves = NO_MOVES): bigint {
  return moves.reduce(load2AfterMove, machine === 2 ? schedule.load(2) + job.size : schedule.load(2));
}

export function load2AfterMove(load2: bigint, move: PlacedJob): bigint {
  return move.machine === 1 ? load2 + move.size : load2 - move.size;
}

export function sizeOf(jobs: readonly PlacedJob[]): bigint {
  let sum = 0n;
  for (const job of jobs) sum += job.size;
  return sum;
}
