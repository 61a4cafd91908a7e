// A schedule on a grid as a short string, with a character for each job, so that millions fit in memory.
import type { Machine } from "../../pair/job.js";
import type { GridJob, Hindsight } from "./grid.js";
import type { Detail } from "./watch.js";

export interface Seated extends GridJob {
  readonly machine: Machine;
}

export function pack(jobs: readonly Seated[]): string {
  return String.fromCharCode(...jobs.map(({ size, grade, machine }) => 3 * size + grade + machine - 2));
}

export function unpack(packed: string): Seated[] {
  const jobs: Seated[] = [];
  for (let at = 0; at < packed.length; at++) {
    const code = packed.charCodeAt(at);
    const place = code % 3;
    jobs.push({ size: (code - place) / 3, grade: place === 0 ? 1 : 2, machine: place === 2 ? 2 : 1 });
  }
  return jobs;
}

/** Equal for two schedules exactly when they have the same hindsight, the same loads and the same `details`. */
export function keyOf(jobs: readonly Seated[], { id }: Hindsight, details: ReadonlySet<Detail>): string {
  const listed = [false, details.has("sizes1"), details.has("sizes2")];
  const codes: number[] = [];
  let [load2, restricted, largest] = [0, 0, 0];
  for (const { size, grade, machine } of jobs) {
    largest = Math.max(largest, size);
    if (machine === 2) load2 += size;
    if (grade === 1) restricted += size;
    else if (listed[machine]) insertInOrder(codes, 2 * size + machine);
  }
  if (details.has("restrictedLoad")) codes.push(restricted);
  if (details.has("largestSize")) codes.push(largest);
  if (details.has("index")) codes.push(jobs.length);
  codes.push(load2, id & 255, (id >> 8) & 255, id >> 16);
  return String.fromCharCode(...codes);
}

function insertInOrder(codes: number[], code: number): void {
  let at = codes.length;
  for (; at > 0 && codes[at - 1] > code; at--) codes[at] = codes[at - 1];
  codes[at] = code;
}
