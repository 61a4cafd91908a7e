import { atMost, inOwnProcess } from "./measure.js";

const run = inOwnProcess("add.js");

export function* add(count, rounds) {
  for (const [what, sizes, promise, target] of [
    ["whole sizes, a capacity", "whole", "capacity", 1.5],
    ["the same with long random ids", "random", "capacity", 1.5],
    ["no capacity", "whole", "nothing", 2.5],
    ["17-digit decimals", "decimal", "capacity", 2.5],
    ["a false capacity", "whole", "false", 2.5],
  ]) {
    const { tierfit, baseline } = run(sizes, promise, count, rounds);
    const detail = `${tierfit.toFixed(0)} ms against ${baseline.toFixed(0)} ms`;
    yield atMost(`\`add\`, ${count / 1e6} million jobs, ${what}`, tierfit / baseline, target, detail);
  }
}

/** From 200,000 jobs to two million, n log n grows 12 times. The baseline's growth shows what caches add. */
export function* growth() {
  for (const sizes of ["sorted", "reversed", "equal", "heavy"]) {
    for (const promise of ["capacity", "nothing"]) {
      const [few, many] = [run(sizes, promise, 2e5, 7), run(sizes, promise, 2e6, 3)];
      const detail = `${many.tierfit.toFixed(0)} ms; the baseline grows ${(many.baseline / few.baseline).toFixed(1)} times`;
      yield atMost(
        `Ten times the jobs: ${sizes}, knowing ${promise}`,
        many.tierfit / few.tierfit,
        12,
        detail,
      );
    }
  }
}
