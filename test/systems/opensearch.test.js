import { describe, expect, test } from "vitest";
import { explainer } from "../../src/index.js";
import { planOpenSearch } from "../../src/systems/index.js";
import { seeded } from "../support/random.js";
import { openSearchListings } from "./support.js";

const CLUSTER = "cluster.routing.allocation";
const INDEX = "index.routing.allocation";
const PLAIN = { a: {}, b: {}, c: {}, d: {} };
const ZONED = { a: { zone: "x" }, b: { zone: "x" }, c: { zone: "y" }, d: { zone: "y" } };

const plan = (cluster, options) => planOpenSearch(openSearchListings(cluster), options);
const pinnedIn = ({ jobs }) => jobs.filter(({ pinned }) => pinned).map(({ id }) => id);

/** The nodes that the first shard's primary may move to, as one word. */
function targets(cluster, options) {
  const planned = plan({ nodes: PLAIN, shards: [["i", 100, "a"]], ...cluster }, options);
  const verdicts = explainer(planned.jobs, planned.options)("i/0/p");
  return verdicts.flatMap(({ machine, allowed, current }) => (allowed && !current ? machine : [])).join("");
}

describe("levelling", () => {
  test.each([1, 2, 3, 4, 5, 6])(
    "brings bytes within 10% and counts within one, with a new node (seed %i)",
    (seed) => {
      const random = seeded(seed);
      const shards = Array.from({ length: 27 + seed }, (_, at) => [
        `i${at >> 1}`,
        Math.round(1e6 * 30 ** random()),
        "ab"[at % 2],
        "cd"[at % 2],
      ]);
      const { result, waves } = plan({ nodes: { ...ZONED, e: { zone: "z" } }, shards });
      const placed = shards.map(([, , ...copies]) => copies.map((key) => `id-${key}`));
      for (const { move } of waves.flatMap(({ commands }) => commands)) {
        const copies = placed[2 * move.index.slice(1) + move.shard];
        expect(copies).toContain(move.from_node);
        copies[copies.indexOf(move.from_node)] = move.to_node;
        expect(new Set(copies.map((id) => ZONED[id.slice(3)]?.zone)).size).toBe(2);
      }
      const held = [..."abcde"].map((key) => shards.filter((_, at) => placed[at].includes(`id-${key}`)));
      const counts = held.map(({ length }) => length);
      const loads = held.map((own) => own.reduce((sum, [, size]) => sum + size, 0));
      expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
      expect(Math.max(...loads)).toBeLessThanOrEqual((1.1 * result.total) / 5);
    },
  );

  test("levels each tier, though only one holds the fullest node", () => {
    const nodes = Object.fromEntries(
      [..."abcd"].map((key, at) => [key, { roles: [at < 2 ? "data_hot" : "data_warm"] }]),
    );
    const shards = Array.from({ length: 16 }, (_, at) =>
      at < 4 ? [`hot${at}`, 10, "a"] : [`warm${at}`, 900, "c"],
    );
    const indices = Object.fromEntries(
      shards.map(([name]) => [
        name,
        { [`${INDEX}.include._tier_preference`]: `data_${name.replace(/\d+/, "")}` },
      ]),
    );
    expect(plan({ nodes, shards, indices }).result.machines.map(({ after }) => after.jobs)).toEqual([
      2, 2, 6, 6,
    ]);
  });

  test("shares follow the disks, but not a hair's difference between them", () => {
    const weights = (total) =>
      plan({ nodes: { a: {}, b: { total } }, shards: [] }).options.machines.map(({ weight }) => weight);
    expect(weights(1.001e12)).toEqual([undefined, undefined]);
    expect(weights(2e12)).toEqual(["1000000000000", "2000000000000"]);
  });

  test("tells apart nodes that share a name, and drains by id", () => {
    const nodes = { a: { name: "same" }, b: { name: "same" } };
    const { waves, result } = plan({ nodes, shards: [["constructor", 5, "a"]] }, { drain: "id-a" });
    expect(waves).toEqual([
      { commands: [{ move: { index: "constructor", shard: 0, from_node: "id-a", to_node: "id-b" } }] },
    ]);
    expect(result.moves[0].to).toBe("same (id-b)");
    expect(() => plan({ nodes, shards: [] }, { drain: "same" })).toThrow(
      /no data node "same".*"same \(id-a\)"/,
    );
  });

  test("a drain leaves behind the copy of an index that is on every node", () => {
    const cluster = {
      nodes: PLAIN,
      shards: [["i", 5, ..."abcd"]],
      indices: { i: { "index.auto_expand_replicas": "0-all" } },
    };
    const { result, warnings } = plan(cluster, { drain: "a" });
    expect([result.unplaced, warnings]).toEqual([[], [expect.stringContaining("a copy on every node")]]);
  });
});

