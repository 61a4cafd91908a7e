// How long a stored rebalance holds up a writer in another process, which sends one event after another.
import assert from "node:assert";
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { openFleet } from "tierfit/store";
import { seeded } from "../../test/support/random.js";
import { against } from "./measure.js";
import { assertAudited, inFile, inPostgres } from "./store.js";

const SELF = fileURLToPath(import.meta.url);
const JOBS = 100_000;
const ROUNDS = 3;
/** The last nine have just joined, and are empty. */
const [MACHINES, IN_USE] = [99, 90];

/** With rules, each job is one of two copies in different zones, and uses a second resource. */
function* adoptions(hasRules) {
  const random = seeded(1);
  for (let at = 0, machine = 0; at < JOBS; at++) {
    machine = at % 2 === 0 ? Math.floor(IN_USE * random()) : (machine + 1) % IN_USE;
    const [size, cpu] = [1000, 8].map((most) => 1 + Math.floor(most * random()));
    const rules = hasRules && { apart: `set-${at >> 1}`, uses: { cpu } };
    yield { event: "adopt", id: `job-${at}`, size, machine: `m${machine}`, ...rules };
  }
}

/** The writer's slowest call, which includes catching up with the moves, and the whole rebalance. */
async function timed(where, hasRules) {
  const machines = Array.from({ length: MACHINES }, (_, at) => ({ name: `m${at}`, zone: `z${at % 3}` }));
  const store = await openFleet(where, { machines });
  await store.batch(adoptions(hasRules));
  const writer = fork(SELF, [where]);
  await once(writer, "message");
  const start = performance.now();
  const { moves } = await store.rebalance();
  const whole = performance.now() - start;
  writer.send("stop");
  const [{ longest, events }] = await once(writer, "message");
  assert(moves.length > 1000 && events > 10);
  await assertAudited(store, await store.read(({ number }) => number));
  return [longest, whole];
}

async function* waiting({ name, at }) {
  for (const kind of ["jobs", "copies"]) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++)
      rounds.push(await timed(at(kind + round), kind === "copies"));
    const middle = rounds.sort(([a, b], [c, d]) => a / b - c / d)[ROUNDS >> 1];
    yield against(`${name}: a writer's longest wait, over a rebalance of 100,000 ${kind}`, middle, "ms", 0.1);
  }
}

export async function* storedRebalance() {
  yield* inPostgres(waiting);
  yield* inFile(waiting);
}

// The writer. It resizes jobs that the plan may move, and adds new ones.
if (process.argv[1] === SELF) {
  const [store, random] = [await openFleet(process.argv[2]), seeded(2)];
  const write = (at) =>
    at % 2 === 0
      ? store.add({ id: `new-${at}`, size: 500 })
      : store.resize(`job-${Math.floor(JOBS * random())}`, 500);
  let [longest, events, isStopped] = [0, 0, false];
  process.once("message", () => (isStopped = true));
  for (let at = 1; at <= 20; at++) await write(-at);
  process.send("ready");
  // One more call follows the rebalance, so that catching up with it is always counted.
  for (let isLast = false; !isLast; await sleep(5)) {
    isLast = isStopped;
    const start = performance.now();
    await write(events++);
    longest = Math.max(longest, performance.now() - start);
  }
  process.send({ longest, events });
  await store.close();
}
