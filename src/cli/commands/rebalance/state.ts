// rebalance --state: levels a stored fleet, after matching it to a fresh listing if there is one.
import { budgetAsSize } from "../../../fleet/records.js";
import { numeral } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import { parseGrade, parseLayout } from "../../../model/layout.js";
import { levelsOf } from "../../../read/levels.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import type { Rebalanced } from "../../../rebalance/result.js";
import { asPercent, checkSameUnit } from "../../../store/agreement.js";
import type { Turn } from "../../../store/fleet/turn.js";
import { checkRows } from "../../input/check-rows.js";
import { checkDifferentFiles, hasRedirectedInput } from "../../input/files.js";
import { fitFleet, settleFleetUnit } from "../../input/fleet.js";
import { describeInput, readPlacementInput } from "../../input/jobs.js";
import { StoredFleet } from "../../input/stored-fleet.js";
import { outliveReader, warn } from "../../output/terminal.js";
import { type Listing, match } from "./listing.js";
import { present } from "./output.js";
import { progressOf } from "./run.js";
import { type Flags, limitsOf, type Task } from "./task.js";

type Plan = [Task, Rebalanced];

export async function rebalanceStored(file: string | undefined, state: string, flags: Flags): Promise<void> {
  const { limits, units } = limitsOf(flags);
  if (flags.minSize !== undefined) {
    throw new InputError(
      "a stored fleet is levelled by its jobs' real sizes. Leave out --min-size or --state.",
    );
  }
  checkDifferentFiles(file ?? "-", flags);
  if (file === undefined && hasRedirectedInput())
    warn("standard input is not read. To match the fleet to a listing there, add - as the file.");
  outliveReader();
  const stored = await StoredFleet.find(state, { ...flags, dryRun: flags.dryRun || flags.tradeOff });
  let plan: Plan;
  try {
    const given = await stored.stated(flags);
    const listing =
      file === undefined ? undefined : { file, ...(await readPlacementInput(file, flags, given, true)) };
    const stated = await fitFleet(flags, given, listing);
    const unit = settleFleetUnit(flags, listing ? listing.unit : stored.found?.start.unit, stated, units);
    if (stored.found && (unit || listing?.jobs.length))
      checkSameUnit(stored.label, stored.found.start.unit, unit);
    // Once the fleet is made, it is too late to correct --fleet.
    if (!stored.found)
      checkRows(file ?? "-", listing?.jobs ?? [], parseLayout({ machines: [], ...stated }), flags.drain);
    await stored.open({ ...stated, unit });
    plan = await stored.keeper.turn({ hasKeys: false }, (turn) => {
      const task = taskOf(turn, listing, { ...limits, ...levelsOf(flags, listing) }, flags);
      const result = flags.tradeOff ? rebalance(task.jobs, task.options) : carryOut(turn, task);
      const kept =
        flags.dryRun || flags.tradeOff
          ? "nothing was stored"
          : `stored as of decision ${numeral(turn.fleet.number)}`;
      return [
        { ...task, name: stored.title, facts: [...task.facts, ["State", `${stored.label}: ${kept}`]] },
        result,
      ];
    });
  } finally {
    await stored.keeper.close();
  }
  await present(...plan, flags);
}

function taskOf(
  turn: Turn,
  listing: Listing | undefined,
  limits: Omit<Task["options"], "machines">,
  flags: Flags,
): Omit<Task, "name"> {
  const { fleet } = turn;
  const { tiers, tierNames: names, tolerance, unit } = fleet.start;
  const machines = fleet.loggedMachines();
  const restricted = checkRows(
    listing?.file ?? "-",
    listing?.jobs ?? [],
    { ...fleet.start, machines },
    flags.drain,
    "add it to the stored fleet by giving plan an addMachine event",
  );
  const facts = listing
    ? [
        ...describeInput(listing.file, { info: listing }, listing.jobs.length, restricted),
        ["Matched", match(turn, listing, flags.allowRemovals ?? false)],
      ]
    : [];
  const fresh = listing?.jobs.filter(({ id }) => fleet.machineOf(id) === undefined) ?? [];
  const options = {
    ...limits,
    machines,
    tiers: names ?? tiers,
    tolerance: limits.tolerance ?? asPercent(tolerance),
  };
  return { jobs: [...fleet.placements(), ...fresh], options, unit, groups: listing?.groups, facts };
}

function carryOut(turn: Turn, task: Omit<Task, "name">): Rebalanced {
  const options = { ...task.options, onProgress: progressOf(task.jobs.length) };
  const first = rebalance(task.jobs, options);
  let [jobs, result] = [task.jobs, first];
  // A logged rebalance holds only moves. So new jobs are stored first, and the moves are planned around them.
  while (result.placements.length > turn.fleet.count) {
    const chosen = new Map(result.placements.map(({ id, machine }) => [id, machine]));
    jobs = jobs.map((job) => {
      const machine = job.machine === undefined ? chosen.get(job.id) : undefined;
      return machine === undefined ? job : { ...arrive(turn, job, machine), pinned: true };
    });
    result = rebalance(jobs, options);
  }
  record(turn, options, result);
  if (result.exact.lowerBound === first.exact.lowerBound) return result;
  // Holding the new jobs still has raised the bound, which a user's pins alone may do.
  const { lowerBound, exact } = first;
  return {
    ...result,
    lowerBound,
    withinTolerance: first.withinTolerance && result.makespan <= first.makespan,
    exact: { ...result.exact, lowerBound: exact.lowerBound },
  };
}

function record(
  turn: Turn,
  { budget, maxMoves }: Task["options"],
  { moves, machines, exact }: Rebalanced,
): void {
  const drained = machines.filter((machine) => machine.drained);
  if (moves.length > 0) {
    turn.record({
      type: "rebalance",
      ...(budget !== undefined && { budget: budgetAsSize(budget, exact.total) }),
      ...(maxMoves !== undefined && { maxMoves }),
      ...(drained.length > 0 && { draining: drained.map(({ name }) => name) }),
      moves: moves.map(({ id, from, to }) => ({ id, from, to })),
      reason: "rebalance",
    });
  }
  for (const { name, after } of drained) if (after.jobs === 0) turn.apply({ event: "drain", name });
}

function arrive(turn: Turn, job: Task["jobs"][number], machine: string): Task["jobs"][number] {
  const { id, size, pinned } = job;
  const placed = { id, size, grade: parseGrade(job, turn.fleet.start), machine, ...(pinned && { pinned }) };
  try {
    turn.record({ type: "job", ...placed, moves: [], reason: "place" });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Until the moves are made, the machine is too full for an arrival.
    turn.apply({ event: "adopt", ...placed });
  }
  return placed;
}
