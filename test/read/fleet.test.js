import { describe, expect, test } from "vitest";
import { openEvents, readMachines, readPlacement } from "../../src/read/index.js";
import { workbook } from "./support.js";

async function eventsOf(source, options) {
  const events = [];
  for await (const batch of openEvents(source, options))
    events.push(...batch.map(({ line: _, ...event }) => event));
  return events;
}

describe("a fleet's grades", () => {
  const gradesOf = async (content, options) =>
    (await readPlacement(content, options)).jobs.map(({ grade }) => grade);

  test.each([
    ["id,size\na,1", {}, [undefined]],
    [
      "id,size,grade\na,1,\nb,1,ordinary\nc,1,restricted\nd,1,2\ne,1,3.0",
      {},
      [undefined, undefined, 1, 2, 3],
    ],
    ["id,size,restricted\na,1,yes\nb,1,no", {}, [1, undefined]],
    ["id,size\na,1\nb,5", { restrict: "size>2" }, [undefined, 1]],
    ["id,size,grade\na,1,SSD\nb,1,any", { tiers: ["nvme", "ssd", "hdd"] }, [2, undefined]],
    ["id,size,grade\na,1,ssd", {}, ["ssd"]],
  ])("%j with %j", async (content, options, grades) => {
    expect(await gradesOf(content, options)).toEqual(grades);
  });

  test.each(["0", "-1", "1.5", "tape"])("%s is none", async (grade) => {
    await expect(gradesOf(`id,size,grade\na,1,${grade}`, { tiers: ["ssd"] })).rejects.toThrow(
      /line 2: grade .* is not a tier/,
    );
  });
});

describe("a placement", () => {
  const JOBS = [
    { id: "acme", size: "2000", machine: "db-1", pinned: true },
    { id: "new", size: "5" },
  ];

  test.each([
    ["CSV", "Tenant;Size;Server;Locked\nacme;2 kB; db-1 ;yes\nnew;5 B;;"],
    [
      "JSON",
      '[{"id":"acme","bytes":2000,"machine":"db-1","pinned":true},{"id":"new","bytes":5,"machine":null}]',
    ],
    [
      "a workbook",
      workbook({
        Sheet: [
          ["id", "bytes", "node", "pinned"],
          ["acme", 2000, "db-1", true],
          ["new", 5],
        ],
      }),
    ],
  ])("is read from %s", async (_kind, content) => {
    const { jobs, unit } = await readPlacement(content);
    expect([jobs.map(({ line: _, ...job }) => job), unit]).toEqual([JOBS, "bytes"]);
  });

  test.each([
    ["id,size,pinned\na,1,maybe", {}, /line 2: "maybe" in column "pinned" is neither yes nor no/],
    ["id,size,host,node\na,1,x,y", {}, /line 1: the machine could be any of .* --machine/],
    ["id,size\na,1", { machine: "rack" }, /no column "rack" for --machine/],
    ["id,size,machine\na,1,x\na,1,y", {}, /line 3: id "a" is already on line 2/],
  ])("%j with %j is refused", async (content, options, message) => {
    await expect(readPlacement(content, options)).rejects.toThrow(message);
  });
});

