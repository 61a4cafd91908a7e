import type { Move, Step } from "./dependencies.js";

/** The moves one at a time. Each machine loses before it gains if it can, so that it is seldom fuller on the way. */
export function inSequence(steps: readonly Step[], machines: number): Move[] {
  const waits = steps.map(({ after }) => after.length);
  const followers = steps.map((): Step[] => []);
  const leaving = new Int32Array(machines);
  /** By machine, the arrivals that only its own departures hold back. */
  const held = Array.from({ length: machines }, (): Step[] => []);
  const ready: Step[] = [];
  const offer = (step: Step): unknown =>
    (step.move && leaving[step.move.to] > 0 ? held[step.move.to] : ready).push(step);
  for (const step of steps) {
    if (step.move) leaving[step.move.from]++;
    for (const { index } of step.after) followers[index].push(step);
  }
  for (const step of steps) if (step.after.length === 0) offer(step);

  const moves: Move[] = [];
  const isDone = new Uint8Array(steps.length);
  for (let next = 0, first = 0; first < steps.length; ) {
    // In a cycle some machine must gain first. The earliest step that is left waits for nothing.
    const step = next < ready.length ? ready[next++] : steps[first++];
    if (isDone[step.index]) continue;
    isDone[step.index] = 1;
    for (const follower of followers[step.index]) if (--waits[follower.index] === 0) offer(follower);
    if (!step.move) continue;
    moves.push(step.move);
    if (--leaving[step.move.from] === 0) for (const arrival of held[step.move.from]) ready.push(arrival);
  }
  return moves;
}
