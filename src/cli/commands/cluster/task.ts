// What the commands for clusters share: the limits going in, and the plan coming out.
import { InputError } from "../../../model/errors.js";
import type { ClusterOptions, ClusterPlan } from "../../../systems/plan.js";
import { enforceStrict, noteWarning } from "../../output/warnings.js";
import { checkOutputFlags } from "../rebalance/output.js";
import { type Flags, limitsOf, type Task } from "../rebalance/task.js";

export interface ClusterFlags extends Flags {
  readonly out?: string;
}

export function optionsOf(flags: ClusterFlags): ClusterOptions {
  checkOutputFlags(flags);
  const { limits, units } = limitsOf(flags);
  for (const [flag, unit] of units) {
    if (unit === "seconds") throw new InputError(`${flag} is a time. Give a size, such as 500GB.`);
  }
  return limits;
}

/** Says the plan's warnings, so under --strict it throws. */
export function taskOf(name: string, { jobs, options, warnings }: ClusterPlan, facts: string[][]): Task {
  warnings.forEach(noteWarning);
  enforceStrict();
  return { name, jobs, options, unit: "bytes", units: { disk: "bytes" }, facts };
}
