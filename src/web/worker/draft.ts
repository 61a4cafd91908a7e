import { formatAmount, sumOf } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { parseMigration } from "../../model/options.js";
import type { PolicyName } from "../../pair/policies/built-in.js";
import type { Knowledge } from "../../pair/schedule.js";
import { createScheduler } from "../../pair/scheduler.js";
import { parseQuantity, readJobs } from "../../read/index.js";
import { Plan, quickOptimum } from "./plan.js";

/** The reader's options that the form offers. */
export type Reading = Readonly<Record<"id" | "size" | "grade" | "restrict", string>>;

/** The playground's form, as typed. */
export interface Draft {
  readonly text: string;
  /** Takes the place of the text. */
  readonly file: File | undefined;
  readonly reading: Reading;
  readonly knows: Knowledge;
  readonly capacity: string;
  readonly total: string;
  readonly migration: string;
  readonly policy: PolicyName;
}

export interface Problem {
  readonly field: "jobs" | "promise" | "migration" | keyof Reading;
  readonly message: string;
}

type Notify = (notice: string) => void;

export class FieldError extends Error {
  constructor(
    readonly field: Problem["field"],
    message: string,
  ) {
    super(message);
  }
}

function inField<Value>(field: Problem["field"], read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new FieldError(field, error.message) : error;
  }
}

async function readDraft({ text, file, reading }: Draft, onNotice: Notify): ReturnType<typeof readJobs> {
  const content = file ? new Uint8Array(await file.arrayBuffer()) : text;
  const given = Object.entries(reading).flatMap(([key, value]) =>
    value.trim() ? [[key, value.trim()]] : [],
  );
  const options = { ...Object.fromEntries(given), name: file?.name ?? "jobs" };
  try {
    return await readJobs(content, { ...options, onNotice });
  } catch (error) {
    // An option is to blame only if the jobs can be read without it.
    for (const [key] of given) {
      const readable = await readJobs(content, { ...options, [key]: undefined }).catch(() => false);
      if (readable) throw new FieldError(key as keyof Reading, (error as Error).message);
    }
    throw error;
  }
}

export async function planDraft(draft: Draft, onNotice: Notify): Promise<Plan> {
  const { knows, policy } = draft;
  const migration = inField("migration", () => formatAmount(parseMigration(draft.migration.trim())));
  const typed = knows === "nothing" ? "auto" : draft[knows].trim();
  const stated = typed === "auto" ? undefined : inField("promise", () => parseQuantity(typed, knows));

  const read = await readDraft(draft, onNotice);
  const { jobs } = read;
  const columns = Object.entries(read.columns).map(([role, column]) => `${role} from ${quote(column)}`);
  if (draft.file && columns.length > 0) onNotice(`Read ${columns.join(", ")}.`);
  if (jobs.length > 0 && !read.graded)
    onNotice("There is no grade column or rule, so every job is ordinary.");
  if (stated?.unit && read.unit && stated.unit !== read.unit) {
    throw new FieldError("promise", `the sizes are in ${read.unit}, but the ${knows} is in ${stated.unit}.`);
  }
  if (stated?.unit && !read.unit) onNotice(`The sizes have no unit, so they are read as ${stated.unit}.`);

  const best = quickOptimum(jobs);
  const amount = stated?.amount ?? (knows === "capacity" ? best.exact.makespan : sumOf(best.exact.loads));
  const promise = knows === "nothing" ? {} : { [knows]: amount };
  const scheduler = createScheduler({ ...promise, migration, policy, unit: read.unit ?? stated?.unit });
  for (const job of jobs) scheduler.add(job);
  return new Plan(scheduler, best);
}
