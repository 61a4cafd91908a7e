// What a person sees of a rebalance. `present` runs in this process, with its output caught.
import { expect, onTestFinished, test, vi } from "vitest";
import { present } from "../../src/cli/commands/rebalance/output.js";
import { printJson } from "../../src/cli/output/terminal.js";
import { rebalance } from "../../src/index.js";
import { readPlacement } from "../../src/read/index.js";
import { peaksOf, resourcesOf } from "../../src/show/resources.js";

async function caught(run) {
  const seen = { stdout: "", stderr: "" };
  const spies = Object.keys(seen).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      seen[stream] += text;
      return true;
    }),
  );
  try {
    await run();
    return { ...seen, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

function shown(jobs, options, flags = {}, more = {}) {
  const task = { name: "jobs", jobs, options, facts: [], ...more };
  return caught(() => present(task, rebalance(jobs, options), { format: "table", ...flags }));
}

const json = async (jobs, options, flags) =>
  JSON.parse((await shown(jobs, options, { ...flags, format: "json" })).stdout);
const job = (id, size, machine, more) => ({ id, size: `${size}`, machine, ...more });
const named = (names, more) => [...names].map((name) => ({ name, ...more }));

const ZONED = ["a1", "a2", "b1", "b2"].map((name) => ({
  name,
  zone: name[0],
  capacity: 100,
  has: { cpu: 10 },
}));
const COPIES = [
  job("x/1", 40, "a1", { apart: "x", uses: { cpu: 6 } }),
  job("x/2", 40, "b1", { apart: "x", uses: { cpu: 6 } }),
  job("y/1", 40, "a1", { apart: "y", uses: { cpu: 6 } }),
  job("y/2", 40, "b1", { apart: "y", uses: { cpu: 6 } }),
];

test("the table has each resource by machine, by zone and in all, and the waves beside the least", async () => {
  const { stdout, status } = await shown(COPIES, { machines: ZONED, atOnce: 1 });
  expect(stdout).toMatch(/size, % full +cpu, % full\n/);
  expect(stdout).toMatch(/a1 +a +2 → 1 +80.0% +40.0% +█{4}░{6} +120.0% +60.0% +█{6}░{4}\n/);
  expect(stdout).toMatch(/Zone +Machines .*\n +a +2 +40.0% +40.0% .* 60.0% +60.0%/);
  expect(stdout).toMatch(/Move +Wave +Job.*\n +1 +1 /);
  expect(stdout).toMatch(/cpu, % full +120.0% +\(a1\) +60.0% +\(a1\) +60.0% +at the ideal/);
  expect(stdout).toContain("no machine ends over a limit (the start had 2 machines over in cpu)");
  expect(stdout).toMatch(/Waves +1 wave, the fewest possible/);
  expect(status).toBe(0);
});

test("a large fleet with many resources still fits a terminal", async () => {
  const names = Array.from({ length: 12 }, (_, at) => `r${at}`);
  const uses = Object.fromEntries(names.map((name) => [name, 1]));
  const machines = Array.from({ length: 96 }, (_, at) => ({ name: `m${at}`, zone: `z${at % 48}` }));
  const jobs = Array.from({ length: 192 }, (_, at) =>
    job(`j${at}`, 1, `m${at % 48}`, { uses, apart: `s${at}` }),
  );
  const lines = (await shown(jobs, { machines, maxMoves: 0 })).stdout.split("\n");
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(120);
  expect(lines.filter((line) => line.endsWith(": the limit on moving"))).toHaveLength(1);
  expect(lines.length).toBeLessThan(2 * machines.length);
  for (const name of names)
    expect(lines).toContainEqual(expect.stringMatching(`^${name}, % of share +200.0% `));
});

test("the moves have a wave column only with waves, and JSON has the new fields only with rules", async () => {
  const header = async (atOnce) =>
    (await shown(COPIES, { machines: ZONED, atOnce }, { format: "moves" })).stdout.split("\n")[0];
  expect([await header(), await header(2)]).toEqual([
    "id,size,from,to,required",
    "id,size,from,to,required,wave",
  ]);
  expect(await json(COPIES, { machines: ZONED, atOnce: 2 })).toMatchObject({
    waves: 1,
    leastWaves: 1,
    warnings: [],
    resources: [{ name: "size" }, { name: "cpu", makespanBefore: "1.2", makespan: "0.6", total: "24" }],
  });
  const plain = await json([job("a", 1, "p")], { machines: named("pq") });
  expect(Object.keys(plain).filter((key) => /resources|aves|peaks|shortfall/.test(key))).toEqual([]);
});

test("the new placement reads back with its rules and units", async () => {
  const jobs = [
    job("a", 2, "p", {
      apart: "=x,y",
      spread: "s",
      needs: ["fast disk", "t4|v100"],
      uses: { mem_gb: "1500" },
    }),
    job("b", 2, "q"),
  ];
  const machines = named("pq", { labels: ["fast disk", "t4"] });
  const { stdout } = await shown(jobs, { machines }, { format: "csv" }, { units: { mem_gb: "bytes" } });
  expect((await readPlacement(stdout)).jobs).toMatchObject([jobs[0], { id: "b", machine: "q" }]);
});

test("a job with nowhere to go gets its causes, counted", async () => {
  const jobs = ["p", "q", "q"].map((machine, at) =>
    job(`c${at}`, 1, machine, { apart: "c", needs: ["ssd"] }),
  );
  const machines = [...named("pq", { labels: ["ssd"] }), ...named("rs")];
  const { stdout, stderr, status } = await shown(jobs, { machines });
  expect(stdout).toMatch(/Stranded +1 job has nowhere to go\n +c\d: .*ssd/);
  expect(stdout).not.toContain("which is ideal");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/job "c\d" is still on "q": .*ssd/)]);
});

