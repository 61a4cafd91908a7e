import { max } from "../../../model/fraction.js";
import { type Machine, otherMachine } from "../../job.js";
import type { ExactJob, Schedule } from "../../schedule.js";
import { type Choice, load2After, placeOn } from "../choice.js";
import { greedy } from "../greedy.js";
import { balanceGuard, openGuard } from "./open-guard.js";
import { search } from "./search.js";

/** With no true promise to aim at: nothing moves if the job has a safe place within the tolerance. */
export function balance(schedule: Schedule, job: ExactJob): Choice {
  const guard = schedule.disproved ? balanceGuard(schedule, job) : openGuard(schedule, job);
  const { twiceAim: sum, tolerated = 0n, isSafe } = guard;
  const makespanAt = (load2: bigint): bigint => max(load2, sum - load2);
  const load2With = (machine: Machine): bigint => load2After(schedule, job, machine);

  const lighter = greedy(schedule, job).machine;
  const allowed = job.grade === 1 ? [lighter] : [lighter, otherMachine(lighter)];
  const safe = allowed.find((machine) => isSafe(load2With(machine)));
  if (safe && makespanAt(load2With(safe)) <= tolerated) return placeOn(safe, "place");

  const choice = search(schedule, job, guard);
  const { machine, moves } = choice;
  if (moves.length === 0 || safe === lighter) return choice;
  // Moves are the price of the guarantee if it allows no place without them, or forbids one that would have done.
  const reached = makespanAt(load2After(schedule, job, machine, moves));
  const isPrice = !safe || makespanAt(load2With(lighter)) <= max(tolerated, reached);
  return isPrice ? placeOn(machine, "guarantee", moves) : choice;
}
