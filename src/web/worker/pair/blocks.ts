import type { Grade, Machine } from "../../../pair/job.js";
import type { Timeline } from "./timeline.js";

/** What the step did to a job, in the order of stacking. */
const ROLES = ["still", "moved", "arrived"] as const;
type Role = (typeof ROLES)[number];

/** One job in a machine's stack, or a group of jobs too small to see. */
export interface Block {
  readonly machine: Machine;
  readonly grade: Grade;
  readonly role: Role;
  readonly size: number;
  readonly count: number;
  /** Only for a single job. */
  readonly job?: { readonly id: string; readonly size: string };
}

/** Both stacks after a step, each from the bottom up. Jobs of size `tiny` or less are grouped. */
export function blocksAt(timeline: Timeline, step: number, tiny: number): Block[] {
  const { records, sizes } = timeline;
  const machines = timeline.machinesAt(step);
  const moved = new Set(records[step - 1]?.moves.map(({ id }) => timeline.indexOf(id)));
  const piles = new Map<number, { index: number; role: Role; size: number; count: number }>();
  for (let index = 0; index < step; index++) {
    const role = index === step - 1 ? 2 : moved.has(index) ? 1 : 0;
    // Groups take negative keys, which puts each below the single jobs of its kind.
    const key = sizes[index] > tiny ? index : -(machines[index] * 100 + records[index].grade * 10 + role);
    const pile = piles.get(key) ?? { index, role: ROLES[role], size: 0, count: 0 };
    pile.size += sizes[index];
    pile.count++;
    piles.set(key, pile);
  }
  return [...piles]
    .sort(([a], [b]) => a - b)
    .map(([, { index, role, size, count }]): Block => {
      const { id, size: exact, grade } = records[index];
      const job = count === 1 ? { id, size: exact } : undefined;
      return { machine: machines[index], grade, role, size, count, job };
    })
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || a.grade - b.grade);
}
