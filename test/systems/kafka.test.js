import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { planKafka } from "../../src/systems/index.js";
import { levelLeaders } from "../../src/systems/kafka/leaders.js";
import { scratch, tierfit } from "../support/cli.js";
import { seeded } from "../support/random.js";
import { kafkaListings } from "./support.js";

const RACKS = { 0: "a", 1: "b", 2: "c", 3: "a", 4: "b", 5: "c" };
const range = (counts) => Math.max(...counts) - Math.min(...counts);

/** Everything is on the first three brokers, as just after three more were added. */
function crowded(seed) {
  const random = seeded(seed);
  return Array.from({ length: 36 }, (_, at) => ({
    topic: ["__consumer_offsets", "my-topic-2", "a.b"][Math.floor(at / 12)],
    size: Math.round(1e6 * 20 ** random()),
    replicas: at < 24 ? [0, 1, 2] : [at % 2, 2],
  }));
}

/** Runs files as Kafka would, checking what Kafka does not. Gives every partition's replicas. */
function carryOut(replicas, files) {
  const now = new Map(replicas);
  for (const { version, partitions } of files) {
    const names = partitions.map(({ topic, partition }) => `${topic}-${partition}`);
    expect([version, names.length > 0, new Set(names).size]).toEqual([1, true, names.length]);
    for (const [at, { replicas }] of partitions.entries()) {
      const old = now.get(names[at]);
      expect([replicas.length, new Set(replicas.map((id) => RACKS[id])).size]).toEqual([
        old.length,
        old.length,
      ]);
      expect(replicas.filter((id) => !old.includes(id)).length).toBeLessThanOrEqual(1);
      now.set(names[at], replicas);
    }
  }
  return now;
}
const startOf = (partitions) =>
  new Map(partitions.map(({ topic, replicas }, at) => [`${topic}-${at % 12}`, replicas]));

test.each([1, 2, 3])(
  "levels bytes, replicas and leaders, and keeps racks at every step (seed %i)",
  async (seed) => {
    const partitions = crowded(seed);
    const { steps, warnings } = await planKafka(kafkaListings(RACKS, partitions));
    const end = [
      ...carryOut(
        startOf(partitions),
        steps.map(({ reassignment }) => reassignment),
      ).values(),
    ];
    const held = Object.keys(RACKS).map((id) => partitions.filter((_, at) => end[at].includes(Number(id))));
    const loads = held.map((own) => own.reduce((sum, { size }) => sum + size, 0));
    expect(Math.max(...loads)).toBeLessThanOrEqual((1.1 * loads.reduce((a, b) => a + b)) / 6);
    expect(range(held.map(({ length }) => length))).toBeLessThanOrEqual(1);
    expect(Object.keys(RACKS).map((id) => end.filter(([leader]) => leader === Number(id)).length)).toEqual([
      6, 6, 6, 6, 6, 6,
    ]);
    const { kind, reassignment, rollback } = steps.at(-1);
    const sets = ({ partitions }) => partitions.map(({ replicas }) => replicas.toSorted());
    expect([kind, sets(reassignment), warnings]).toEqual(["leaders", sets(rollback), []]);
  },
);

test("no choice of leaders is more level", () => {
  const random = seeded(5);
  const squares = (leaders) =>
    [0, 1, 2, 3, 4].reduce((sum, id) => sum + leaders.filter((leader) => leader === id).length ** 2, 0);
  for (let round = 0; round < 100; round++) {
    const lists = Array.from({ length: 8 }, () => [
      ...new Set([0, 0].map(() => Math.floor(5 * random() ** 1.5))),
    ]);
    const choices = lists.map((among) => ({ among, leader: among[0] }));
    levelLeaders(choices);
    const all = lists.reduce(
      (picks, among) => picks.flatMap((pick) => among.map((id) => [...pick, id])),
      [[]],
    );
    expect(choices.every(({ among, leader }) => among.includes(leader))).toBe(true);
    expect(squares(choices.map(({ leader }) => leader))).toBe(Math.min(...all.map(squares)));
  }
});

