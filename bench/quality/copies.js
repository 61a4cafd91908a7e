// The streams with each job as two copies over three zones, beside a greedy that keeps the same rules.
import { createFleet } from "tierfit";
import { readStreams } from "../data.js";
import { asLife, mayJoin, run, withCopies } from "../lives.js";
import { heading, mean, percent, row, target } from "../table.js";

const GROUPS = [
  ["Growing", ({ jobs, live }) => jobs.length === live],
  ["Churning", ({ jobs, live }) => jobs.length > live],
];

const COLUMNS = ["Streams", "Greedy", "tierfit", "Size moved", "Moves a copy", "Excess removed", "Target"];

export function* copies(folder) {
  yield* heading("A live fleet with two copies over three zones: mean makespan over the bound", COLUMNS);
  const all = readStreams(folder);
  for (const [name, accepts] of GROUPS) {
    const lives = all.filter(accepts).map((stream) => withCopies(asLife(stream)));
    const greedy = mean(lives.map((life) => run(life, createGreedy(life.machines))[0]));
    const runs = lives.map((life) => run(life, createFleet({ machines: life.machines })));
    const [level, moved, moves] = [0, 1, 2].map((at) => mean(runs.map((one) => one[at])));
    const removed = (greedy - level) / (greedy - 1);
    const figures = [
      greedy.toFixed(3),
      level.toFixed(4),
      percent(moved),
      moves.toFixed(2),
      percent(removed, 0),
    ];
    yield row([name, ...figures, target("50%", removed >= 0.5)]);
  }
}

/** Puts each copy where it leaves the lowest level, of the machines that the rules allow, and never moves one. */
function createGreedy(given) {
  const machines = given.map((machine) => ({ ...machine, load: 0 })).sort((a, b) => b.tier - a.tier);
  const placed = new Map();
  return {
    add(job) {
      const twin = placed.get(job.twin)?.machine;
      const levelOn = ({ load, weight }) => (load + job.size) / weight;
      const machine = machines
        .filter((machine) => machine.tier <= job.grade && (!twin || mayJoin(machines, job, machine, twin)))
        .reduce((best, machine) => (levelOn(machine) < levelOn(best) ? machine : best));
      machine.load += job.size;
      placed.set(job.id, { machine, size: job.size });
      return { machine: machine.name, moves: [] };
    },
    remove(id) {
      const { machine, size } = placed.get(id);
      machine.load -= size;
      placed.delete(id);
      return { moves: [] };
    },
  };
}
