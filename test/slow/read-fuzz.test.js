// Damaged files of every format. Each must give results or an InputError, and none may hang.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseAmount } from "../../src/model/amount.js";
import { openEvents, openJobs, readMachines, readPlacement, readTimings } from "../../src/read/index.js";
import { chunked, workbook } from "../read/support.js";
import { seeded } from "../support/random.js";

const SAMPLES = {
  csv: 'sep=;\nTitle\nid;size;grade;gpu\n"a;""b";1,5 h;1;yes\n# note\nb;1.234,5;2;no\nTotal;6634,5;;\n',
  aligned: "name   size   machine\n----   ----   -------\na b    4GB    m1\nc      1.5K   m2\n(2 rows)\n",
  events:
    "event,id,size,grade,machine\nadd,a,5,1,\nadopt,b,2,,m\nremove,a\naddMachine,n,2,1,\nrebalance,,5%,,\n",
  machines: "name,tier,capacity\na,gpu,4TB\nb,2,1TB\n",
  du: "4.0K\t./a\n8\t./a/b c\n12K\ttotal\n",
  find: "12 ./a b.txt\n7 c.txt\n",
  times: "spec/a.rb:1.5\nspec/b.rb:20\n",
  sacct: "JobID|Partition|Elapsed|TimelimitRaw\n1_1|p|1-00:00:05|30\n1_1.batch||02:30|\n1_+||02:30|\n",
  swf: `; Version: 2.2\n${[1, 2, 3].map((status) => `1 0 5 60 4 -1 8 4 9 -1 ${status}${" -1".repeat(7)}\n`).join("")}`,
  json: '{"v":1,\n"jobs":[{"id":"a","size":1e3,"tags":["x"]}, // c\n["b","2/3",1],],"more":{"a":null}}',
  map: '{"a":1.5,"runtime":"PT1M","c\\u0041":{"time":2}}',
  jest: '{"testResults":[{"name":"a.js","assertionResults":[],"startTime":10,"endTime":12.5}]}',
  jsonl: '{"event":"add","id":"a","size":0.12345678901234567}\n{"event":"drain","name":"m"}\n["b",2]\n',
  log: `{"type":"start","version":1,"machines":["1","2"],"policy":"fit","migration":"1","unit":"bytes"}
{"type":"job","id":"x","size":"1/3","grade":1,"machine":1,"moves":[]}\n`,
  junit: `<?xml version="1.0" encoding="UTF-8"?><testsuites><testsuite name="a.test.js" time="1,009.5">
<testcase classname="p" name="TestA" time="2"><system-out>&#27;<![CDATA[&]]></system-out></testcase>
<testsuite time="4"><testcase classname="p" name="TestA/b" time="1e-3"/></testsuite></testsuite></testsuites>`,
  box: "   ┌─name─┬─size─┬─node─┐\n1. │ a b  │ 5    │ m    │\n2. │ c    │ 1 kB │      │\n   └──────┴──────┴──────┘\n",
  stats:
    "CONTAINER ID   NAME   CPU %   MEM USAGE / LIMIT\nab12           web    1.5%    2MiB / 8GiB\ncd34           db             1 GiB / 8GiB\n",
  df: "Filesystem 1K-blocks Used Avail Use% Mounted on\n/dev/a          9000 7000  2000  78% /a b\n/dev/long\n                9000    0  9000   0% /c\n",
  shards:
    "index shard prirep store node\na     0     p        1kb m\na     0     r        2kb m -> 10.0.0.1 Xy n\n",
  rules:
    'id,size,node,uses.cpu,apart,needs,zone,labels,free,suite\na,1,m,500m,p,"{x,y|z}",z,x y,3,s\nb,2,m,2,p,"[""x""]",z,,4,s\n',
  objects:
    '[{"id":"a","name":"a","size":1,"uses":{"cpu":"1Gi"},"has":{"cpu":2},"needs":["x"],"labels":{"k":"v"}}]',
};
const WORKBOOK = unzipSync(
  workbook(
    {
      Jobs: [
        ["id", "size", "restricted"],
        ["a", { days: 0.5 }, true],
        [{ xml: 't="s"><v>0</v>' }, 2],
      ],
    },
    { format: "[h]:mm", merged: ["C2:C3"], strings: "<si><t>b</t></si>" },
  ),
);
const PIECES = [
  ..."\n\r\t \"',;|:.-+/\\#&<>[]{}%e019a\0\ufeffé😀",
  ...[
    "1e999",
    "9".repeat(400),
    "1/0",
    "0.",
    "NaN",
    "null",
    "__proto__",
    "constructor",
    "size",
    "id",
    "total",
    "1,000",
  ],
  ...[
    "&#",
    "<testsuite>",
    '"a":',
    "1 ",
    " on",
    "a/",
    "12:",
    "\n\n",
    '" ',
    "--  ",
    "│",
    "─",
    " / ",
    " -> ",
    "uses.",
    "m",
  ],
];
const OPTIONS = [
  {},
  {},
  {},
  { skipInvalid: true },
  { restrict: "size>1h" },
  { group: "suite" },
  { unit: "ms" },
  { size: "size" },
  { binary: true, ignore: ["node"] },
];

