// Times one kind of rebalance in a process of its own, so that no case inherits another's heap or compiled code.
// node --expose-gc rebalance-run.js KIND JOBS MACHINES ROUNDS prints { time, memory, overfull }.
import assert from "node:assert";
import { rebalance } from "tierfit";
import { seeded } from "../../test/support/random.js";
import { largestFirst } from "./heap-greedy.js";
import { median, milliseconds } from "./measure.js";

const kind = process.argv[2];
const [count, width, rounds] = process.argv.slice(3).map(Number);
const random = seeded(width);
const amount = () => 1 + Math.floor(1000 * random());
const skewed = (choices) => Math.floor(random() ** 1.5 * choices);

const jobs = Array.from({ length: count }, (_, at) => {
  const [id, size] = [`job-${at}`, amount()];
  if (kind === "full") return { id, size, machine: `m-${Math.floor(random() * width)}` };
  if (kind === "plain" || kind === "greedy") return { id, size, machine: `m-${skewed(width)}` };
  // Three copies, one in each zone.
  const [machine, uses] = [
    `m-${3 * skewed(Math.floor(width / 3)) + (at % 3)}`,
    { cpu: amount(), memory: amount() },
  ];
  return kind === "stripped"
    ? { id, size, machine }
    : { id, size, machine, uses, apart: `set-${Math.floor(at / 3)}` };
});
const capacity = Math.ceil(jobs.reduce((sum, { size }) => sum + size, 0) / width / 0.97);
const machines = Array.from({ length: width }, (_, at) => ({
  name: `m-${at}`,
  tier: 1,
  zone: `zone-${at % 3}`,
  ...(kind === "full" ? { capacity } : { weight: 1 }),
}));

let [result, memory] = [];
function measure() {
  result = undefined;
  globalThis.gc();
  const time = milliseconds(() => {
    result = kind === "greedy" ? largestFirst(jobs, machines) : rebalance(jobs, { machines });
  });
  memory ??= process.resourceUsage().maxRSS / 1000;
  assert(kind === "greedy" || kind === "full" || result.withinTolerance);
  return time;
}

// With several rounds, one more warms up.
const times = Array.from({ length: rounds + Number(rounds > 1) }, measure).slice(-rounds);
console.log(JSON.stringify({ time: median(times), memory, overfull: result.overCapacity?.length }));
