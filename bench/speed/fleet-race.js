// Races a fleet against greedy in a process of its own, so that no case inherits another's heap or compiled code.
// node --expose-gc fleet-race.js CASE JOBS MACHINES ROUNDS prints { time, memory }, each as [tierfit, greedy].
import assert from "node:assert";
import { audit, createFleet, formatRecord } from "tierfit";
import { seeded } from "../../test/support/random.js";
import { createHeapGreedy } from "./heap-greedy.js";
import { median, milliseconds } from "./measure.js";
import { jobsOf } from "./workloads.js";

const kind = process.argv[2];
const [count, width, rounds] = process.argv.slice(3).map(Number);
const isMixed = kind === "mixed";
const random = seeded(width);

/** Mixed machines have four weights and three tiers: a tenth, three tenths and the rest. */
const machines = Array.from({ length: width }, (_, at) => ({
  name: `m-${at}`,
  tier: isMixed ? 1 + (at >= width / 10) + (at >= 0.4 * width) : 1,
  weight: isMixed ? 1 + (at % 4) : 1,
}));

const jobs = Array.from(jobsOf("whole", count), ({ id, size }) => {
  const dice = random();
  return { id, size, grade: isMixed ? 1 + (dice >= 0.05) + (dice >= 0.25) : 1 };
});

/** With mixed machines, a tenth of the jobs are there at once, and each later one takes the place of a random one. */
const staying = jobs.slice(0, isMixed ? count / 10 : count).map(({ id }) => id);
const leaving = jobs.slice(staying.length).map(({ id }) => {
  const at = Math.floor(random() * staying.length);
  const gone = staying[at];
  staying[at] = id;
  return gone;
});

function live(fleet) {
  for (let at = 0; at < count; at++) {
    if (at >= staying.length) fleet.remove(leaving[at - staying.length]);
    fleet.add(jobs[at]);
  }
  return fleet;
}

function* logOf(fleet) {
  yield formatRecord(fleet.start);
  for (const [at, job] of jobs.entries()) {
    const id = leaving[at - staying.length];
    if (id) yield formatRecord(fleet.apply({ event: "remove", id }));
    yield formatRecord(fleet.apply({ event: "add", ...job }));
  }
}

const sides = [() => live(createFleet({ machines })), () => live(createHeapGreedy(machines))];

function memoryInUse() {
  // The first collection only starts to free the typed arrays.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

function measure(side) {
  const before = memoryInUse();
  let result;
  const time = milliseconds(() => {
    result = side();
  });
  const memory = memoryInUse() - before;
  assert(result);
  return { time, memory };
}

// The first round warms up.
const runs = Array.from({ length: rounds + 1 }, () => sides.map(measure)).slice(1);
const medians = (field) => [0, 1].map((side) => median(runs.map((pair) => pair[side][field])));
const verdict = audit(logOf(createFleet({ machines })));
assert(verdict.ok, verdict.message);
console.log(JSON.stringify({ time: medians("time"), memory: medians("memory") }));