test("work that cannot fit is never called ideal or drained, and the shortfall is given", async () => {
  const task = [
    [job("a", 8, "p"), job("b", 5, "q")],
    { machines: named("pqr", { capacity: 10 }), drain: ["q", "r"] },
  ];
  const { stdout, stderr, status } = await shown(...task);
  for (const text of [stdout, stderr])
    expect(text).toContain("need 13 and the machines that stay have 10, which is 3 short");
  expect(stdout).toMatch(/q \(not emptied\).*\n +r \(drained\)/);
  expect(stdout).not.toMatch(/ideal|within/i);
  expect([status, (await json(...task)).shortfall]).toEqual([1, { size: "3" }]);
});

test("a machine's peak during a swap is shown", async () => {
  const jobs = [job("a", 50, "p"), job("b", 50, "p"), job("c", 40, "q"), job("d", 40, "q")];
  const { stdout } = await shown(jobs, { machines: named("pq") });
  expect(stdout).toMatch(
    /Peak +(p holds 140 for a time, on its way from 100|q holds 130 for a time, on its way from 80) to 90/,
  );
});

test("in a wave, a peak counts on no departure", () => {
  const jobs = [job("a", 5, "p"), job("b", 4, "q")];
  const standing = (load) => ({ load, level: load, jobs: 1 });
  const peaks = (...waves) => {
    const result = {
      ...{ total: 9, makespan: 5, exact: {}, hasCapacities: false },
      moves: [
        { id: "a", size: "5", from: "p", to: "q", wave: waves[0] },
        { id: "b", size: "4", from: "q", to: "p", wave: waves[1] },
      ],
      machines: [
        { name: "p", weight: "1", before: standing("5"), after: standing("4") },
        { name: "q", weight: "1", before: standing("4"), after: standing("5") },
      ],
    };
    return peaksOf({ jobs, result }, resourcesOf({ result })).map(({ machine, load }) => machine + load);
  };
  expect([peaks(), peaks(1, 2), peaks(1, 1)]).toEqual([["q9"], ["q9"], ["p9", "q9"]]);
});

test("with a least size, what is moved is in real sizes", async () => {
  const task = [[..."abcd"].map((id) => job(id, 1, "p")), { machines: named("pq"), minSize: 100 }];
  expect((await shown(...task)).stdout).toMatch(
    /Moved +2 \(50% of the total\).*from 4 to 2\n.*--level count/s,
  );
  expect(await json(...task)).toMatchObject({ moved: "200", realMoved: "2" });
});

test("--explain names the rule for each machine, in a table and in JSON", async () => {
  const { stdout } = await shown(COPIES, { machines: ZONED }, { explain: "x/1" });
  expect(stdout).toMatch(
    /a1 +a +is here.*\n +a2 +a +allowed.*\n +b1 +b +forbidden .*\(apart\).*\n +b2 +b +forbidden .*\(zone\)\n/,
  );
  expect(stdout).toMatch(
    /Copies +x\/2, on b1 in zone b\n.* 1 other machine, out of 3\nPlan +it (stays on a1|goes to a2)/,
  );
  const { verdicts, copies } = await json(COPIES, { machines: ZONED }, { explain: "x/1" });
  expect(verdicts.map(({ causes }) => causes.map(({ rule }) => rule).join())).toEqual([
    "",
    "",
    "apart,zone,limit",
    "zone",
  ]);
  expect(copies).toEqual([{ id: "x/2", machine: "b1", zone: "b" }]);
});

test.each([
  [{ explain: "X/" }, /no job "X\/" to explain. Did you mean "x\/1", "x\/2"\?/],
  [{ explain: "x/1", format: "csv" }, /table or JSON/],
  [{ explain: "x/1", tradeOff: true }, /Give one/],
])("--explain refuses %o", async (flags, message) => {
  await expect(shown(COPIES, { machines: ZONED }, flags)).rejects.toThrow(message);
});

test("the trade-off has a column for each levelled resource", async () => {
  const { stdout } = await shown(COPIES, { machines: ZONED }, { tradeOff: true });
  expect(stdout).toMatch(/size, % full +cpu, % full .*\n +0% +0 +0% +0 +80% +120% +2\n.* 40% +60% +1\n/s);
  const csv = await shown(COPIES, { machines: ZONED }, { tradeOff: true, format: "csv" });
  expect(csv.stdout).toMatch(/^budget,moved,moves,makespan,makespan_cpu\n0,0,0,0.8,1.2\n/);
});

test("a terminal gets the same JSON, without its control characters", async () => {
  const value = { id: "a\u001b\u007f\u009b\u202e\n" };
  const { isTTY } = process.stdout;
  process.stdout.isTTY = true;
  onTestFinished(() => {
    process.stdout.isTTY = isTTY;
  });
  const { stdout } = await caught(() => printJson(value));
  expect(stdout).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(stdout)).toEqual(value);
});
