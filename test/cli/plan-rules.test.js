import { expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { recordsOf, scratch, tierfit } from "../support/cli.js";

const FLEET = "name,zone,capacity,cpu,count\na1,a,10,4,1\na2,a,10,4,1\nb1,b,10,4,1\n";
const lines = (events) => events.map((event) => JSON.stringify(event)).join("\n");

test("plan keeps copies apart, and records a group that it refuses", () => {
  const path = scratch({ "fleet.csv": FLEET.replace(/,(count|1)$/gm, "") });
  const group = (apart, size) => ({
    event: "addAll",
    jobs: [1, 2].map((at) => ({ id: `${apart}${at}`, size, apart })),
  });
  const input = lines([
    group("x", 6),
    group("y", 6),
    { event: "remove", id: "y1" },
    { event: "updateMachine", name: "b1", capacity: 20 },
    group("y", 6),
  ]);
  const { status, stdout, stderr } = tierfit(["plan", "--fleet", path("fleet.csv"), "--format", "jsonl"], {
    input,
  });
  expect(recordsOf(stdout).slice(1, -1)).toMatchObject([
    { type: "addAll", jobs: [{ machine: "a1" }, { machine: "b1" }] },
    { type: "refused", jobs: [{ id: "y1" }, { id: "y2" }] },
    { type: "updateMachine", zone: "b", capacity: "20" },
    { type: "addAll", jobs: [{}, {}] },
  ]);
  expect([status, audit(stdout).ok]).toEqual([1, true]);
  expect(stderr).toMatch(/1 machine has no room.*None of its group is placed/);
});

test("a stored fleet knows its zones in a later run, and says what an adoption has broken", () => {
  const path = scratch({ "fleet.csv": FLEET.replace(/,(count|1)$/gm, "") });
  const plan = (input, ...flags) =>
    tierfit(["plan", "--state", path("state"), "--format", "json", ...flags], { input });
  plan("id,size\nlogs,1\n", "--fleet", path("fleet.csv"));
  const { stdout, stderr } = plan(
    "event,id,size,machine,shard\nadopt,x1,1,a1,x\nadopt,x2,1,a2,x\n",
    "--apart",
    "shard",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    guaranteed: false,
    violations: [{ rule: "zone" }, { rule: "zone" }],
  });
  expect(stderr).toContain("2 jobs break a rule");
});

test("--limit count is kept though no job has a rule", () => {
  const path = scratch({ "fleet.csv": FLEET });
  const input = "id,size\np,1\nq,1\nr,1\ns,1\n";
  const { stdout } = tierfit(["plan", "--fleet", path("fleet.csv"), "--limit", "count", "--format", "json"], {
    input,
  });
  expect(JSON.parse(stdout).refused).toEqual(["s"]);
});
