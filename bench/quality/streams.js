// How level a live fleet stays at the defaults, and what it moves, beside greedy. The levels and the bound are
// worked out here from the decisions, so that the fleet does not mark its own work.
import { createFleet } from "tierfit";
import { readEvents, readStreams } from "../data.js";
import { asLife, run } from "../lives.js";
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

function measure(lives) {
  const greedy = mean(
    lives.map((life) => run(life, createFleet({ machines: life.machines, migration: 0 }))[0]),
  );
  const runs = lives.map((life) => run(life, createFleet({ machines: life.machines })));
  const figures = [0, 1, 2].map((at) => mean(runs.map((one) => one[at])));
  const [level, moved, moves] = figures;
  return { figures, cells: [greedy.toFixed(3), level.toFixed(4), percent(moved), moves.toFixed(2)] };
}