describe("what stays", () => {
  const touched = ({ steps }) =>
    new Set(steps.flatMap(({ reassignment }) => reassignment.partitions.map(({ topic }) => topic)));
  const free = { topic: "free", size: 9, replicas: [0, 1] };

  test.each([
    [
      "in a reassignment",
      { replicas: [0, 4, 1], isr: [0, 1], absent: [4], more: "\tAdding Replicas: 4\tRemoving Replicas: 1" },
    ],
    ["being offline", { replicas: [9, 0], leader: "none", isr: [9] }],
    ["partly offline", { replicas: [0, 9], isr: [0] }],
    ["under-replicated", { replicas: [0, 1], isr: [0] }],
    ["marked for deletion", { replicas: [0, 1], absent: [1], more: "\tMarkedForDeletion: true" }],
  ])("a partition %s", async (word, held) => {
    const plan = await planKafka(kafkaListings(RACKS, [{ topic: "held", size: 9, ...held }, free]), {
      drain: 0,
    });
    expect([...touched(plan)]).toEqual(["free"]);
    expect(plan.warnings).toEqual([expect.stringContaining(word)]);
    expect(plan.result.unplaced).toMatchObject([{ machine: "0", reason: "pinned" }]);
  });

  test("a partition that is copied between disks is one replica, of twice the size", async () => {
    const listings = kafkaListings(RACKS, [free]);
    const future = '{"partition":"free-0","size":2,"offsetLag":7,"isFuture":true},';
    const { jobs } = await planKafka({
      ...listings,
      logDirs: listings.logDirs.replace('"partitions":[', `$&${future}`),
    });
    expect(jobs).toMatchObject([
      { size: "18", pinned: true },
      { size: "9", pinned: true },
    ]);
  });

  test("a broker with an offline directory looks empty, but takes nothing", async () => {
    const listings = kafkaListings(
      { 0: null, 1: null, 2: null },
      [0, 1, 2, 3].map(() => ({ ...free, replicas: [0] })),
    );
    const logDirs = listings.logDirs.replace(
      'null,"partitions":[]',
      '"KafkaStorageException","partitions":[]',
    );
    const { result } = await planKafka({ ...listings, logDirs });
    expect(result.machines.map(({ after }) => after.jobs)).toEqual([2, 0, 2]);
  });
});