async function all(batches) {
  const items = [];
  for await (const batch of batches) for (const item of batch) items.push(item);
  return items;
}

const READERS = {
  jobs: (source, options) => all(openJobs(source, options)),
  events: (source, options) => all(openEvents(source, options)),
  placement: async (source, options) => (await readPlacement(source, options)).jobs,
  machines: async (source) => (await readMachines(source, { tiers: ["gpu", "cpu"] })).machines,
  fitted: async (source) => {
    const placement = await readPlacement("id,size,node,uses.cpu,apart,needs\na,1,/c,1,p,x");
    return (await readMachines(source, { placement })).machines;
  },
  timings: async (source) => (await readTimings(source)).tests,
};

function fuzzer(seed) {
  const random = seeded(seed);
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const splice = (text, piece, removed) => {
    const at = below(text.length + 1);
    return text.slice(0, at) + piece + text.slice(at + removed);
  };
  const damage = (text) => {
    let damaged = text;
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const from = pick([text, text, pick(Object.values(SAMPLES))]);
      const start = below(from.length);
      damaged = splice(
        damaged,
        pick(["", pick(PIECES), pick(PIECES), from.slice(start, start + below(40))]),
        below(4) ** 2,
      );
    }
    return damaged;
  };
  /** Long enough that a step which is quadratic in the run would outlast the test's time limit. */
  const stretch = (text) => {
    const piece = pick(PIECES);
    return splice(text, piece.repeat(300_000 / piece.length), 0);
  };
  return { pick, damage, stretch };
}

/** Returns whether the file was read. */
async function check(content, pick, chunk) {
  const [subject, read] = pick(Object.entries(READERS));
  const options = pick(OPTIONS);
  const source = pick([content, chunked(content, chunk)]);
  const replay = () =>
    `${subject} with ${JSON.stringify(options)} of ${JSON.stringify(content).slice(0, 2000)}`;
  let items;
  try {
    items = await read(source, options);
  } catch (error) {
    if (error.name === "InputError" && /^[^\n]{1,3000}$/.test(error.message)) return false;
    throw new Error(replay(), { cause: error });
  }
  for (const { id, size, capacity, uses, has } of items) {
    if (id === "") throw new Error(`an id is empty: ${replay()}`);
    for (const amount of [size, capacity, ...Object.values({ ...uses, ...has })]) {
      if (amount !== undefined) expect(() => parseAmount(amount, "size"), replay()).not.toThrow();
    }
  }
  return true;
}

test.each(Object.keys(SAMPLES))("damaged %s", async (name) => {
  const { pick, damage, stretch } = fuzzer(Object.keys(SAMPLES).indexOf(name));
  let read = 0;
  for (let round = 0; round < 1000; round++) read += await check(damage(SAMPLES[name]), pick, 7);
  for (let round = 0; round < 20; round++) await check(stretch(SAMPLES[name]), pick, 1 << 16);
  // Damage that is always fatal would leave the later steps untried.
  expect(read).toBeGreaterThan(20);
});

test("damaged workbooks", async () => {
  const { pick, damage, stretch } = fuzzer(99);
  let read = 0;
  for (let round = 0; round < 1000; round++) {
    const path = pick(Object.keys(WORKBOOK));
    const part = strToU8((round % 50 === 0 ? stretch : damage)(strFromU8(WORKBOOK[path])));
    const file = zipSync({ ...WORKBOOK, [path]: part }, { level: 1 });
    if (round % 5 === 1) file[pick([...file.keys()])] ^= pick([1, 128, 255]);
    read += await check(file, pick, 1 << 10);
  }
  expect(read).toBeGreaterThan(20);
});
