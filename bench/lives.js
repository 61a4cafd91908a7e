// The streams as events for a live fleet, and books of their own to judge its decisions by.
import assert from "node:assert";
import { mean } from "./table.js";

export function asLife({ machines, jobs, live }) {
  const events = jobs.flatMap((job, at) => [
    ...(at >= live ? [{ event: "remove", id: jobs[at - live].id }] : []),
    { event: "add", ...job, counts: at + 1 >= live },
  ]);
  return { machines, events };
}

/** The mean makespan over the bound, the share moved and the moves for each arrival. */
export function run({ machines, events }, fleet) {
  const books = new Books(machines);
  const ratios = [];
  let [added, arrivals, moved, moveCount] = [0, 0, 0, 0];
  for (const { event, counts, ...job } of events) {
    const { machine, moves } = event === "add" ? fleet.add(job) : fleet.remove(job.id);
    if (event === "add") {
      books.enter(job, machine);
      added += job.size;
      arrivals++;
    } else {
      books.leave(job.id);
    }
    for (const { id, to } of moves) {
      const left = books.leave(id);
      books.enter(left, to);
      moved += left.size;
      moveCount++;
    }
    if (counts) ratios.push(books.ratio());
  }
  return [mean(ratios), moved / added, moveCount / arrivals];
}

class Books {
  #jobs = new Map();

  constructor(machines) {
    this.machines = machines.map((machine) => ({ ...machine, load: 0 }));
    this.named = new Map(this.machines.map((machine) => [machine.name, machine]));
    this.grades = Array.from({ length: Math.max(...machines.map(({ tier }) => tier)) }, (_, at) => {
      const weights = machines.filter(({ tier }) => tier <= at + 1).map(({ weight }) => weight);
      return {
        weight: mean(weights) * weights.length,
        heaviest: Math.max(...weights),
        size: 0,
        counts: new Map(),
      };
    });
  }

  enter(job, name) {
    const machine = this.named.get(name);
    assert(machine.tier <= job.grade);
    if (job.apart) {
      // Each place is checked as it is taken, so the rules are seen to hold after every move.
      const twin = this.#jobs.get(job.twin);
      assert(!twin || mayJoin(this.machines, job, machine, twin.machine), `${job.id} joins its copy`);
    }
    this.#jobs.set(job.id, { job, machine });
    this.#count(job, machine, 1);
  }

  leave(id) {
    const { job, machine } = this.#jobs.get(id);
    this.#jobs.delete(id);
    this.#count(job, machine, -1);
    return job;
  }

  #count({ size, grade }, machine, sign) {
    const tally = this.grades[Math.min(grade, this.grades.length) - 1];
    machine.load += sign * size;
    tally.size += sign * size;
    tally.counts.set(size, (tally.counts.get(size) ?? 0) + sign);
    if (tally.counts.get(size) === 0) tally.counts.delete(size);
  }

  ratio() {
    let [size, bound, makespan] = [0, 0, 0];
    for (const tally of this.grades) {
      size += tally.size;
      bound = Math.max(bound, size / tally.weight, Math.max(0, ...tally.counts.keys()) / tally.heaviest);
    }
    for (const { load, weight } of this.machines) makespan = Math.max(makespan, load / weight);
    return bound > 0 ? makespan / bound : 1;
  }
}

/** Each job becomes two copies, which arrive and leave one after the other. The machines take three zones in turn. */
export function withCopies({ machines, events }, areApart = true) {
  return {
    machines: machines.map((machine, at) => ({ ...machine, zone: "abc"[at % 3] })),
    events: events.flatMap(({ id, counts, ...event }) => {
      const apart = areApart ? id : undefined;
      return [
        { ...event, id: `${id}/a`, twin: `${id}/b`, apart, counts: false },
        { ...event, id: `${id}/b`, twin: `${id}/a`, apart, counts },
      ];
    }),
  };
}

/** Whether a job may be on this machine while its copy is on that one. They share a zone only if they must. */
export function mayJoin(machines, { grade }, machine, other) {
  if (machine.zone !== other.zone) return true;
  return machine !== other && machines.every(({ tier, zone }) => tier > grade || zone === other.zone);
}