describe("the listings", () => {
  const listings = kafkaListings(
    { 1: "a", 2: "eu west" },
    [0, 1].map(() => ({ topic: "t", size: 9, replicas: [1, 2] })),
  );
  const racksIn = async (changed) =>
    (await planKafka({ ...listings, ...changed })).options.machines.map(({ zone }) => zone);

  test.each([
    {
      brokers:
        "h:1 (id: 2 rack: eu west isFenced: false) -> (\n)\nh:2 (id: 1 rack: a isFenced: false) -> (\n)\nh:3 (id: 7 rack: a) -> ERROR: x\n",
    },
    {
      brokers:
        "ID  HOST PORT RACK    STATE    ENDPOINT_TYPE  \n1   h    1    a       unfenced broker \n2   h    2    eu west unfenced broker \n7   h    3    null    fenced   broker\n",
    },
    { brokers: "id,rack,capacity\n1,a,1TB\n2,eu west,2TB\n" },
    { brokers: "host,broker_id,broker.rack\nk,1,a\nl,2,eu west\n" },
    { brokers: "broker\track\r\n1\ta\r\n2\teu west\r\n" },
    {
      brokers: [
        { id: 1, rack: "a" },
        { id: 2, rack: "eu west" },
      ],
    },
    {
      topics: `[2030-01-01] WARN a log line\n${listings.topics.replaceAll("\t", "    ").replaceAll("\n", "\r\n")}`,
    },
    { logDirs: JSON.stringify(JSON.parse(listings.logDirs.split("\n")[2]), null, 2) },
  ])("are read from %j", async (changed) => {
    expect(await racksIn(changed)).toEqual(["a", "eu west"]);
  });

  test("a table that may hide its racks gets a warning, and one without a header is refused", async () => {
    const { warnings } = await planKafka({ ...listings, brokers: "id,site\n1,a\n2,b\n" });
    expect(warnings).toEqual([expect.stringContaining("no racks are kept")]);
    await expect(racksIn({ brokers: "2\n1\n" })).rejects.toThrow(/a table with a header/);
  });

  test("a capacity is a hard limit", async () => {
    const { result } = await planKafka({ ...listings, brokers: "id,rack,capacity\n1,a,17\n2,b,18\n" });
    expect(result.overCapacity).toEqual(["1"]);
  });

  test.each([
    [/"t-0" is in the log dirs, but not in the topics/, "topics", /\bt\b/g, "u"],
    [/has 2 partitions, but 1 are listed/, "topics", /\n.*\n$/, "\n"],
    [/line 3 of the topics lacks/, "topics", /,2\tIsr.*\n$/, ""],
    [/broker 2 has a log of "t-0", but is not among/, "topics", "Replicas: 1,2", "Replicas: 1"],
    [/no line like Topic/, "topics", /.*/s, "t\nu\n"],
    [
      /broker 1 has a replica of "t-0", but the log dirs have none/,
      "logDirs",
      /\{"partition":"t-0".*?\},/,
      "",
    ],
    [
      /broker 1 has a replica of "t-0", but the log dirs have none/,
      "logDirs",
      /\{"broker":1.*?\]\}\]\},/,
      "",
    ],
    [/no whole JSON/, "logDirs", /.{9}\n$/, ""],
    [/several listings/, "logDirs", /.*/s, "$&$&"],
    [/broker 2 is in the log dirs, but not among the brokers/, "brokers", /kafka-2.*/s, ""],
    [/broker 3 is among the brokers, but not in the log dirs/, "brokers", /$/, "h:1 (id: 3 rack: c) -> (\n"],
    [/broker 2 has a rack, but broker 1 has none/, "brokers", "rack: a", "rack: null"],
    [/"kafka-1" is no broker's id/, "brokers", /.*/s, "name,rack\nkafka-1,a\n"],
  ])("are refused: %s", async (message, name, part, replacement) => {
    await expect(racksIn({ [name]: listings[name].replace(part, replacement) })).rejects.toThrow(message);
  });
});

describe("the command", () => {
  function command(partitions) {
    const { logDirs, topics, brokers } = kafkaListings(RACKS, partitions);
    const path = scratch({ logDirs, topics: Buffer.from(`\ufeff${topics}`, "utf16le"), brokers });
    const args = [
      "kafka",
      "--log-dirs",
      "logDirs",
      "--topics",
      "topics",
      "--brokers",
      "brokers",
      "--out",
      "the plan",
    ];
    return { path, run: () => tierfit([...args, "--at-once", "1"], { cwd: path() }) };
  }

  test("writes files that sort in order, the way back, and never over an earlier plan", () => {
    const partitions = crowded(1);
    const { path, run } = command(partitions);
    const { status, stdout, stderr } = run();
    expect([status, stderr]).toEqual([0, ""]);
    const namesIn = (folder) =>
      readdirSync(path(folder))
        .filter((name) => name.endsWith(".json"))
        .sort();
    const filesIn = (folder) =>
      namesIn(folder).map((name) => JSON.parse(readFileSync(path(`${folder}/${name}`), "utf8")));
    expect(namesIn("the plan").length).toBeGreaterThan(10);
    expect(stdout.match(/(?<='the plan\/).*(?=' --execute)/g)).toEqual(namesIn("the plan"));
    const start = startOf(partitions);
    expect(carryOut(carryOut(start, filesIn("the plan")), filesIn("the plan/rollback"))).toEqual(start);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("holds an earlier plan") });
  });

  test("an empty plan writes nothing", () => {
    const { path, run } = command(
      Object.keys(RACKS).map((id) => ({ topic: "t", size: 9, replicas: [Number(id)] })),
    );
    expect([run().status, existsSync(path("the plan"))]).toEqual([0, false]);
  });
});