describe("events", () => {
  const EVENTS = [
    { event: "add", id: "a", size: "5", grade: 1 },
    { event: "adopt", id: "b", size: "2", machine: "m1" },
    { event: "resize", id: "a", size: "7" },
    { event: "pin", id: "b" },
    { event: "unpin", id: "b" },
    { event: "remove", id: "a" },
    { event: "add", id: "a", size: "1" },
    { event: "addMachine", name: "m2", tier: 2, weight: "3" },
    { event: "drain", name: "m1" },
    { event: "rebalance", budget: "5%" },
  ];
  const CSV = `event,id,size,grade,machine
add,a,5,1
adopt,b,2,,m1
Resize,a,7
pin,b
unpin,b,,,
remove,a
,a,1,,
add-machine,,3,2,m2
drain,m1
rebalance,,5%`;

  test.each([CSV, EVENTS.map((event) => JSON.stringify(event)).join("\n"), JSON.stringify(EVENTS)])(
    "of every kind are read",
    async (content) => {
      expect(await eventsOf(content)).toEqual(EVENTS);
    },
  );

  test("without an event column, rows are arrivals with ids of their own", async () => {
    expect(await eventsOf("4\n")).toEqual([{ event: "add", id: "1", size: "4" }]);
    await expect(eventsOf("id,size\na,1\na,2")).rejects.toThrow(/line 3: id "a" is already/);
  });

  test.each([
    ["event,id,size\n", "add,a,1\n", "remove,a\n"],
    ["", '{"event":"drain","name":"m"}\n', '{"id":"a","size":1}\n'],
  ])("from a pipe, each is handed on before the next is sent", async (header, ...lines) => {
    let sent = 0;
    async function* pipe() {
      yield header;
      while (sent < lines.length) yield lines[sent++];
    }
    const seen = [];
    for await (const batch of openEvents(pipe())) seen.push([batch.length, sent]);
    expect(seen).toEqual([
      [1, 1],
      [1, 2],
    ]);
  });

  test.each([
    ["delete,a,,", /line 2: event "delete" is not known/],
    ["remove,,,", /line 2: id is missing/],
    ["resize,a,,", /line 2: size/],
    ["adopt,a,1,", /line 2: adopt needs the job's machine/],
    ["drain,,,", /line 2: drain needs the machine's name/],
  ])("%s is refused", async (row, message) => {
    await expect(eventsOf(`event,id,size,machine\n${row}`)).rejects.toThrow(message);
  });
});

describe("machines", () => {
  test.each([
    [
      "name,tier,weight\na,1,2\nb,2,",
      [
        { name: "a", tier: 1, weight: "2" },
        { name: "b", tier: 2 },
      ],
    ],
    [
      "Our servers\nHost;Tier;Capacity (GB)\na;cpu;1,5\nTotal;;1,5",
      [{ name: "a", tier: 2, capacity: "1500000000" }],
    ],
    ["a\nb\n", [{ name: "a" }, { name: "b" }]],
    ["Servers\na\n", [{ name: "a" }]],
    ['["a","b"]', [{ name: "a" }, { name: "b" }]],
    ['{"a":"1kB"}', [{ name: "a", capacity: "1000" }]],
    ['{"machines":[{"name":"a"},{"name":"b","weight":2}]}', [{ name: "a" }, { name: "b", weight: "2" }]],
    ["Filesystem Size Used Mounted on\n/dev/sdb 2K 1K /mnt/a\n", [{ name: "/mnt/a", capacity: "2048" }]],
  ])("%j", async (content, machines) => {
    expect((await readMachines(content, { tiers: ["gpu", "cpu"] })).machines).toEqual(machines);
  });

  test.each([
    ["name,tier\na,gpu", /line 2: tier "gpu" has no rank.*--tiers/],
    ["name,weight\na,1\na,2", /line 3: machine "a" is already on line 2/],
    ["name,capacity\na,1\nb,", /line 3: .*capacity/],
    ["name,weight\na,0", /line 2: .*weight/],
    ["name,weight\n", /there are no machines/],
  ])("%j is refused", async (content, message) => {
    await expect(readMachines(content)).rejects.toThrow(message);
  });
});

test.each([
  [eventsOf, "action,id,size\nremove,a,5", {}, /column "action" is ignored.*rename it to event/],
  [eventsOf, '{"event":"rebalance","budgte":0}', {}, /line 1: rebalance ignores "budgte"/],
  [eventsOf, "event,name,cores\naddMachine,m,8", {}, /line 2: addMachine ignores "cores"/],
  [readMachines, "name,tier\na,2\nb,", {}, /line 3: a machine without a tier is in tier 1/],
  [readPlacement, "id,size,rack\na,1,NULL\nb,1,NULL", { group: "rack" }, /line 3: rows with "NULL" are kept/],
])("what may not be read as it was meant gets a notice (%#)", async (read, content, options, notice) => {
  const notices = [];
  await read(content, { ...options, onNotice: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringMatching(notice)]);
});

test("under the header of tierfit's own CSV, only quotes keep the spaces round an id", async () => {
  const { jobs } = await readPlacement('id,size,grade,machine,pinned\na , 1,,m,\n" b ",1,,m,\n c,1,,"m",');
  expect(jobs.map(({ id }) => id)).toEqual(["a", " b ", "c"]);
});