describe("the rules that it learns", () => {
  test.each([
    [{ "exclude._name": "b, d" }, "c"],
    [{ "exclude._name": "" }, "bcd"],
    [{ "include.disk": "s*d", "include._id": "id-d" }, "bd"],
    [{ "require.disk": "s*,*d" }, "b"],
    [{ "require.disk": "ssd,hdd" }, ""],
    [{ "require._ip": "192.0.2.1,192.0.2.3" }, "bd"],
    [{ "exclude.disk": "s.d|x" }, "bcd"],
    [{ "exclude.disk": "ss*sd" }, "bcd"],
  ])("the filter %j, on an index or on the cluster", (filter, expected) => {
    const nodes = { ...PLAIN, b: { attributes: { disk: "ssd" } }, c: { attributes: { disk: "hdd" } } };
    const under = (prefix) =>
      Object.fromEntries(Object.entries(filter).map(([key, value]) => [`${prefix}.${key}`, value]));
    expect(targets({ nodes, indices: { i: under(INDEX) } })).toBe(expected);
    if (expected) expect(targets({ nodes, settings: under(CLUSTER) })).toBe(expected);
    else
      expect(() => targets({ nodes, settings: under(CLUSTER) })).toThrow(
        /no data node is left.*require.disk/,
      );
  });

  test.each([
    ["data_cold,data_warm,data_hot", "c"],
    ["data_hot", "b"],
    ["", "bc"],
  ])("the preferred tiers %j", (tiers, expected) => {
    const roles = { a: "data_hot", b: "data_hot", c: "data_warm", d: "data_frozen", e: "master" };
    const nodes = Object.fromEntries(Object.entries(roles).map(([key, role]) => [key, { roles: [role] }]));
    expect(targets({ nodes, indices: { i: { [`${INDEX}.include._tier_preference`]: tiers } } })).toBe(
      expected,
    );
  });

  test.each([
    [{ low: "85%" }, 150],
    [{ low: "0.9" }, 100],
    [{ low: "0.25kb" }, 256],
    [{ low: "85%", "low.max_headroom": "20b" }, 20],
  ])("the watermark %j keeps %i of 1,000 bytes free, whatever else is on the disk", (marks, free) => {
    const settings = Object.fromEntries(
      Object.entries(marks).map(([key, value]) => [`${CLUSTER}.disk.watermark.${key}`, value]),
    );
    const disk = (available) => ({ total: 1000, available });
    expect(targets({ nodes: { a: disk(900), b: disk(free + 100), c: disk(free + 99) }, settings })).toBe("b");
  });

  test("zones count forced values, drained nodes and unassigned copies", () => {
    const shards = [["i", 9, "a", "c", null]];
    const forced = { [`${CLUSTER}.awareness.force.zone.values`]: "x,y,z" };
    const three = { nodes: { ...ZONED, e: { zone: "y" } }, shards: [["i", 9, "a", "b", "c"]] };
    expect(targets(three)).toBe("de");
    expect(targets({ ...three, settings: forced })).toBe("");
    expect(targets({ nodes: ZONED, shards, settings: forced })).toBe("b");
    const stuck = plan({ nodes: ZONED, shards: [["i", 9, "a", "c"]] }, { drain: ["a", "b"] });
    expect([stuck.waves, stuck.result.unplaced.length]).toEqual([[], 1]);
  });

  test("no copy moves within a zone that has too many", () => {
    const nodes = { ...ZONED, e: { zone: "x" }, f: { zone: "x" } };
    expect(targets({ nodes, shards: [["i", 9, "a", "b", "e", "c"]] })).toBe("d");
  });

  test("a node without the awareness attribute takes nothing", () => {
    expect(targets({ nodes: { ...ZONED, d: {} } })).toBe("bc");
  });

  test("a second attribute pins only where it asks more than the zones do", () => {
    const cluster = (racks, ...copies) => ({
      nodes: Object.fromEntries(
        [...racks].map((rack, at) => ["abcdef"[at], { zone: "xxxyyy"[at], attributes: { rack } }]),
      ),
      shards: [["i", 9, ...copies]],
      settings: { [`${CLUSTER}.awareness.attributes`]: "rack,zone" },
    });
    expect(targets(cluster("123456", "a", "d"))).toBe("bc");
    expect(targets(cluster("112334", "a", "d"))).toBe("bc");
    expect(plan(cluster("112334", "a", "c", "d")).warnings).toEqual([
      expect.stringContaining("attribute, rack, is not"),
    ]);
    expect(targets(cluster("123123", "a", "e"))).toBe("");
  });

  test("limits on the shards of a node, in all and of one index", () => {
    const shards = [
      ["i", 1, "a"],
      ["i", 1, "b"],
      ["j", 1, "c"],
      ["j", 1, "c"],
    ];
    expect(targets({ shards, settings: { [`${CLUSTER}.total_shards_per_node`]: "2" } }, { drain: "a" })).toBe(
      "bd",
    );
    expect(
      targets({ shards, indices: { i: { [`${INDEX}.total_shards_per_node`]: "1" } } }, { drain: "a" }),
    ).toBe("cd");
  });
});

