import assert from "node:assert";
import { rebalance } from "tierfit";
import { planOpenSearch } from "tierfit/systems";
import { seeded } from "../../test/support/random.js";
import { openSearchListings } from "../../test/systems/support.js";
import { atMost, median, milliseconds } from "./measure.js";

/** Indices of 10 shards and a replica, dealt out in turn over three zones, as a balancer of counts leaves them. */
function listingsOf(copies, count) {
  const random = seeded(copies);
  const nodes = Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `n${at}`,
      { zone: "abc"[at % 3], total: 8e12, available: 4e12 },
    ]),
  );
  const shards = [];
  for (let index = 0; 2 * shards.length < copies; index++) {
    const size = 1e8 * 500 ** random();
    for (let shard = 0; shard < 10; shard++) {
      const first = (2 * shards.length) % count;
      shards.push([`logs-${index}`, Math.round(size * (0.9 + random() / 5)), `n${first}`, `n${first + 1}`]);
    }
  }
  return openSearchListings({ nodes, shards });
}

export function* openSearch(copies = 100_000, nodes = 500) {
  const text = JSON.stringify(listingsOf(copies, nodes));
  const { jobs, options, result } = planOpenSearch(JSON.parse(text));
  assert(result.makespan < result.makespanBefore && result.unplaced.length === 0);
  const sides = [
    () => planOpenSearch(JSON.parse(text)),
    () => assert.equal(rebalance(jobs, options).moved, result.moved),
  ];
  const runs = Array.from({ length: 3 }, () => sides.map(milliseconds));
  const [ours, bare] = [0, 1].map((side) => median(runs.map((pair) => pair[side])));
  yield atMost(
    `\`planOpenSearch\` from the JSON of ${copies.toLocaleString("en")} shards on ${nodes} nodes, against \`rebalance\` on its jobs`,
    ours / bare,
    2,
    `${ours.toFixed(0)} ms against ${bare.toFixed(0)} ms`,
  );
}
