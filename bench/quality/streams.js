// How level a live fleet stays at the defaults, and what it moves, beside greedy. The levels and the bound are
// worked out here from the decisions, so that the fleet does not mark its own work.
import assert from "node:assert";
import { createFleet } from "tierfit";
import { readEvents, readStreams } from "../data.js";
import { heading, mean, percent, row, target } from "../table.js";

/** The targets are for the mean makespan over the bound, the share moved and the moves for each job. */
const GROUPS = [
  ["Growing", ({ jobs, live }) => jobs.length === live, [1.035, 0.17, 0.3]],
  ["Churning", ({ jobs, live }) => jobs.length > live, [1.055, 0.45, 0.65]],
];

const COLUMNS = ["Streams", "Greedy", "tierfit", "Size moved", "Moves a job", "Target"];

export function* streams(folder) {
  yield* heading("A live fleet: mean makespan over the bound", COLUMNS);
  const all = readStreams(folder);
  for (const [name, accepts, [level, moved, moves]] of GROUPS) {
    const { cells, figures } = measure(all.filter(accepts).map(asLife));
    const isMet = figures[0] <= level && figures[1] <= moved && figures[2] <= moves;
    yield row([name, ...cells, target(`${level}, ${percent(moved)}, ${moves}`, isMet)]);
  }
  const machines = Array.from({ length: 1000 }, (_, at) => ({
    name: `${at}`,
    tier: at < 100 ? 1 : 2,
    weight: 1,
  }));
  const events = readEvents(folder).map((event, at) => ({ ...event, counts: at >= 8000 }));
  yield row(["Real events on 1,000 machines", ...measure([{ machines, events }]).cells, ""]);
}

function asLife({ machines, jobs, live }) {
  const events = jobs.flatMap((job, at) => [
    ...(at >= live ? [{ event: "remove", id: jobs[at - live].id }] : []),
    { event: "add", ...job, counts: at + 1 >= live },
  ]);
  return { machines, events };
}

function measure(lives) {
  const greedy = mean(lives.map((life) => run(life, { migration: 0 })[0]));
  const runs = lives.map((life) => run(life, {}));
  const figures = [0, 1, 2].map((at) => mean(runs.map((one) => one[at])));
  const [level, moved, moves] = figures;
  return { figures, cells: [greedy.toFixed(3), level.toFixed(4), percent(moved), moves.toFixed(2)] };
}

function run({ machines, events }, options) {
  const fleet = createFleet({ machines, ...options });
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
    this.hosts = machines.map((machine) => ({ ...machine, load: 0 }));
    this.named = new Map(this.hosts.map((host) => [host.name, host]));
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
    const host = this.named.get(name);
    assert(host.tier <= job.grade);
    this.#jobs.set(job.id, { job, host });
    this.#count(job, host, 1);
  }

  leave(id) {
    const { job, host } = this.#jobs.get(id);
    this.#jobs.delete(id);
    this.#count(job, host, -1);
    return job;
  }

  #count({ size, grade }, host, sign) {
    const tally = this.grades[Math.min(grade, this.grades.length) - 1];
    host.load += sign * size;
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
    for (const { load, weight } of this.hosts) makespan = Math.max(makespan, load / weight);
    return bound > 0 ? makespan / bound : 1;
  }
}
