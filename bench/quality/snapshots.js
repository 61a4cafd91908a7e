// `rebalance` on real placements, beside a re-implementation of Citus's rule, whose results come with the data.
import assert from "node:assert";
import { rebalance } from "tierfit";
import { readSnapshots } from "../data.js";
import { heading, mean, percent, row, target } from "../table.js";

/** The least budget that matches the rival is found by halving its budget's range this many times. */
const HALVINGS = 7;

export function* snapshots(folder) {
  const all = readSnapshots(folder);
  const totals = all.map(({ jobs }) => jobs.reduce((sum, { size }) => sum + size, 0));
  const levelOf = (runs) => mean(runs.map(({ level }, at) => level / all[at].bound));
  const shareOf = (runs) => mean(runs.map(({ moved }, at) => moved / totals[at]));
  const cells = (runs) => [
    levelOf(runs).toFixed(4),
    percent(shareOf(runs)),
    mean(runs.map(({ moves }) => moves)).toFixed(0),
  ];

  yield* heading(`\`rebalance\` on ${all.length} placements`, [
    "Plan",
    "Makespan over the bound",
    "Size moved",
    "Moves",
    "Target",
  ]);
  yield row(["The rival", ...cells(all.map(({ rival }) => rival)), ""]);

  const plain = all.map((snapshot) => run(snapshot, {}));
  yield row([
    "The defaults",
    ...cells(plain),
    target("1.075, 24%", levelOf(plain) <= 1.075 && shareOf(plain) <= 0.24),
  ]);

  const same = all.map((snapshot) => run(snapshot, { budget: snapshot.rival.moved, tolerance: 0 }));
  const worse = same.filter((plan, at) => !matches(plan, all[at])).length;
  yield row([
    `The rival's budget; worse on ${worse}`,
    ...cells(same),
    target("1.05, worse on none", levelOf(same) <= 1.05 && worse === 0),
  ]);

  const least = all.map((snapshot, at) => leastToMatch(snapshot, same[at]));
  yield row([
    "The least budget that matches the rival",
    ...cells(least),
    target("20%", shareOf(least) <= 0.2),
  ]);
}

/** The rival's level is stored as a floating-point number. */
const matches = ({ level }, { rival }) => level <= rival.level * (1 + 1e-12);

/** Its `moved` is the budget. */
function leastToMatch(snapshot, plan) {
  let best = { ...plan, moved: snapshot.rival.moved };
  for (let low = 0, step = 0; step < HALVINGS; step++) {
    const budget = Math.floor((low + best.moved) / 2);
    const next = run(snapshot, { budget, tolerance: 0 });
    if (matches(next, snapshot)) best = { ...next, moved: budget };
    else low = budget;
  }
  return best;
}

/** The figures come from carrying the moves out. */
function run({ name, machines, jobs }, limits) {
  const { moves } = rebalance(jobs, { machines, ...limits });
  const destinations = new Map(moves.map(({ id, to }) => [id, to]));
  const hosts = new Map(machines.map((machine) => [machine.name, { ...machine, load: 0 }]));
  let moved = 0;
  for (const { id, size, grade, machine } of jobs) {
    const host = hosts.get(destinations.get(id) ?? machine);
    assert(host.tier <= grade, name);
    host.load += size;
    if (destinations.has(id)) moved += size;
  }
  assert(moved <= (limits.budget ?? moved), name);
  return {
    level: Math.max(...[...hosts.values()].map(({ load, weight }) => load / weight)),
    moved,
    moves: moves.length,
  };
}
