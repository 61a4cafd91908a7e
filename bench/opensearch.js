// node bench/opensearch.js. On a real cluster of four nodes in two zones, for each of several seeds: how level its own
// balancer leaves it, how level tierfit does, and what the balancer undoes when it is switched on again.
import assert from "node:assert";
import { applyOpenSearch, fetchOpenSearch, planOpenSearch } from "tierfit/systems";
import { startOpenSearch } from "../scripts/opensearch.js";
import { balanceOf, copiesIn, movedBetween, rest, setBalancer, skew } from "../test/opensearch/support.js";
import { seeded } from "../test/support/random.js";
import { heading, percent, row, target } from "./table.js";

const { url, call, stop } = await startOpenSearch(["a", "a", "b", "b"]);
const shown = ({ fullest, fewest, most }) => `${fullest.toFixed(2)}; ${fewest} to ${most}`;

try {
  const columns = ["Seed", "Its own balancer", "tierfit", "Moved", "Its balancer on again", "It moved"];
  console.log(heading("The fullest node over the mean; shards on a node", columns).join("\n"));
  for (const seed of [1, 2, 3, 4, 5]) {
    // Shards differ up to a hundredfold in size.
    const random = seeded(seed);
    await skew(call, () => 3 * 100 ** random());
    const before = await balanceOf(call);
    await setBalancer(call, false);
    const plan = planOpenSearch(await fetchOpenSearch({ url }));
    assert.equal((await applyOpenSearch({ url }, plan)).stopped, undefined);
    await call("POST", "_refresh");
    const [level, copies] = [await balanceOf(call), await copiesIn(call)];
    await setBalancer(call, true);
    await rest(call);
    const { moves, moved, total } = plan.result;
    console.log(
      row([
        seed,
        shown(before),
        target(shown(level), level.fullest <= 1.1 && level.most - level.fewest <= 1),
        `${moves.length} of ${copies.length}, ${percent(moved / total, 0)} of the bytes`,
        shown(await balanceOf(call)),
        movedBetween(copies, await copiesIn(call)).length,
      ]),
    );
    await call("DELETE", "logs-*");
  }
} finally {
  await stop();
}
