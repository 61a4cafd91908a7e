import { basename } from "node:path";
import { sumOf } from "../../../../model/amount.js";
import { InputError } from "../../../../model/errors.js";
import { describeDisproof } from "../../../../pair/disproof.js";
import type { SchedulerOptions } from "../../../../pair/options.js";
import { createScheduler } from "../../../../pair/scheduler.js";
import type { FileJob } from "../../../../read/index.js";
import { showAmount } from "../../../../show/words.js";
import { explain, isSameFile } from "../../../files.js";
import { atLine, type Input, inputName, openInput, readAll } from "../../../input.js";
import type { InputFlags, PromiseFlags } from "../../../job-options.js";
import { loadPolicy } from "../../../load-policy.js";
import { hindsight, type Stated, settleUnit, statedPromise } from "../../../promise.js";
import { FINDING, outliveReader, warn, write } from "../../../terminal.js";
import { csvOutput, logOutput, type Output } from "./output.js";
import { inMemory, inStateFile, type Planner } from "./planner.js";
import { tableOutput } from "./table.js";

interface Flags extends InputFlags, PromiseFlags {
  readonly migration?: string;
  readonly policy?: string;
  readonly machines?: string[];
  readonly format: "table" | "jsonl" | "csv";
  readonly state?: string;
  readonly wait?: number;
  readonly report?: string;
  readonly timeLimit: number;
}

/** Jobs that were read whole are still placed and printed a batch at a time. */
const BATCH = 4096;

export async function runPlan(file: string, flags: Flags): Promise<void> {
  const stated = statedPromise(flags);
  const options = await checkedOptions(file, flags, stated);
  if (flags.state !== undefined || flags.report !== undefined) outliveReader();
  const input = openInput(file, flags, flags.state !== undefined);
  const whole = stated && stated.amount === undefined ? await readAll(input) : undefined;
  const batches = whole ? inBatches(whole) : input[Symbol.asyncIterator]();

  // The schedule's unit is not known until the first job is read.
  let batch = await batches.next();
  const unit = settleUnit(flags, input.info.unit, stated);
  const settings = { ...options, unit };
  if (whole && stated?.kind === "total") settings.total = sumOf(whole.map(({ size }) => size));
  else if (whole) settings.capacity = (await hindsight(whole, flags.timeLimit)).exact.makespan;
  const planner =
    flags.state === undefined
      ? inMemory(settings)
      : await inStateFile(flags.state, settings, flags.wait, !batch.done);

  const output = outputFor(flags.format, planner, file, input);
  const before = planner.scheduler.count;
  if (planner.scheduler.disproof) process.exitCode = FINDING;
  try {
    await write(output.take());
    for (; !batch.done; batch = await batches.next()) await place(batch.value, planner, output, file);
  } catch (error) {
    // Stored moves have to be carried out, and the rerun will not repeat them.
    if (flags.format === "table" && planner.isStored && planner.scheduler.count > before) await output.end();
    throw error;
  } finally {
    planner.close();
  }
  await output.end();
  if (flags.report !== undefined) await report(flags.report, planner, flags.state ?? inputName(file));
}

/** Bad flags are refused before any input is waited for. */
async function checkedOptions(file: string, flags: Flags, stated?: Stated): Promise<SchedulerOptions> {
  const { migration, machines, state, report } = flags;
  if (state !== undefined && stated && stated.amount === undefined) {
    throw new InputError(`--${stated.kind} auto needs every job at once, so it cannot go with --state.`);
  }
  const clash = (a: string | undefined, b: string | undefined): boolean =>
    a !== undefined && b !== undefined && b !== "-" && isSameFile(a, b);
  if (clash(report, file) || clash(report, state) || clash(state, file)) {
    throw new InputError("the jobs, --state and --report must be different files.");
  }
  const policy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const options = { migration, machines, policy, ...(stated && { [stated.kind]: stated.amount ?? "1" }) };
  // A state file may hold the promise that the policy needs.
  createScheduler(state === undefined ? options : { ...options, policy: undefined });
  return options;
}

function* inBatches(jobs: FileJob[]): Generator<FileJob[]> {
  for (let at = 0; at < jobs.length; at += BATCH) yield jobs.slice(at, at + BATCH);
}

function outputFor(format: Flags["format"], { scheduler }: Planner, file: string, input: Input): Output {
  if (format === "table") return tableOutput(scheduler, file, input);
  return format === "jsonl" ? logOutput(scheduler) : csvOutput(scheduler);
}

/** Decisions are saved before they are printed, and those before a bad job stand. */
async function place(
  jobs: readonly FileJob[],
  planner: Planner,
  output: Output,
  file: string,
): Promise<void> {
  let at = 0;
  try {
    for (; at < jobs.length; at++) {
      const decision = planner.stage(jobs[at]);
      output.arrival(jobs[at], decision);
      if (!decision.disproof) continue;
      process.exitCode = FINDING;
      const { start } = planner.scheduler;
      const sentence = describeDisproof(decision.disproof, start, (amount) => showAmount(amount, start.unit));
      warn(`${sentence} Every job is still placed, with no guarantee.`);
    }
  } catch (error) {
    throw atLine(error, file, jobs[at]);
  } finally {
    planner.sync();
    await write(output.take());
  }
}

async function report(file: string, { scheduler }: Planner, source: string): Promise<void> {
  const { writeReport } = await import("../../../page.js");
  await writeReport(file, scheduler, basename(source)).catch((error: unknown) => {
    throw explain(error, `write ${file}`);
  });
}
