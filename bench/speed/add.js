// Times `add` against the baseline in a process of its own, so that no case inherits another's heap or compiled code.
// node --expose-gc add.js SIZES PROMISE COUNT ROUNDS prints { tierfit, baseline }, each a median in milliseconds.
import { createScheduler, optimum } from "tierfit";
import { createBaseline } from "./baseline.js";
import { assertAudited, median, milliseconds } from "./measure.js";
import { jobsOf } from "./workloads.js";

const [sizes, promise, count, rounds] = process.argv.slice(2);
const jobs = [...jobsOf(sizes, Number(count))];

const capacity = () => Math.ceil(optimum(jobs, { timeLimit: 0 }).makespan);
const options = {
  capacity: () => ({ capacity: capacity() }),
  false: () => ({ capacity: Math.floor(capacity() / 4) }),
  nothing: () => ({}),
}[promise]();

function filled(scheduler) {
  for (const job of jobs) scheduler.add(job);
  return scheduler;
}

// These two also warm up.
assertAudited(filled(createScheduler(options)), promise === "false" ? "disproved" : "held");
filled(createBaseline());

function time(create) {
  globalThis.gc();
  return milliseconds(() => filled(create()));
}
const times = Array.from({ length: rounds }, () => [
  time(() => createScheduler(options)),
  time(createBaseline),
]);
const [tierfit, baseline] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
console.log(JSON.stringify({ tierfit, baseline }));
