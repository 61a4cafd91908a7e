// A process that writes to a fleet, and prints each decision that it is given:
//   node writer.js WHERE NAME EVENTS [DIES_AT]
// With DIES_AT it then asks for a checkpoint, and is killed while that many jobs into it.
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openFleet, StoreError } from "tierfit/store";

const [where, name, events, diesAt] = process.argv.slice(2);
const store = await openFleet(where, { machines: 5, wait: Infinity });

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

for (let at = 0; at < Number(events); at++) {
  const event =
    at % 3 === 2
      ? { event: "remove", id: `${name}${at - 2}` }
      : { event: "add", id: `${name}${at}`, size: 1 + (at % 17) };
  writeSync(1, `${JSON.stringify(await persist({ ...event, key: `${name}${at}` }))}\n`);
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
