// The sequencer, called as older Vitests call it. test/slow/vitest.test.js runs the installed one.
import { expect, onTestFinished, test, vi } from "vitest";
import { shardByTimings } from "../../dist/vitest/index.js";
import { scratch } from "../support/cli.js";

function setUp(names, options) {
  const path = scratch({ "times.json": '{ "a.js": 6, "b.js": 1, "c.js": 4, "d.js": 1 }' });
  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => said.mockRestore());
  const Sequencer = shardByTimings("times.json", options);
  const state = { getPaths: () => names.map((name) => path(name)) };
  const runner = (index) => new Sequencer({ config: { root: path(), shard: { index, count: 2 } }, state });
  return { runner, said, specs: names.map((name) => [name, path(name)]) };
}

test("pools that are asked for apart are split together, and a spec may be a list", async () => {
  const { runner, said, specs } = setUp(["a.js", "b.js", "c.js", "d.js"]);
  const shards = [];
  for (const sequencer of [runner(1), runner(2)]) {
    const pools = await Promise.all([specs.slice(0, 2), specs.slice(2)].map((pool) => sequencer.shard(pool)));
    shards.push(pools.flat().map(([name]) => name));
  }
  expect(shards.sort()).toEqual([["a.js"], ["b.js", "c.js", "d.js"]]);
  expect(said).toHaveBeenCalledTimes(2);
});

test("strict fails on a warning", async () => {
  const { runner, specs } = setUp(["a.js", "b.js", "new.js"], { strict: true });
  await expect(runner(1).shard(specs)).rejects.toThrow(/strict/);
});
