// Rules and further resources, and the warnings about those that a file seems to have.
import { describe, expect, test } from "vitest";
import { labelsCell, labelsIn } from "../../src/read/columns/labels.js";
import { openEvents, readJobs, readPlacement } from "../../src/read/index.js";
import { levelsOf, resourcesIn } from "../../src/read/levels.js";
import { readAll } from "../../src/read/open.js";
import { fleetCsv } from "../../src/show/placement-csv.js";
import { heard } from "./support.js";

const placed = (source, options) => heard(readPlacement, source, options);

describe("a job's rules", () => {
  const JOBS = [
    {
      id: "a",
      size: "4",
      machine: "m",
      uses: { cpu: "0.5" },
      apart: "t/1",
      spread: "t",
      needs: ["ssd", "x|y"],
    },
    { id: "b", size: "2", machine: "n" },
  ];

  test.each([
    [
      "chosen columns",
      'id,size,node,CPU,table,part,wants\na,4,m,500m,t,1,"ssd, x | y"\nb,2,n,,NULL,NULL,-',
      { resources: ["cpu"], apart: ["table", "part"], spread: "table", needs: "wants" },
    ],
    ["their own names", "id;size;node;uses.cpu;Apart;spread;needs\na;4;m;0,5;t/1;t;{ssd,x|y}\nb;2;n;;;;", {}],
    ["the library's objects", JSON.stringify({ machines: [{ name: "m" }], jobs: JOBS }), {}],
    ["JSON Lines", JOBS.map((job) => JSON.stringify(job)).join("\n"), { resources: ["cpu"] }],
  ])("are read from %s", async (_kind, content, options) => {
    expect(await placed(content, options)).toMatchObject({ jobs: JOBS, warnings: [] });
    expect((await placed(content, options)).jobs[1]).toEqual(JOBS[1]);
  });

  test("each resource has its own unit, whatever the size's", async () => {
    const content = "id,size,mem_gb,heap,busy\na,2,1.5,512m,1h";
    const { jobs, resources } = await placed(content, { resources: ["mem", "heap", "busy"], unit: "ms" });
    expect(jobs).toEqual([
      { id: "a", size: "0.002", uses: { mem: "1500000000", heap: "536870912", busy: "3600" } },
    ]);
    expect(resources.map(({ unit }) => unit)).toEqual(["bytes", "bytes", "seconds"]);
  });

  test("copies need no id of their own", async () => {
    const content = "index,shard,size,node\nx,0,1,m\nx,0,1,n\nx,0,1,n\nx,0,1,";
    const { jobs } = await placed(content, { apart: ["index", "shard"] });
    expect(jobs.map(({ id, apart }) => [id, apart])).toEqual(
      ["x/0@m", "x/0@n", "x/0@n#2", "x/0"].map((id) => [id, "x/0"]),
    );
  });

  test.each([
    ["id,size\na,1", { resources: ["cpu"] }, /no column "cpu" for --level or --limit/],
    ['[{"id":"a","size":1}]', { apart: "set" }, /no column "set" for --apart/],
    ["id,size,cpu\na,1,lots", { resources: ["cpu"] }, /line 2: cpu "lots" is not a number/],
    ["id,size,cpu\na,1,NaN", { resources: ["cpu"] }, /line 2: cpu "NaN" is not a number/],
    ["id,size,ram\na,1,1GB\nb,1,1h", { resources: ["ram"] }, /line 3: .*one kind of unit/],
    ["id,size,g,apart\na,1,x,p\nb,1,x,p", { group: "g" }, /line 3: group "x" has two copies of "p"/],
    ["id,size,needs\na,1,x|", {}, /line 2: .*a label is empty/],
    ["id,size,os\na,1,x", { needs: "os", machines: [{ name: "m" }] }, /no machine has any/],
    ['[{"id":"a","size":1,"uses":{"count":2}}]', {}, /count is built in/],
    [
      "id,size,g,apart\na,1,x,p\nb,1,x,q",
      { group: "g" },
      /line 3: group "x" has both "p" and "q" for --apart/,
    ],
  ])("%j with %j is refused", async (content, options, message) => {
    await expect(readPlacement(content, options)).rejects.toThrow(message);
  });

  test("a column of the user's own may be called needs, or be ignored", async () => {
    const content = "id,size,needs,apart\ntest,1,build,x";
    const machines = [{ name: "m" }];
    const { jobs, warnings } = await placed(content, { machines, ignore: ["apart"] });
    expect([jobs, warnings]).toEqual([
      [{ id: "test", size: "1" }],
      [expect.stringMatching(/--ignore needs/)],
    ]);
  });

  test("events carry them too", async () => {
    const events = [
      { event: "addAll", jobs: [{ id: "x", size: "1", apart: "p", uses: { cpu: "1" } }] },
      { event: "addMachine", name: "m", has: { cpu: "8", count: "3" }, zone: "a", labels: ["big disk"] },
      { event: "add", id: "a", size: "1", uses: { cpu: "2" }, apart: "p", needs: ["big disk"] },
      { event: "updateJob", id: "a", uses: {} },
      { event: "updateMachine", name: "m", capacity: "5", labels: [], has: { cpu: null } },
      { event: "rebalance", level: ["cpu"], tolerances: { cpu: "20%" }, atOnce: 2 },
    ];
    const warnings = [];
    const read = await readAll(
      openEvents(JSON.stringify(events), { onWarning: (text) => warnings.push(text) }),
    );
    expect([read, warnings]).toEqual([events.map((event) => ({ ...event, line: 1 })), []]);
    const table = "event,id,size,cpu,rack\naddMachine,m,,8,a\nadd,a,1,2";
    expect(await readAll(openEvents(table, { resources: ["cpu"] }))).toMatchObject([
      { has: { cpu: "8" }, zone: "a" },
      { uses: { cpu: "2" } },
    ]);
  });
});

