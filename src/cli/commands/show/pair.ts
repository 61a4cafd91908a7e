import { basename } from "node:path";
import { numeral } from "../../../model/count.js";
import { formatRecord } from "../../../pair/log.js";
import { greedy } from "../../../pair/policies/greedy.js";
import { restoreScheduler } from "../../../pair/restore.js";
import type { Scheduler } from "../../../pair/scheduler.js";
import { showSchedule, warnOfOverload } from "../../output/pair.js";
import { writeAll } from "../../output/terminal.js";
import type { Flags } from "./flags.js";

export async function showPair(
  lines: Iterable<string>,
  name: string,
  { format, report }: Flags,
): Promise<void> {
  // Nothing is decided here, so any policy can stand in for a user's own.
  const scheduler = restoreScheduler(lines, { policy: greedy });
  const facts = [["Jobs", `${numeral(scheduler.count)} in ${name}`]];
  await (format === "jsonl" ? writeAll(logOf(scheduler)) : showSchedule(scheduler, format, { facts }));
  warnOfOverload(scheduler);
  if (report !== undefined)
    await (await import("../../output/page.js")).writeReport(report, scheduler, basename(name));
}

function* logOf(scheduler: Scheduler): Generator<string> {
  yield `${formatRecord(scheduler.start)}\n`;
  for (const record of scheduler.records()) yield `${formatRecord(record)}\n`;
  yield `${formatRecord(scheduler.summary())}\n`;
}
