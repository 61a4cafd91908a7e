import type { ProblemView } from "../problem/view.js";
import type { Move, Step } from "./dependencies.js";

/** The waves in which one machine still has a free slot, for jobs that leave or for those that arrive. */
class Slots {
  readonly #taken = new Map<number, number>();
  /** For a full wave, a later one to try. */
  readonly #later = new Map<number, number>();
  demand = 0;

  constructor(readonly atOnce: number) {}

  firstFree(from: number): number {
    let wave = from;
    while (this.#later.has(wave)) wave = this.#later.get(wave) as number;
    if (wave > from) this.#later.set(from, wave);
    return wave;
  }

  take(wave: number): void {
    const taken = 1 + (this.#taken.get(wave) ?? 0);
    this.#taken.set(wave, taken);
    if (taken === this.atOnce) this.#later.set(wave, wave + 1);
  }
}

/** Each move takes the first wave that it can. Those of the busiest machines choose first, with what they wait for. */
export function inWaves(steps: readonly Step[], machines: number, atOnce: number): Move[] {
  const [leaving, arriving] = [0, 1].map(() => Array.from({ length: machines }, () => new Slots(atOnce)));
  for (const { move } of steps) {
    if (!move) continue;
    leaving[move.from].demand++;
    arriving[move.to].demand++;
  }
  const urgency = steps.map(({ move }) => {
    const ends = move ? [leaving[move.from].demand, arriving[move.to].demand] : [0];
    return (Math.max(...ends) + Math.min(...ends) / 8) / atOnce;
  });
  for (const { index, move, after } of steps.toReversed()) {
    for (const earlier of after)
      urgency[earlier.index] = Math.max(urgency[earlier.index], urgency[index] + Number(!!move));
  }

  const waves = new Int32Array(steps.length);
  const moves: (Move & { wave: number })[] = [];
  for (const { index, move, after } of steps.toSorted((a, b) => urgency[b.index] - urgency[a.index])) {
    waves[index] = after.reduce((last, earlier) => Math.max(last, waves[earlier.index]), 0);
    if (!move) continue;
    const [from, to] = [leaving[move.from], arriving[move.to]];
    let wave = from.firstFree(waves[index] + 1);
    while (to.firstFree(wave) > wave) wave = from.firstFree(to.firstFree(wave));
    from.take(wave);
    to.take(wave);
    waves[index] = wave;
    moves.push({ ...move, wave });
  }
  return moves.sort((a, b) => a.wave - b.wave || a.from - b.from);
}

/** No schedule of these moves has fewer: each machine has its slots, and the copies of a set move one at a time. */
export function leastWaves(view: ProblemView, moves: readonly Move[], atOnce: number): number {
  const counts = new Map<unknown, number>();
  const count = (key: unknown): number => counts.set(key, 1 + (counts.get(key) ?? 0)).get(key) as number;
  return moves.reduce((least, { job, from, to }) => {
    const set = view.setOf(job);
    return Math.max(
      least,
      Math.ceil(count(from) / atOnce),
      Math.ceil(count(~to) / atOnce),
      set ? count(set) : 1,
    );
  }, 0);
}
