// Why one job may or may not use each machine, for the terminal and the page.
import { counted, numeral } from "../model/count.js";
import { InputError, quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import type { Rebalanced, Verdict } from "../rebalance/result.js";
import { someOf } from "./level-words.js";
import type { RebalanceTask } from "./rebalance-report.js";
import { whyUnplaced } from "./rebalance-words.js";

/** The job with this id or, with groups, the one that has a row with it. */
export function findJob({ jobs, groups }: RebalanceTask, id: string): StandingJob {
  const job =
    jobs.find((job) => job.id === id) ??
    jobs.find((job) => groups?.get(job.id)?.some((row) => row.id === id));
  if (job) return job;
  const like = jobs.filter((job) => job.id.toLowerCase().includes(id.toLowerCase()));
  const some = (like.length > 0 ? like : jobs).slice(0, 3).map((job) => quote(job.id));
  const hint =
    like.length > 0 ? `Did you mean ${someOf(some, 3, like.length)}?` : `Ids look like ${some[0]}.`;
  throw new InputError(`there is no job ${quote(id)} to explain.${some.length > 0 ? ` ${hint}` : ""}`);
}

/** The other jobs that must be kept apart from this one. */
export function copiesOf(jobs: readonly StandingJob[], { id, apart }: StandingJob): StandingJob[] {
  return apart ? jobs.filter((job) => job.apart === apart && job.id !== id) : [];
}

/** What the plan does with a job. */
export function fateOf({ id, machine }: StandingJob, result: Rebalanced): string {
  const stranded = result.unplaced.find((job) => job.id === id);
  if (stranded) return `it has nowhere to go: ${whyUnplaced(stranded)}`;
  const at = result.moves.findIndex((move) => move.id === id);
  if (at >= 0) {
    const { to, wave, required } = result.moves[at];
    const when = wave === undefined ? `as move ${numeral(at + 1)}` : `in wave ${numeral(wave)}`;
    return `it goes to ${to} ${when}${required ? ", since it may not stay" : ""}`;
  }
  if (machine !== undefined) return `it stays on ${machine}`;
  return `it is new, and goes to ${result.placements.find((job) => job.id === id)?.machine} after the moves`;
}

/** A word or two, and then the reason, which follows the machine's name. */
export function verdictInWords({ current, allowed, causes }: Verdict): [verdict: string, why: string] {
  const why = causes.map(({ rule, text }) => `${text} (${rule})`).join("; ");
  if (current) return allowed ? ["is here", "may keep it"] : ["must leave", why];
  return allowed ? ["allowed", "has room, and no rule forbids it"] : ["forbidden", why];
}

export function choicesInWords(verdicts: readonly Verdict[]): string {
  const others = verdicts.filter(({ current }) => !current);
  const allowed = others.filter(({ allowed }) => allowed).length;
  const noun = others.length < verdicts.length ? "other machine" : "machine";
  return `it could go to ${counted(allowed, noun)}, out of ${numeral(others.length)}`;
}
