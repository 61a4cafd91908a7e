// rebalance --state: levels a stored fleet, after matching it to a fresh listing if there is one.
import type { Fleet } from "../../../fleet/fleet.js";
import { counted, numeral } from "../../../model/count.js";
import { InputError } from "../../../model/errors.js";
import { parseLayout } from "../../../model/layout.js";
import { levelsOf, resourcesIn } from "../../../read/levels.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import type { Rebalanced } from "../../../rebalance/result.js";
import { ruleStatedBy } from "../../../rebalance/rules/fields.js";
import { checkSameUnit } from "../../../store/agreement.js";
import { checkMachines, missingRules } from "../../../store/fleet/machines.js";
import { warmUp } from "../../../store/fleet/plans.js";
import type { Turn } from "../../../store/fleet/turn.js";
import { checkRows } from "../../input/check-rows.js";
import { checkDifferentFiles, hasRedirectedInput } from "../../input/files.js";
import { checkFreeSpace, fitFleet, type StatedFleet, settleFleetUnit } from "../../input/fleet.js";
import { describeInput, readPlacementInput } from "../../input/jobs.js";
import { StoredFleet } from "../../input/stored-fleet.js";
import { outliveReader } from "../../output/terminal.js";
import { caution } from "../../output/warnings.js";
import { type Listing, matcher } from "./listing.js";
import { present } from "./output.js";
import { progressOf } from "./run.js";
import { asStored, planAround, store } from "./stored-plan.js";
import { type Flags, limitsOf, type Task, unitsOf } from "./task.js";

type Limits = ReturnType<typeof limitsOf>["limits"];

export async function rebalanceStored(file: string | undefined, state: string, flags: Flags): Promise<void> {
  const { limits, units } = limitsOf(flags);
  checkFlags(file, flags);
  outliveReader();
  const stored = await StoredFleet.find(state, { ...flags, dryRun: flags.dryRun || flags.tradeOff });
  let answer: [Task, Rebalanced];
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
    await stored.open({ ...stated, unit, ...(stored.found && { machines: undefined }) });
    answer = await planAndStore(stored, listing, stated.machines, limits, flags);
  } finally {
    await stored.keeper.close();
  }
  await present(...answer, flags);
}

function checkFlags(file: string | undefined, flags: Flags): void {
  if (flags.minSize !== undefined) {
    throw new InputError(
      "a stored fleet is levelled by its jobs' real sizes. Leave out --min-size or --state.",
    );
  }
  checkDifferentFiles(file ?? "-", flags);
  if (file !== undefined) return;
  const rule = (["apart", "spread", "needs"] as const).find((name) => flags[name]);
  if (rule)
    throw new InputError(`--${rule} names a column, so it needs a listing. Stored rules hold without it.`);
  if (hasRedirectedInput())
    caution("standard input is not read. To match the fleet to a listing there, add - as the file.");
}