describe("a group", () => {
  test("adds up what its rows use and need, and is read back from tierfit's own CSV", async () => {
    const content = "id,size,node,app,cpu,needs,apart\na,1,m,x,2,ssd,p\nb,2,m,x,0.5,gpu ssd,\nc,4,n,,1,,p";
    const options = { group: "app", resources: ["cpu"] };
    const { jobs, groups } = await placed(content, options);
    expect(jobs[0]).toEqual({
      id: "x",
      size: "3",
      machine: "m",
      uses: { cpu: "2.5" },
      needs: ["ssd", "gpu"],
      apart: "p",
    });
    const written = [...fleetCsv(jobs, 1, groups)].join("");
    expect((await placed(written)).jobs).toEqual(jobs);
    expect((await placed(written, options)).jobs).toEqual(jobs);
  });

  test("of hard links counts once, and may take several columns", async () => {
    const content = "path,size,inode,disk\na,7,1,d\nb,7,1,d\nc,2,1,e";
    const options = { groups: ["disk", "inode"] };
    const { jobs, groups, warnings } = await placed(content, { ...options, linked: true });
    expect([jobs.map(({ id, size }) => `${id} ${size}`), warnings]).toEqual([["d/1 7", "e/1 2"], []]);
    expect(groups.get("d/1").map(({ size }) => size)).toEqual(["7", "0"]);
    expect((await placed(content, options)).warnings).toEqual([expect.stringMatching(/--linked/)]);
  });
});

