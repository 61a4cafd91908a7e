import { type Amount, formatAmount } from "../../model/amount.js";
import { type Fraction, formatRatio, fraction } from "../../model/fraction.js";
import { checkOptionNames, parseCount, parseMigration } from "../../model/options.js";
import { parseKnowledge } from "../../pair/guarantee.js";
import type { Knowledge } from "../../pair/schedule.js";
import type { LabJob } from "../attack/adversary.js";
import { idAt } from "../attack/finish.js";
import { sandOf } from "../attack/sand.js";
import {
  type Illegal,
  illegal,
  type Judgement,
  judge,
  SUBJECT_OPTIONS,
  type Subject,
  type SubjectOptions,
  subjectOf,
} from "../subject.js";
import { runEveryInput } from "./every-input.js";
import { runEverySchedule } from "./every-schedule.js";
import { Grid, type GridJob } from "./grid.js";
import { jobsInReach, OutOfReach, parseGrid } from "./reach.js";
import { type Search, schedulersFor, unrepeatable } from "./search.js";
import { Tally } from "./tally.js";
import type { Detail } from "./watch.js";

export interface CheckOptions extends SubjectOptions {
  /** Default 1. */
  readonly migration?: Amount | undefined;
  /** Default "capacity". */
  readonly knows?: Knowledge | undefined;
  /** The capacity, or half the greatest sum. Default 12 for a memoryless policy, and otherwise 5. */
  readonly grid?: number | undefined;
  /** Leaves out inputs of more jobs than this. By default, only a grid that is too large to cover has a limit. */
  readonly maxJobs?: number | undefined;
  /** Called now and then during a long check. */
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface CheckProgress {
  /** From 1 to `stages`. They are far from equal in length. */
  readonly stage: number;
  readonly stages: number;
  readonly decisions: number;
}

interface Checked {
  readonly policy: string;
  readonly knows: Knowledge;
  readonly migration: string;
  readonly grid: number;
  /** The most jobs in an input that was tried, or null if that was not limited. */
  readonly maxJobs: number | null;
  /** A shortest input with the worst ratio, or one on which the policy fails. */
  readonly input: readonly LabJob[];
}

interface Completed extends Judgement {
  readonly makespan: string;
  /** What the makespan is divided by: the capacity, the optimum, or the larger of that and half the total. */
  readonly reference: string;
  /** The most that any arrival moved, over its own size. */
  readonly migrationUsed: string;
  /** How many inputs the grid holds. Exact text, since it soon passes 2^53. */
  readonly inputs: string;
  readonly decisions: number;
  /** What merged schedules had in common beside their loads, or null if each input was run by itself. */
  readonly mergedOn: readonly Detail[] | null;
}

export type CheckResult = Checked & (Completed | Illegal);

const PROGRESS_EVERY = 50_000;

/** Runs a policy on every input of a grid. */
export function check(options: CheckOptions = {}): CheckResult {
  checkOptionNames(options, [...SUBJECT_OPTIONS, "migration", "knows", "grid", "maxJobs", "onProgress"]);
  const [knows, migration] = [parseKnowledge(options.knows), parseMigration(options.migration)];
  const subject = subjectOf(options, { knows, migration });
  const size = parseGrid(options.grid ?? (subject.memoryless ? 12 : 5));
  const asked = options.maxJobs === undefined ? undefined : parseCount(options.maxJobs, "maxJobs");
  const run = (maxJobs: number | undefined): CheckResult =>
    checkGrid(new Grid(size, knows, maxJobs), subject, migration, options.onProgress);
  try {
    if (subject.memoryless) return run(asked);
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  return run(jobsInReach(size, asked));
}

function checkGrid(
  grid: Grid,
  subject: Subject,
  migration: Fraction,
  onProgress: CheckOptions["onProgress"],
): CheckResult {
  const { knows } = grid;
  const tally = new Tally(knows === "total");

  let reported = 0;
  function progress(stage: number): void {
    if (Math.abs(tally.decisions - reported) < PROGRESS_EVERY) return;
    reported = tally.decisions;
    onProgress?.({ stage, stages: 2 * grid.size, decisions: reported });
  }
  const search = { grid, migration, tolerance: subject.tolerance, decide: subject.decide, tally, progress };
  let mergedOn: Completed["mergedOn"] = null;
  if (subject.memoryless) mergedOn = runEverySchedule(search);
  else runEveryInput(search);

  const { worst, mostMoved, failed } = tally;
  const input = failed ? inputOf(failed, 0, migration) : inputOf(worst.jobs, worst.sand, migration);
  const maxJobs = grid.maxJobs < 2 * grid.size ? grid.maxJobs : null;
  const checked = {
    policy: subject.name,
    knows,
    migration: formatAmount(migration),
    grid: grid.size,
    maxJobs,
    input,
  };
  const replayed = replay(input, search);
  if (typeof replayed !== "number") return { ...replayed, ...checked };
  if (failed || replayed !== worst.makespan) throw unrepeatable(subject.memoryless);
  return {
    ...judge(ratioOf(worst.makespan, worst.reference), subject),
    ...checked,
    makespan: String(worst.makespan),
    reference: String(worst.reference),
    migrationUsed: formatRatio(ratioOf(mostMoved.moved, mostMoved.size)),
    inputs: String(grid.countInputs()),
    decisions: tally.decisions,
    mergedOn,
  };
}

function ratioOf(numerator: number, denominator: number): Fraction {
  return fraction(BigInt(numerator), BigInt(denominator));
}

function inputOf(jobs: readonly GridJob[], sand: number, migration: Fraction): LabJob[] {
  const input = jobs.map(({ size, grade }, at): LabJob => ({ id: idAt(at), size: String(size), grade }));
  if (sand === 0) return input;
  const smallest = Math.min(...jobs.filter(({ grade }) => grade === 2).map(({ size }) => size));
  const { grains, grain } = sandOf(ratioOf(sand, 1), ratioOf(smallest, 1), migration);
  const size = formatAmount(grain);
  for (let count = 1; count <= grains; count++) input.push({ id: `sand${count}`, size, grade: 1 });
  return input;
}

/** Nothing is reported until a scheduler has done the same from the start. Returns the makespan. */
function replay(input: readonly LabJob[], search: Search): number | Illegal {
  const scheduler = schedulersFor(search)();
  try {
    for (const job of input) scheduler.add(job);
  } catch (error) {
    return illegal(error);
  }
  return scheduler.makespan;
}
