// The rules of docs/rebalance.md, written again from that page. It shares no code with the planner.
import assert from "node:assert/strict";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function groupBy(jobs, field) {
  const groups = new Map();
  for (const job of jobs)
    if (job[field] !== undefined) groups.get(job[field])?.push(job) ?? groups.set(job[field], [job]);
  return groups;
}

/** A cluster whose jobs can be moved. Amounts are plain whole numbers. */
export class Cluster {
  constructor(jobs, { machines, drain = [], level, maxPerMachine = {}, maxPerZone = {} }) {
    Object.assign(this, { machines, maxPerMachine, maxPerZone });
    this.jobs = jobs.map((job) => ({ ...job, home: job.machine }));
    this.staying = machines.filter(({ name }) => !drain.includes(name));
    const used = [...new Set(jobs.flatMap(({ uses = {} }) => Object.keys(uses)))];
    this.levelled = ["size", ...(level ?? used)];
    this.resources = [...new Set([...this.levelled, ...used])];
    this.byName = new Map(machines.map((machine) => [machine.name, machine]));
    this.byId = new Map(this.jobs.map((job) => [job.id, job]));
    [this.sets, this.spreads] = ["apart", "spread"].map((field) => groupBy(this.jobs, field));
    this.held = new Map(machines.map(({ name }) => [name, new Set()]));
    for (const job of this.jobs) this.held.get(job.machine)?.add(job);
  }

  amount = (job, resource) =>
    resource === "size" ? job.size : resource === "count" ? 1 : (job.uses?.[resource] ?? 0);
  limit = (machine, resource) => (resource === "size" ? machine.capacity : machine.has?.[resource]);
  weight = (machine, resource) => this.limit(machine, resource) ?? machine.capacity ?? machine.weight ?? 1;
  load = ({ name }, resource) => sum([...this.held.get(name)].map((job) => this.amount(job, resource)));
  zoneOf = (job) => this.byName.get(job.machine)?.zone;

  makespan(resource) {
    const sharing = this.staying.filter((machine) => this.weight(machine, resource) > 0);
    return Math.max(
      0,
      ...sharing.map((machine) => this.load(machine, resource) / this.weight(machine, resource)),
    );
  }

  isOver(machine) {
    return this.resources.some((resource) => this.load(machine, resource) > this.limit(machine, resource));
  }

  mayUse({ grade = Infinity, needs = [] }, machine) {
    const hasLabel = (need) => need.split("|").some((label) => machine.labels?.includes(label));
    return this.staying.includes(machine) && (machine.tier ?? 1) <= grade && needs.every(hasLabel);
  }

  usableBy(jobs) {
    return this.staying.filter((machine) => jobs.some((job) => this.mayUse(job, machine)));
  }

  /** For the job's set: the most copies in a zone, and the fewest zones. */
  quota(job) {
    const copies = this.sets.get(job.apart);
    const zones =
      copies && this.machines[0].zone && new Set(this.usableBy(copies).map(({ zone }) => zone)).size;
    if (!zones) return undefined;
    const most = Math.min(Math.ceil(copies.length / zones), this.maxPerZone[job.apart] ?? Infinity);
    const inZone = copies.filter((copy) => this.zoneOf(copy) === this.zoneOf(job)).length;
    const used = new Set(copies.flatMap((copy) => this.zoneOf(copy) ?? [])).size;
    return { isCrowded: inZone > most, used, least: Math.min(copies.length, zones) };
  }

  /** What is wrong with the job where it is. */
  faults(job) {
    if (job.machine === undefined) return ["new"];
    const quota = this.quota(job);
    return [
      !this.mayUse(job, this.byName.get(job.machine)) && "machine",
      this.sets.get(job.apart)?.some((copy) => copy !== job && copy.machine === job.machine) && "apart",
      quota?.isCrowded && quota.used < quota.least && "zone",
    ].filter(Boolean);
  }

  put(job, name) {
    this.held.get(job.machine)?.delete(job);
    job.machine = name;
    this.held.get(name)?.add(job);
  }