test.each([
  [
    "topic,partition,broker,size\nt,0,1,5\nt,0,2,5",
    { ids: ["topic", "partition", "broker"] },
    /--apart topic --apart partition\./,
  ],
  [
    "db,part,role,size,node\nt,0,p,5,m\nt,0,r,0,n",
    { ids: ["db", "part", "role"] },
    /--apart db --apart part\./,
  ],
  ["id,table,shard,size,node\na,t,0,100,m\nb,t,0,98,n", {}, /--apart table --apart shard\./],
  ["5\t/a/f.iso\n5\t/b/f.iso", { machines: [{ name: "/a" }, { name: "/b" }] }, /--apart path\./],
  ["id,size,grade,machine,group\na,1,,m,x\nb,1,,n,x", {}, /"group" is ignored/],
  ["id,size,requires\na,1,ssd", { machines: [{ name: "m", labels: ["ssd"] }] }, /--needs requires/],
  ["id,node,ram\na,m,4", { resources: ["count"] }, /each job counts as 1.*"ram"/],
  ["id,size,node,grde\na,1,m,1", {}, /"grde" .*"grade".* --grade grde/],
  ['{"id":"a","size":1}\n{"id":"b","size":1,"pined":true}', {}, /"pined" .* --pinned pined/],
  ["id,size,grade,do_not_move\na,1,2,x", {}, /--pinned do_not_move/],
  ["id,size,node,do_not_move\na,1,m,0\nb,1,m,1", {}, /--pinned do_not_move/],
  ["id,size,node,movable\na,1,m,yes\nb,1,m,no", {}, /"movable" is ignored, so any job may move/],
  ["id,size,node,replica_set\na,1,m,rs0\nb,9,n,rs0", {}, /--apart replica_set/],
  ["id,volume,replica,size,node\na,v,1,1,m\nb,v,2,1,n", {}, /--apart volume/],
  ["path,size,inode,disk\na,1,7,d\nb,1,7,d", {}, /--group inode --linked/],
])("%j gets one warning", async (content, options, warning) => {
  expect((await placed(content, options)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["topic,partition,broker,size\nt,0,1,5\nt,0,2,5", { ids: ["topic", "partition", "broker"], apart: [] }],
  ["db,size,node\nmain,5,m\nmain,90,n", { ids: ["db", "node"] }],
  ["schema,table,size,node\na,t,5,m\na,u,5,n", { ids: ["schema", "table"] }],
  ["id,size,partition,node\na,5,long,m\nb,5,long,n\nc,70,long,n\nd,1,long,o", {}],
  ["shard,size_gb,node,owner,pinned\na,1,m,me,no\nTotal,1,,,", {}],
  ["id,size,node,anti_affinity\na,1,m,-\nb,1,n,-", {}],
  ["id,size,node,grde\na,1,m,1", { ignore: ["grde"] }],
])("%j gets none", async (content, options) => {
  expect((await placed(content, options)).warnings).toEqual([]);
});

test.each(["m->n", "m => n", "m → n"])("a job on %s counts on its target, and stays", async (machine) => {
  expect((await placed(`id,size,node\na,1,${machine}`)).jobs).toMatchObject([{ machine: "n", pinned: true }]);
});

test("two machines say that they cannot honour a rule", async () => {
  const { warnings } = await heard(readJobs, '[{"id":"a","size":1,"apart":"p","uses":{"cpu":1}}]');
  expect(warnings).toEqual(
    [/"apart" .*cannot honour/, /"uses.cpu" .*cannot honour/].map((text) => expect.stringMatching(text)),
  );
});

test.each([[[]], [["a", "b|c"]], [["Tesla V100"]], [["none"]], [["[x]"]], [["a,b", "{"]]])(
  "the labels %j are read as they were written",
  (labels) => expect(labelsIn(labelsCell(labels))).toEqual(labels),
);

test("what is named is levelled, or else all that is not only limited", () => {
  const file = { resources: [{ name: "cpu" }, { name: "gpu" }] };
  const words = { level: ["cpu=20%", "Count"], limit: ["gpu"] };
  expect(resourcesIn(words)).toEqual(["cpu", "count", "gpu"]);
  expect(levelsOf(words, file)).toEqual({ level: ["cpu", "count"], tolerances: { cpu: "20%" } });
  expect(levelsOf({ limit: ["gpu"] }, file)).toEqual({ level: ["cpu"] });
  expect(() => levelsOf({ limit: ["gpu=4"] })).toThrow(/--fleet file/);
  expect(() => levelsOf({ level: ["cpu=20"] })).toThrow(/percentage/);
});
