// Decides exactly whether a placement can stay below a level, by bin completion (Korf, 2002): choose a machine for the
// largest job left, fill that machine in each way that no other way dominates, and go on with the rest.
import { ceilTimes, type Fraction } from "../../model/fraction.js";
import type { Deadline } from "../deadline.js";
import type { Problem } from "./problem.js";

/** The search recurses once for each job, and has no hope on many more. */
export const MOST_EXACT_JOBS = 1000;

/** A bigint step costs about this many floating-point ones. */
const STEP = 4;

/** The machine of each job, or null if there is no such placement. `order` is largest first. No base reaches `level`. */
export function placeBelow(
  { jobs, machines, step }: Problem,
  order: readonly number[],
  level: Fraction,
  deadline: Deadline,
): Int32Array | null {
  const rooms = machines.map(({ weight, base }) => ((ceilTimes(level, weight) - 1n - base) / step) * step);
  const machineOf = new Int32Array(jobs.length);
  const grades = [...new Set(order.map((job) => jobs[job].grade))];

  /** The room that may go unused, or a negative amount if some grade and the stricter ones cannot fit. */
  function slackOf(left: readonly number[], empty: readonly number[]): bigint {
    let slack = 0n;
    const smallest = jobs[left[left.length - 1]].size;
    for (const grade of grades) {
      let spare = 0n;
      for (const machine of empty)
        if (machines[machine].tier <= grade && rooms[machine] >= smallest) spare += rooms[machine];
      for (const job of left) if (jobs[job].grade <= grade) spare -= jobs[job].size;
      if (spare < 0n) return spare;
      slack = spare;
    }
    return slack;
  }

  function place(left: readonly number[], empty: readonly number[]): boolean {
    if (left.length === 0) return true;
    deadline.spend(STEP * (grades.length + 2) * (left.length + empty.length));
    const slack = slackOf(left, empty);
    const { size, grade } = jobs[left[0]];
    return (
      slack >= 0n &&
      empty.some((machine, at) => {
        const twin = empty[at - 1];
        if (at > 0 && rooms[twin] === rooms[machine] && machines[twin].tier === machines[machine].tier)
          return false;
        const others = (): number[] => empty.filter((other) => other !== machine);
        return (
          machines[machine].tier <= grade &&
          rooms[machine] >= size &&
          complete(machine, left, others(), slack)
        );
      })
    );
  }

  function complete(
    machine: number,
    left: readonly number[],
    empty: readonly number[],
    slack: bigint,
  ): boolean {
    const choices = left.filter((job, at) => at > 0 && jobs[job].grade >= machines[machine].tier);
    const rest = [...choices.map(() => 0n), 0n];
    for (let at = choices.length - 1; at >= 0; at--) rest[at] = rest[at + 1] + jobs[choices[at]].size;
    const taken = [left[0]];
    deadline.spend(STEP * (left.length + empty.length));

    // The machine must end with at most `waste` unused. If a job that was passed over would fit in what is unused,
    // or in place of a smaller one that is no stricter, then that filling is at least as good as this.
    function fill(start: number, room: bigint, waste: bigint): boolean {
      let passed: (typeof jobs)[number] | undefined;
      for (let at = start; at < choices.length; at++) {
        deadline.spend(2 * STEP);
        if (room - rest[at] > waste) return false;
        const job = jobs[choices[at]];
        if (job.size > room) continue;
        const gain = passed && passed.grade <= job.grade ? passed.size - job.size : undefined;
        if (gain !== 0n) {
          taken.push(choices[at]);
          if (fill(at + 1, room - job.size, gain !== undefined && gain <= waste ? gain - 1n : waste))
            return true;
          taken.pop();
        }
        passed = job;
        if (job.size <= waste) waste = job.size - 1n;
      }
      if (room > waste) return false;
      for (const job of taken) machineOf[job] = machine;
      return place(
        left.filter((job) => !taken.includes(job)),
        empty,
      );
    }
    return fill(0, rooms[machine] - jobs[left[0]].size, slack);
  }

  grades.sort((a, b) => a - b);
  const tightestFirst = [...machines.keys()].sort(
    (a, b) => machines[b].tier - machines[a].tier || Number(rooms[a] - rooms[b]),
  );
  return place(order, tightestFirst) ? machineOf : null;
}
