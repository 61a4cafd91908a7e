import { createScheduler } from "../../src/index.js";

export const restricted = (size) => ({ size, grade: 1 });

/** Jobs named by position, from sizes and `restricted(size)` entries. */
export function jobsOf(entries) {
  return entries.map((entry, at) => ({
    id: String(at),
    ...(typeof entry === "object" ? entry : { size: entry, grade: 2 }),
  }));
}

/** Adds the entries to a new scheduler. Returns it, with every decision and the last one. */
export function place(entries, options) {
  const scheduler = createScheduler(options);
  const decisions = jobsOf(entries).map((job) => scheduler.add(job));
  return { scheduler, decisions, last: decisions.at(-1) };
}

/** A whole number from `low` to `high`, both included. */
export const between = (random, low, high) => low + Math.floor(random() * (high - low + 1));

export const sumOf = (jobs) => jobs.reduce((sum, { size }) => sum + size, 0);

export function shuffled(random, items) {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Cuts a whole amount into at most `most` positive sizes. */
export function cut(random, amount, most) {
  const cuts = Array.from({ length: between(random, 0, most - 1) }, () => between(random, 0, amount));
  const ends = [...cuts, amount].sort((a, b) => a - b);
  return ends.map((end, at) => end - (ends[at - 1] ?? 0)).filter((size) => size > 0);
}

/** A random order. Half the time the restricted jobs come last, which is when they do most harm. */
function arriving(random, ordinary, restrictedSizes) {
  const late = restrictedSizes.map(restricted);
  return jobsOf(
    random() < 0.5 ? [...shuffled(random, ordinary), ...late] : shuffled(random, [...ordinary, ...late]),
  );
}

/** A few jobs that fill both machines exactly, so that the optimum is the capacity. */
export function filling(random, capacity) {
  const reserved = random() < 0.25 ? 0 : between(random, 0, capacity);
  const ordinary = [...cut(random, capacity, 3), ...cut(random, capacity - reserved, 4)];
  return arriving(random, ordinary, cut(random, reserved, 6));
}

/** A few jobs that add up to the total, whatever their optimum. */
export function addingUpTo(random, total) {
  const reserved = between(random, 0, Math.floor(total * 0.6));
  return arriving(random, cut(random, total - reserved, 6), cut(random, reserved, 6));
}

/** Every sum that some of the sizes make. */
export function subsetSums(sizes) {
  const sums = new Set([0]);
  for (const size of sizes) for (const sum of [...sums]) sums.add(sum + size);
  return [...sums];
}

/** The optimum of jobs with whole sizes, by trying every load that machine 2 could have. */
export function bruteForce(jobs) {
  const total = sumOf(jobs);
  const loads = subsetSums(jobs.filter(({ grade }) => grade !== 1).map(({ size }) => size));
  return loads.reduce((best, load) => Math.min(best, Math.max(load, total - load)), total);
}
