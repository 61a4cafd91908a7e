import type { Machine } from "../job.js";
import type { PlacedJob } from "../schedule.js";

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

export function sizeOf(jobs: readonly PlacedJob[]): bigint {
  let sum = 0n;
  for (const job of jobs) sum += job.size;
  return sum;
}
