// What `rebalance` promises with rules and several resources, each as a check of one random cluster.
import assert from "node:assert/strict";
import { explainer, rebalance } from "../../src/index.js";
import { pick } from "../fleet/lives.js";
import { between, shuffled } from "../support/instances.js";
import { Cluster, carryOut, everyReachable } from "./judge.js";
import { assertAnyOrder, placedBy } from "./one-size-promises.js";

/** The jobs start anywhere, so most clusters start with a rule broken. */
export function drawCluster(random, mostJobs = pick(random, [7, 12, 30]), mostMachines = 6) {
  const often = (chance) => random() < chance;
  const [zones, count] = [between(random, 0, 3), between(random, 2, mostMachines)];
  const total = between(random, 2, mostJobs);
  const room = () => Math.ceil(((5.5 * total) / count) * pick(random, [1.1, 1.3, 1.6, 2.5]));
  const [kind, hasCpu, limitsCpu] = [
    pick(random, ["equal", "weight", "capacity", "capacity"]),
    often(0.6),
    often(0.6),
  ];
  const [hasSets, hasSpread, hasNeeds, hasTiers] = [often(0.8), often(0.4), often(0.4), often(0.2)];
  const machines = Array.from({ length: count }, (_, at) => ({
    name: `m${at}`,
    tier: hasTiers ? between(random, 1, 2) : 1,
    ...(kind === "weight" && { weight: between(random, 1, 3) }),
    ...(kind === "capacity" && { capacity: room() }),
    ...(limitsCpu && { has: { cpu: often(0.08) ? 0 : room() } }),
    ...(zones > 0 && { zone: `z${between(random, 1, zones)}` }),
    labels: ["a", "b"].filter(() => often(0.7)),
  }));
  const sets = Math.ceil(total / between(random, 2, 4));
  const jobs = Array.from({ length: total }, (_, at) => ({
    id: `j${at}`,
    size: between(random, 0, 11),
    machine: often(0.07) ? undefined : pick(random, often(0.3) ? machines.slice(0, 2) : machines).name,
    pinned: often(0.05),
    ...(hasTiers && often(0.2) && { grade: 1 }),
    ...(hasCpu && { uses: { cpu: between(random, 0, 11) } }),
    ...(hasSets && often(0.9) && { apart: `s${at % sets}` }),
    ...(hasSpread && often(0.8) && { spread: `g${at % 2}` }),
    ...(hasNeeds && often(0.3) && { needs: pick(random, [["a"], ["a|b"], ["a", "b"]]) }),
  }));
  const options = {
    machines,
    tiers: 2,
    drain: count > 2 && often(0.3) ? [pick(random, machines).name] : [],
    level: pick(random, [undefined, undefined, [], hasCpu ? ["cpu", "count"] : ["count"]]),
    tolerance: pick(random, [undefined, 0, "25%"]),
    budget: pick(random, [undefined, undefined, undefined, between(random, 0, 25)]),
    maxMoves: pick(random, [undefined, undefined, undefined, between(random, 0, 3)]),
    atOnce: pick(random, [undefined, 1, 2]),
    ...(often(0.15) && { maxPerMachine: { g0: between(random, 1, 3) }, maxPerZone: { s0: 1 } }),
  };
  return { jobs, options };
}

const unlimited = (options) => ({ ...options, budget: undefined, maxMoves: undefined });
const figuresOf = (result) =>
  result.resources?.filter(({ levelled }) => levelled) ?? [{ ...result, name: "size" }];
const isMended = (cluster) => cluster.jobs.every((job) => cluster.faults(job).length === 0);
const sizeOf = (jobs) => jobs.reduce((sum, { size }) => sum + Number(size), 0);
const ROUNDING = 1 + 1e-12;

