import { InputError, quote } from "../../model/errors.js";
import { type Layout, parseGrade } from "../../model/layout.js";
import type { FileStandingJob } from "../../read/index.js";
import { someOf } from "../../show/level-words.js";
import { warnOfOneTier } from "./fleet.js";
import { atLine } from "./jobs.js";

/** Refuses an unknown tier or machine as the library would, but with its line. Returns how many jobs are restricted. */
export function checkRows(
  file: string,
  jobs: readonly FileStandingJob[],
  layout: Layout,
  drain: readonly string[] = [],
  howToAdd = "add it to --fleet",
): number {
  const names = new Set(layout.machines.map(({ name }) => name));
  const missing = (name: string): string => `${quote(name)} is not in the fleet (${someOf([...names])})`;
  const stray = drain.find((name) => !names.has(name));
  if (stray !== undefined) {
    const advice = stray.includes(",") ? " Give --drain once for each machine." : "";
    throw new InputError(`--drain ${missing(stray)}.${advice}`);
  }
  let restricted = 0;
  for (const job of jobs) {
    if (job.grade === 1 && layout.tiers === 1) warnOfOneTier(`the grade of job ${quote(job.id)}`);
    try {
      if (parseGrade(job, layout) < layout.tiers) restricted++;
      if (job.machine === undefined || names.has(job.machine)) continue;
      const advice = `Correct it, or ${howToAdd}. To empty a machine, use rebalance --drain.`;
      throw new InputError(`machine ${missing(job.machine)}. ${advice}`);
    } catch (error) {
      throw atLine(error, file, job);
    }
  }
  return restricted;
}