/** The facts are recorded twice: in a rehearsal, to plan from, and then under the lock with the plan. */
async function planAndStore(
  { keeper, label, title }: StoredFleet,
  listing: Listing | undefined,
  machines: StatedFleet["machines"],
  limits: Limits,
  flags: Flags,
): Promise<[Task, Rebalanced]> {
  const isPreview = flags.dryRun || flags.tradeOff;
  const rehearsed = await keeper.rehearse({ hasKeys: false }, (turn) => {
    const { fleet } = turn;
    const { number } = fleet;
    const read = describeListing(fleet, listing, flags);
    const recordFacts = factsFor(fleet, listing, machines, flags);
    const facts = recordFacts(turn);
    checkMachines(fleet, machines, label, caution);
    const task = { ...taskOf(fleet, listing, limits, flags), name: title };
    const options = { ...task.options, onProgress: progressOf(task.jobs.length) };
    const plan = flags.tradeOff
      ? { result: rebalance(task.jobs, options), arrivals: [] }
      : planAround(task.jobs, options);
    checkFreeSpace(plan.result, machines);
    if (!isPreview) warmUp(fleet, plan.result);
    return { number, read, recordFacts, facts, task, plan };
  });
  const { number, read, recordFacts, task, plan } = rehearsed;
  if (isPreview) {
    return [
      { ...task, facts: [...read, ...rehearsed.facts, ["State", `${label}: nothing was stored`]] },
      plan.result,
    ];
  }

  const { fleet, meanwhile, facts, outcome } = await keeper.turn({ hasKeys: false }, (turn) => {
    const { fleet } = turn;
    const meanwhile = fleet.number - number;
    return {
      fleet,
      meanwhile,
      facts: recordFacts(turn),
      outcome: store(turn, plan, task.options, meanwhile > 0),
    };
  });
  const kept = ["State", `${label}: stored as of decision ${numeral(fleet.number)}`];
  if (meanwhile === 0 && outcome.dropped === 0)
    return [{ ...task, facts: [...read, ...facts, kept] }, plan.result];
  const lost = `${numeral(outcome.dropped)} of ${counted(plan.result.moves.length, "planned move")} no longer held`;
  const news = ["Meanwhile", `others stored ${counted(meanwhile, "event")}, and ${lost}`];
  const [actual, result] = asStored(task, fleet, outcome);
  return [{ ...actual, facts: [...read, ...facts, news, kept] }, result];
}

function describeListing(fleet: Fleet, listing: Listing | undefined, { drain }: Flags): string[][] {
  const restricted = checkRows(
    listing?.file ?? "-",
    listing?.jobs ?? [],
    { ...fleet.start, machines: fleet.loggedMachines() },
    drain,
    "add it to the stored fleet by giving plan an addMachine event",
  );
  return listing ? describeInput(listing.file, { info: listing }, listing.jobs.length, restricted) : [];
}

/** The answer records what the listing and --fleet add to the stored fleet, and gives rows for the table. */
function factsFor(
  fleet: Fleet,
  listing: Listing | undefined,
  machines: StatedFleet["machines"],
  flags: Flags,
): (turn: Turn) => string[][] {
  const match = listing && matcher(fleet, listing, flags.allowRemovals);
  const hasRules = fleet.usesRules || resourcesIn(flags).length > 0 || listing?.jobs.some(ruleStatedBy);
  return (turn) => {
    const updates = hasRules ? missingRules(turn.fleet, machines) : [];
    for (const update of updates) turn.record({ event: "updateMachine", ...update });
    const updated = `${counted(updates.length, "machine")} took a zone, labels or limits from --fleet`;
    return [
      ...(updates.length > 0 ? [["Updated", updated]] : []),
      ...(match ? [["Matched", match(turn)]] : []),
    ];
  };
}

function taskOf(
  fleet: Fleet,
  listing: Listing | undefined,
  limits: Limits,
  flags: Flags,
): Omit<Task, "name" | "facts"> {
  const { tiers, tierNames, unit } = fleet.start;
  const snapshot = fleet.snapshot({ tolerance: limits.tolerance });
  const jobs = [
    ...snapshot.jobs,
    ...(listing?.jobs.filter(({ id }) => fleet.machineOf(id) === undefined) ?? []),
  ];
  const machines = fleet.describedMachines();
  const unlimited = resourcesIn({ limit: flags.limit }).find((name) => machines[0].has?.[name] === undefined);
  if (unlimited !== undefined) {
    throw new InputError(
      `the stored machines have no limit for --limit ${unlimited}. Give --fleet a file with such a column.`,
    );
  }
  const used = new Set<string>();
  for (const { uses } of jobs) for (const name in uses) used.add(name);
  const levels = levelsOf(flags, { resources: [...used].map((name) => ({ name, column: name })) });
  const { tolerance } = snapshot.options;
  const options = { ...limits, ...levels, machines, tiers: tierNames ?? tiers, tolerance };
  return { jobs, options, unit, units: unitsOf(listing), groups: listing?.groups };
}