export const RULE_PROMISES = {
  "every move keeps every rule, in whatever order a wave ends, and the answer tells what is left"(random) {
    const { jobs, options } = drawCluster(random);
    const result = rebalance(jobs, options);
    carryOut(jobs, options, result, (wave) => wave.toReversed());
    const end = carryOut(jobs, options, result, (wave) => shuffled(random, wave));
    for (const { name, makespan, lowerBound } of figuresOf(result)) {
      assert.equal(makespan, end.makespan(name));
      assert(lowerBound <= makespan);
    }
    assert.deepEqual(
      result.overCapacity,
      options.machines.flatMap((machine) => (end.isOver(machine) ? machine.name : [])),
    );
    assert(result.leastMoved <= result.moved && !(result.leastWaves > result.waves));
    for (const { id, why } of result.unplaced) assert(why && end.faults(end.byId.get(id)).length > 0);
    // Of the jobs that break a rule together, it names enough that the others are mended once those have gone.
    const astray = end.jobs.filter((job) => end.faults(job).length > 0);
    for (const { id } of result.unplaced) end.put(end.byId.get(id), undefined);
    assert(
      astray.every((job) => end.faults(job).length === 0 || result.unplaced.some(({ id }) => id === job.id)),
    );
  },

  "optional moves keep to the limits, and take no resource beyond its tolerance or further beyond"(random) {
    const { jobs, options } = drawCluster(random);
    const [result, repairs] = [options, { ...options, budget: 0 }].map((options) => rebalance(jobs, options));
    const optional = result.moves.filter(({ required }) => !required);
    assert(!(optional.length > options.maxMoves || sizeOf(optional) > options.budget));
    assert(repairs.moves.every(({ required }) => required));
    assert(result.unplaced.length <= repairs.unplaced.length);
    if (repairs.unplaced.length > 0) return;
    for (const [at, { makespan, withinTolerance }] of figuresOf(result).entries()) {
      // Work on a machine that has none of a resource is above every level, and may go anywhere that it fits.
      if (figuresOf(repairs)[at].machines.some(({ weight, after }) => weight === "0" && after.load !== "0"))
        continue;
      assert(withinTolerance || makespan <= figuresOf(repairs)[at].makespan);
    }
  },

  "the order of the rows and of the machines changes nothing": (random) =>
    assertAnyOrder(random, drawCluster(random)),

  "a second run moves nothing if the first reached the tolerance"(random) {
    const { jobs, options } = drawCluster(random);
    const first = rebalance(jobs, unlimited(options));
    if (!first.withinTolerance || first.unplaced.length + first.overCapacity.length > 0) return;
    assert.deepEqual(rebalance(placedBy(first, jobs), unlimited(options)).moves, []);
  },

  "by brute force: its bounds are true, and it makes every repair that can be made"(random) {
    const { jobs, options } = drawCluster(random, 6, 4);
    const result = rebalance(jobs, unlimited(options));
    const figures = figuresOf(result);
    everyReachable(new Cluster(jobs, options), (cluster) => {
      if (!isMended(cluster)) return;
      assert.deepEqual(result.unplaced, []);
      if (options.machines.some((machine) => cluster.isOver(machine))) return;
      for (const { name, lowerBound } of figures) assert(lowerBound <= cluster.makespan(name));
      if (figures.some(({ name, makespan }) => cluster.makespan(name) > makespan)) return;
      assert(
        result.leastMoved <= sizeOf(cluster.jobs.filter(({ home, machine }) => home && home !== machine)),
      );
    });
  },

  "by brute force: from a start that keeps the rules, no plan gets a small cluster more level"(random) {
    const drawn = drawCluster(random, 6, 4);
    const options = { ...unlimited(drawn.options), tolerance: 0 };
    const jobs = placedBy(rebalance(drawn.jobs, { ...options, budget: 0 }), drawn.jobs);
    const start = new Cluster(jobs, options);
    if (!isMended(start) || options.machines.some((machine) => start.isOver(machine))) return;
    const figures = figuresOf(rebalance(jobs, options)).filter(({ lowerBound }) => lowerBound > 0);
    const worst = (levelOf) => Math.max(1, ...figures.map((figure) => levelOf(figure) / figure.lowerBound));
    everyReachable(start, (cluster) => {
      if (figures.some(({ name, makespanBefore }) => cluster.makespan(name) > makespanBefore)) return;
      assert(worst(({ makespan }) => makespan) <= worst(({ name }) => cluster.makespan(name)) * ROUNDING);
    });
  },

  "it explains each single move as the rules judge it"(random) {
    const { jobs, options } = drawCluster(random, 12);
    const [explain, cluster] = [explainer(jobs, options), new Cluster(jobs, options)];
    for (const job of cluster.jobs) {
      for (const { machine, current, allowed } of explain(job.id)) {
        assert.equal(current, machine === job.home);
        assert.equal(
          allowed,
          current ? cluster.faults(job).length === 0 : !cluster.move(job, machine).broken,
        );
        cluster.put(job, job.home);
      }
    }
  },
};
