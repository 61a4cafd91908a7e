// A process that writes to a fleet, and prints each decision that it is given:
//   node writer.js WHERE NAME EVENTS [DIES_AT]
// EVENTS is a count, or "steadily" for one every 20 ms until it is killed.
// If NAME begins with a capital, its jobs have rules.
// With DIES_AT it then asks for a checkpoint, and is killed while that many jobs into it.
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openFleet, StoreError } from "tierfit/store";
import { copies, MACHINES } from "./ruled.js";

const [where, name, events, diesAt] = process.argv.slice(2);
const store = await openFleet(where, { machines: MACHINES, wait: Infinity });

async function persist(event) {
  for (;;) {
    try {
      return await store.apply(event);
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      await sleep(50);
    }
  }
}

function eventAt(at) {
  const [id, size, hasRules] = [`${name}${at}`, 1 + (at % 17), name < "a"];
  if (at % 3 === 2) return { event: "remove", id: `${name}${at - 2}` };
  if (!hasRules) return { event: "add", id, size };
  if (at % 3 === 0) return { event: "addAll", jobs: copies(id, size) };
  if (at % 30 === 1) return { event: "rebalance", tolerance: "500%", atOnce: 1 };
  if (at % 30 === 4) return { event: "updateMachine", name: "1", has: { cpu: 5000 + at } };
  return { event: "updateJob", id: `${name}${at - 1}`, uses: { cpu: 2 } };
}

for (let at = 0; events === "steadily" || at < Number(events); at++) {
  writeSync(1, `${JSON.stringify(await persist({ ...eventAt(at), key: `${name}${at}` }))}\n`);
  if (events === "steadily") await sleep(20);
}

if (diesAt) {
  const { stringify } = JSON;
  let held = 0;
  JSON.stringify = (value) => {
    if (value?.type === "held" && ++held === Number(diesAt)) process.kill(process.pid, "SIGKILL");
    return stringify(value);
  };
  await store.checkpoint();
}
await store.close();
