// npm run bench -- [--data FOLDER] [PART...]. Every figure is a ratio from this run; docs/benchmarks.md has the method.
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { plan, start } from "./speed/command.js";
import { copies } from "./speed/copies.js";
import { fleet, fleetGrowth } from "./speed/fleet.js";
import { add, growth } from "./speed/library.js";
import { rebalancing } from "./speed/rebalance.js";
import { decision, partitions } from "./speed/rival.js";
import { split } from "./speed/split.js";
import { storeOpening, storeWrites } from "./speed/store.js";
import { storedRebalance } from "./speed/stored-rebalance.js";
import { openSearch } from "./speed/systems.js";

const { values, positionals } = parseArgs({
  options: { data: { type: "string", default: "../shared/data" } },
  allowPositionals: true,
});

const PARTS = {
  add: () => add(1e6, 5),
  plan: () => [...plan("whole", 1e6, 5), ...plan("random", 1e6, 5)],
  start,
  growth,
  decision,
  fleet,
  copies: () => copies(values.data),
  scaling: fleetGrowth,
  rebalance: rebalancing,
  opensearch: openSearch,
  split,
  store: storeWrites,
  open: storeOpening,
  waiting: storedRebalance,
  optimum: () =>
    existsSync(values.data)
      ? partitions(values.data)
      : [["`optimum`", "", "", "skipped: give --data FOLDER"]],
  *large() {
    yield* add(1e7, 1);
    yield* plan("whole", 1e7, 1);
  },
};

const names = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (!names.every((name) => name in PARTS)) throw new Error(`The parts are ${Object.keys(PARTS).join(", ")}.`);
console.log("| Work | Ratio | Target | Detail |\n| --- | --- | --- | --- |");
for (const name of names) for await (const row of PARTS[name]()) console.log(`| ${row.join(" | ")} |`);