  /** Makes a move, right or wrong. Says whether it was required, and which rule it broke. */
  move(job, name) {
    const [from, fromZone, faults, before] = [
      job.machine,
      this.zoneOf(job),
      this.faults(job),
      this.quota(job),
    ];
    const to = this.byName.get(name);
    this.put(job, name);
    const [left, after] = [this.faults(job), this.quota(job)];
    const required = faults.some((fault) => !left.includes(fault));
    const spread = this.spreads.get(job.spread);
    const here = spread ? [...this.held.get(name)].filter((other) => other.spread === job.spread).length : 0;
    const share = () =>
      Math.ceil(
        (spread.length * this.weight(to, "size")) /
          sum(this.usableBy(spread).map((one) => this.weight(one, "size"))),
      );
    const broken =
      (from !== job.home && "moved twice") ||
      (from !== undefined && job.pinned && "pinned") ||
      left.find((fault) => fault !== "zone") ||
      (after &&
        to.zone !== fromZone &&
        (after.isCrowded || after.used < Math.min(before.used, after.least)) &&
        "zone") ||
      (spread && (here > this.maxPerMachine[job.spread] || (!required && here > share())) && "spread") ||
      (this.isOver(to) && "limit");
    return { required, broken };
  }
}

/** Carries a plan out, and asserts every rule after every move. `shuffle` picks the order in which a wave ends. */
export function carryOut(jobs, options, { moves, placements }, shuffle = (wave) => wave) {
  const cluster = new Cluster(jobs, options);
  const { atOnce } = options;
  const waves = atOnce ? [...groupBy(moves, "wave").values()] : moves.map((move) => [move]);
  assert.deepEqual(waves.flat(), moves);
  for (const [at, wave] of waves.entries()) {
    assert.equal(wave[0].wave, atOnce && at + 1);
    if (atOnce) checkWave(cluster, wave, atOnce);
    for (const { id, from, to, required } of shuffle(wave)) {
      assert.equal(from, cluster.byId.get(id).machine);
      assert.deepEqual({ id, ...cluster.move(cluster.byId.get(id), to) }, { id, required, broken: false });
    }
  }
  for (const { id, machine } of placements) {
    const job = cluster.byId.get(id);
    if (job.machine === undefined) assert.equal(cluster.move(job, machine).broken, false, id);
    assert.equal(job.machine, machine);
  }
  return cluster;
}

function checkWave(cluster, wave, atOnce) {
  const jobsOf = (moves) => moves.map(({ id }) => cluster.byId.get(id));
  for (const end of ["from", "to"])
    for (const moves of groupBy(wave, end).values()) assert(moves.length <= atOnce);
  for (const copies of groupBy(jobsOf(wave), "apart").values()) assert.equal(copies.length, 1);
  for (const [name, moves] of groupBy(wave, "to")) {
    const machine = cluster.byName.get(name);
    for (const resource of cluster.resources) {
      const peak =
        cluster.load(machine, resource) + sum(jobsOf(moves).map((job) => cluster.amount(job, resource)));
      assert(!(peak > cluster.limit(machine, resource)), `a wave counts on room that it frees on ${name}`);
    }
  }
}

/** Visits every placement that safe moves can reach, each job moving at most once and new jobs last. */
export function everyReachable(cluster, visit, seen = new Set()) {
  const { jobs, machines } = cluster;
  const key = jobs.map(({ machine }) => machine).join();
  if (seen.has(key)) return;
  seen.add(key);
  visit(cluster);
  const hasPlaced = jobs.some(({ home, machine }) => home === undefined && machine !== undefined);
  for (const job of jobs) {
    if (job.machine !== job.home || (hasPlaced && job.home !== undefined)) continue;
    for (const { name } of machines) {
      if (name !== job.home && !cluster.move(job, name).broken) everyReachable(cluster, visit, seen);
      cluster.put(job, job.home);
    }
  }
}