describe("what it pins, and says so", () => {
  const [ALL, FIRST] = [
    ["i/0/p", "i/0/r1", "j/0/p"],
    ["i/0/p", "i/0/r1"],
  ];
  const shards = [
    ["i", 9, "a", "b"],
    ["j", 9, "a"],
  ];
  test.each([
    ["different versions", { nodes: { ...PLAIN, d: { version: "3.6.0" } } }, ALL],
    [
      "same_shard.host",
      { nodes: { ...PLAIN, d: { ip: "192.0.2.0" } }, settings: { [`${CLUSTER}.same_shard.host`]: "true" } },
      ALL,
    ],
    ["load_awareness", { settings: { [`${CLUSTER}.load_awareness.provisioned_capacity`]: "4" } }, ALL],
    [
      "total_primary",
      { settings: { [`${CLUSTER}.total_primary_shards_per_node`]: "4" } },
      ["i/0/p", "j/0/p"],
    ],
    ["searchable snapshots", { indices: { i: { "index.store.type": "remote_snapshot" } } }, FIRST],
    ["require._tier", { indices: { i: { [`${INDEX}.require._tier`]: "data_hot" } } }, FIRST],
    ["next_year", { indices: { i: { [`${INDEX}.next_year`]: "1" } } }, FIRST],
    ["relocating", { shards: [["i", 9, "a>c", "b"], shards[1]] }, FIRST],
    ["initializing", { shards: [["i", 9, "a", "b?"], shards[1]] }, FIRST],
  ])("%s", (word, cluster, pinned) => {
    const planned = plan({ nodes: PLAIN, shards, ...cluster });
    expect(pinnedIn(planned).sort()).toEqual(pinned);
    expect(planned.warnings).toEqual([expect.stringContaining(word)]);
  });

  test("a primary in a snapshot, and a shard with no size", () => {
    const listings = openSearchListings({ nodes: PLAIN, shards });
    listings.routing.snapshots = {
      snapshots: [{ shards: [{ index: { index_name: "i" }, shard: 0, state: "INIT" }] }],
    };
    delete listings.sizes.indices.j;
    expect(pinnedIn(planOpenSearch(listings))).toEqual(["i/0/p", "j/0/p"]);
  });
});

test.each([
  [/1 of the shards failed/, ({ sizes }) => Object.assign(sizes, { _shards: { failed: 1 } })],
  [/2 of the nodes failed/, ({ disks }) => Object.assign(disks, { _nodes: { failed: 2 } })],
  [/"b" is not described/, ({ nodes }) => delete nodes.nodes["id-b"]],
  [/"b" has no disk/, ({ disks }) => delete disks.nodes["id-b"]],
  [/"i\/0" is on a node that is not listed/, ({ routing }) => delete routing.nodes["id-a"]],
  [/routing has no shards/, ({ routing }) => delete routing.routing_table],
  [/settings: defaults is missing/, ({ settings }) => delete settings.defaults],
  [/flat_settings/, ({ settings }) => Object.assign(settings, { persistent: { cluster: {} } })],
  [
    /size is "9mb"/,
    ({ sizes }) => Object.assign(sizes.indices.i.shards[0][0].store, { size_in_bytes: "9mb" }),
  ],
])("a partial listing is an error: %s", (message, spoil) => {
  const listings = openSearchListings({ nodes: PLAIN, shards: [["i", 9, "a"]] });
  spoil(listings);
  expect(() => planOpenSearch(listings)).toThrow(message);
});
