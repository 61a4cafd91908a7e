import { seeded } from "../../test/support/random.js";

const whole = (random) => 1 + Math.floor(random() * 1000);

/** The size of job `at` of `count`. */
const SIZES = {
  whole,
  decimal: (random) => 1 + random() * 999,
  sorted: (_, at) => at + 1,
  reversed: (_, at, count) => count - at,
  equal: () => 7,
  heavy: (random) => Math.ceil((1 - random()) ** -1.25),
};

/** Seeded jobs, a fifth of them restricted. */
export function* jobsOf(sizes, count) {
  const random = seeded(count);
  for (let at = 0; at < count; at++) {
    yield { id: `job-${at}`, size: SIZES[sizes](random, at, count), grade: random() < 0.2 ? 1 : 2 };
  }
}
