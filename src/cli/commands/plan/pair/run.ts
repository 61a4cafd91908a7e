import { basename } from "node:path";
import { sumOf } from "../../../../model/amount.js";
import { describeDisproof } from "../../../../pair/disproof.js";
import type { Disproof, StartRecord } from "../../../../pair/log.js";
import type { SchedulerOptions } from "../../../../pair/options.js";
import { rewind } from "../../../../pair/restore.js";
import type { FileJob } from "../../../../read/index.js";
import { readAll } from "../../../../read/open.js";
import { showAmount } from "../../../../show/words.js";
import { hindsight, statedPromise } from "../../../flags/promise.js";
import { type Stated, settleUnit } from "../../../flags/units.js";
import { atLine, inputName, openInput } from "../../../input/jobs.js";
import { warnOfOverload } from "../../../output/pair.js";
import { FINDING, outliveReader, warn, write } from "../../../output/terminal.js";
import { checkFlags } from "../flags.js";
import { type Answer, logAnswers, logOpening, spokenAnswers } from "./answers.js";
import { checkedOptions, type Flags } from "./flags.js";
import { Outcome } from "./outcome.js";
import { openPlanner } from "./state.js";

/** Jobs that were read whole are still placed and printed a batch at a time. */
const BATCH = 4096;

const ADVICE =
  "all these jobs are known already, so --total auto would suit better. To level jobs that are placed, use rebalance.";

const LOPSIDED =
  "every job went to machine 2, since all of them fit there. To level the two machines, give --total auto in place of --capacity.";

export async function runPlan(file: string, flags: Flags): Promise<void> {
  const { format, state, report } = flags;
  const stated = statedPromise(flags);
  checkFlags(file, flags);
  const options = await checkedOptions(flags, stated);
  if (state !== undefined || report !== undefined) outliveReader();
  const input = openInput(file, flags, state !== undefined);
  const isAuto = stated !== undefined && stated.amount === undefined;
  const whole = isAuto ? await readAll(input) : [];
  const batches = isAuto ? inBatches(whole) : input[Symbol.asyncIterator]();

  // The schedule's unit is not known until the first job is read.
  let batch = await batches.next();
  const unit = settleUnit(flags, input.info.unit, stated);
  const promise = stated && (await promiseOf(stated, whole, flags.timeLimit));
  const planner = await openPlanner(flags, { ...options, ...promise, unit }, !batch.done);
  const { scheduler } = planner;
  if (scheduler.disproof) process.exitCode = FINDING;

  const outcome = new Outcome(file, input, planner);
  const isSpoken = format === "table" && file === "-";
  const inWords = isSpoken ? spokenAnswers(scheduler.start.machines) : undefined;
  const answer = format === "jsonl" ? logAnswers(scheduler, input.info) : inWords;
  try {
    if (format === "jsonl") await write(logOpening(scheduler));
    for (; !batch.done; batch = await batches.next()) await place(batch.value, outcome, answer);
  } catch (error) {
    // Stored moves have to be carried out, and the rerun will not repeat them. A log has told them already.
    if (planner.keeps === "state" && format !== "jsonl" && outcome.saved > planner.before) {
      await outcome.print(rewind(scheduler, outcome.saved), format);
    }
    throw error;
  } finally {
    planner.close();
  }

  if (isSpoken && outcome.jobs > 0) await write("\n");
  await outcome.print(scheduler, format);
  warnOfOverload(scheduler);
  const isForPerson = format === "table" || format === "csv";
  if (isForPerson && file !== "-" && !stated && state === undefined && outcome.jobs > 0) warn(ADVICE);
  const isLopsided = stated?.kind === "capacity" && outcome.jobs > 1 && scheduler.exact.loads[0] === "0";
  if (isForPerson && isLopsided && state === undefined && scheduler.exact.loads[1] !== "0") warn(LOPSIDED);
  if (report === undefined) return;
  const { writeReport } = await import("../../../output/page.js");
  await writeReport(report, scheduler, basename(state ?? inputName(file)));
}

function* inBatches(jobs: FileJob[]): Generator<FileJob[]> {
  for (let at = 0; at < jobs.length; at += BATCH) yield jobs.slice(at, at + BATCH);
}

/** With "auto", the amount comes from the jobs. */
async function promiseOf(
  { kind, amount }: Stated,
  jobs: FileJob[],
  timeLimit: number,
): Promise<SchedulerOptions> {
  if (kind === "total") return { total: amount ?? sumOf(jobs.map(({ size }) => size)) };
  return { capacity: amount ?? (await hindsight(jobs, timeLimit)).exact.makespan };
}

/** Decisions are saved before they are printed, and those before a bad job stand. */
async function place(jobs: readonly FileJob[], outcome: Outcome, answer: Answer | undefined): Promise<void> {
  const { planner, file } = outcome;
  let answers = "";
  let at = 0;
  try {
    for (; at < jobs.length; at++) {
      const decision = planner.stage(jobs[at]);
      if (answer) answers += answer(jobs[at].id, decision);
      if (decision.disproof) tellOf(decision.disproof, planner.scheduler.start);
    }
  } catch (error) {
    throw atLine(error, file, jobs[at]);
  } finally {
    planner.sync();
    outcome.note(jobs.slice(0, at));
    await write(answers);
  }
}

function tellOf(disproof: Disproof, start: StartRecord): void {
  process.exitCode = FINDING;
  const sentence = describeDisproof(disproof, start, (amount) => showAmount(amount, start.unit));
  warn(`${sentence} Every job is still placed, with no guarantee.`);
}
