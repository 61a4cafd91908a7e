import { seeded } from "../../test/support/random.js";

const whole = (random) => 1 + Math.floor(random() * 1000);

/** The size of job `at` of `count`. */
const SIZES = {
  whole,
  random: whole,
  decimal: (random) => 1 + random() * 999,
  sorted: (_, at) => at + 1,
  reversed: (_, at, count) => count - at,
  equal: () => 7,
  heavy: (random) => Math.ceil((1 - random()) ** -1.25),
};

const hex = (random) =>
  Math.floor(2 ** 32 * (1 + random()))
    .toString(16)
    .slice(1);

/** Seeded jobs, a fifth of them restricted. Their ids count up, except in "random", which has whole sizes. */
export function* jobsOf(kind, count) {
  const random = seeded(count);
  for (let at = 0; at < count; at++) {
    const id = kind === "random" ? [random, random, random, random].map(hex).join("-") : `job-${at}`;
    yield { id, size: SIZES[kind](random, at, count), grade: random() < 0.2 ? 1 : 2 };
  }
}
