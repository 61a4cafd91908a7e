import { basename } from "node:path";
import type { FileEvent } from "../../../../read/index.js";
import { Feed } from "../../../input/feed.js";
import { fitFleet, keepsCount, readFleet, settleFleetUnit } from "../../../input/fleet.js";
import { inputName, openEventInput } from "../../../input/jobs.js";
import { limitedWarner } from "../../../output/lists.js";
import { FINDING, outliveReader, warn, write } from "../../../output/terminal.js";
import { caution, StrictStop } from "../../../output/warnings.js";
import { checkFlags } from "../flags.js";
import { type Answer, logLine, spokenAnswer } from "./answers.js";
import type { Flags } from "./flags.js";
import { inMemory, type Planner } from "./planner.js";
import { Tally } from "./tally.js";

export async function runPlan(file: string, flags: Flags): Promise<void> {
  const { migration, tolerance, maxMoves, format, state, report } = flags;
  checkFlags(file, flags);
  const stored =
    state === undefined
      ? undefined
      : await (await import("../../../input/stored-fleet.js")).StoredFleet.find(state, flags);
  const given = await (stored ? stored.stated(flags) : readFleet(flags));
  if (state !== undefined || report !== undefined) outliveReader();
  const input = openEventInput(file, flags, given, state !== undefined);
  const batches = input[Symbol.asyncIterator]();

  // The fleet's unit is not known until the first job is read.
  let batch = await batches.next();
  const stated = await fitFleet(flags, given, input.info);
  const unit = settleFleetUnit(flags, input.info.unit, stated);
  const options = {
    ...stated,
    migration,
    tolerance,
    maxMoves,
    ...keepsCount(flags, stated),
    unit,
    onWarning: caution,
  };
  const planner = stored
    ? await (await import("./state.js")).inStore(stored, options, input)
    : inMemory({ machines: [], ...options });

  // A pipe may run for months, and a notice is its only answer to an event that has no record.
  const isService = file === "-" && format === "jsonl";
  const notify = isService ? warn : limitedWarner("--format jsonl records every refusal.");
  const feed = new Feed(file, flags.skipInvalid, notify);
  const tally = new Tally(file, flags, feed);
  const { start, number } = planner.fleet;
  const log = [`${JSON.stringify(number > 0 ? { ...start, resumed: number } : start)}\n`];
  const isSpoken = format === "table" && file === "-";

  function lineFor(answer: Answer): string {
    tally.note(answer, planner.fleet);
    if (report !== undefined && !planner.log) log.push(logLine(answer, input.info.groups));
    if (format === "jsonl") return logLine(answer, input.info.groups);
    return isSpoken ? spokenAnswer(answer, tally.answers) : "";
  }

  try {
    if (format === "jsonl") await write(log[0]);
    for (; !batch.done; batch = await batches.next()) {
      for (const events of turnsOf(batch.value)) {
        const { answers, error } = await decide(events, planner, feed);
        await write(answers.map(lineFor).join(""));
        if (error) throw error;
      }
    }
    if (isSpoken && tally.answers > 0) await write("\n");
  } catch (error) {
    // Stored moves have to be carried out, and the rerun will not repeat them.
    const isOwed = state !== undefined && tally.answers > 0 && format !== "jsonl";
    if (isOwed && planner.isAhead)
      warn(`earlier decisions are stored. "tierfit show STATE --after ${number}" prints them.`);
    else if (isOwed) await tally.print(planner.fleet, input.info);
    await planner.close();
    throw error;
  }
  try {
    if (feed.refusedJobs + feed.refusedDrains > 0) process.exitCode = FINDING;
    await tally.print(planner.fleet, input.info);
    if (report === undefined) return;
    const { writeFleetReport } = await import("../../../output/page.js");
    await writeFleetReport(report, planner.log?.() ?? log, basename(inputName(file)));
  } finally {
    await planner.close();
  }
}

/** A rebalance has a turn to itself, so that a store can search before it takes the lock. */
function* turnsOf(events: readonly FileEvent[]): Generator<readonly FileEvent[]> {
  for (let from = 0, to = 1; from < events.length; from = to++) {
    while (to < events.length && events[from].event !== "rebalance" && events[to].event !== "rebalance") to++;
    yield events.slice(from, to);
  }
}

/** The decisions before a bad event stand, so its error comes back beside them. */
function decide(
  events: readonly FileEvent[],
  planner: Planner,
  feed: Feed,
): Promise<{ answers: Answer[]; error?: unknown }> {
  return planner.turn((apply, fleet) => {
    const answers: Answer[] = [];
    try {
      for (const event of events) {
        const answer = feed.pass(event, fleet, apply);
        if (answer) answers.push(answer);
      }
      return { answers };
    } catch (error) {
      if (error instanceof StrictStop) throw error;
      return { answers, error };
    }
  }, events);
}
