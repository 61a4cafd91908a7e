import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { DATA, tierfit } from "../support/cli.js";

const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
const sum = (values) => [...values].reduce((total, value) => total + Number(value), 0);

test("a real trace of arrivals and departures is planned on a thousand machines, and passes audit", () => {
  const args = ["plan", join(DATA, "events.csv"), "--fleet", "gpu=100,cpu=900", "--format", "jsonl"];
  const { status, stdout, stderr } = tierfit(args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(audit(stdout)).toMatchObject({ ok: true, guarantee: "held" });
});

test("the moves printed for a real cluster can be made in order, and level it", () => {
  const [jobs, fleet] = ["containers.csv", "machines.csv"].map((name) => join(DATA, "cluster", name));
  const capacities = new Map(rowsOf(readFileSync(fleet, "utf8")));
  const loads = new Map([...capacities.keys()].map((name) => [name, 0]));
  const unmoved = new Map();
  for (const [id, size, machine] of rowsOf(readFileSync(jobs, "utf8"))) {
    loads.set(machine, loads.get(machine) + Number(size));
    unmoved.set(id, [size, machine]);
  }
  const moves = rowsOf(tierfit(["rebalance", jobs, "--fleet", fleet, "--format", "moves"]).stdout);
  for (const [id, size, from, to] of moves) {
    expect([size, from]).toEqual(unmoved.get(id));
    unmoved.delete(id);
    loads.set(from, loads.get(from) - size).set(to, loads.get(to) + Number(size));
    expect(loads.get(to)).toBeLessThanOrEqual(Number(capacities.get(to)));
  }
  const total = sum(loads.values());
  const fullest = Math.max(...[...loads].map(([name, load]) => load / capacities.get(name)));
  expect(fullest / (total / sum(capacities.values()))).toBeLessThanOrEqual(1.05);
  expect(sum(moves.map(([, size]) => size)) / total).toBeLessThanOrEqual(0.24);
});
