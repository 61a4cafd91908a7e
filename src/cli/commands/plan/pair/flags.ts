import { InputError } from "../../../../model/errors.js";
import { parseMigration } from "../../../../model/options.js";
import { parseMachines, resolvePolicy, type SchedulerOptions } from "../../../../pair/options.js";
import { loadPolicy } from "../../../flags/policy.js";
import type { PromiseFlags } from "../../../flags/promise.js";
import type { Stated } from "../../../flags/units.js";
import type { PlanFlags } from "../flags.js";

export interface Flags extends PlanFlags, PromiseFlags {
  readonly policy?: string;
  readonly machines?: string[];
  readonly timeLimit: number;
}

/** The options that need no input. Bad ones are refused here, before any input is waited for. */
export async function checkedOptions(
  { migration, tolerance, policy: name, machines, state }: Flags,
  stated: Stated | undefined,
): Promise<SchedulerOptions> {
  if (state !== undefined && stated && stated.amount === undefined) {
    throw new InputError(`--${stated.kind} auto needs every job at once, so it cannot go with --state.`);
  }
  parseMachines(machines);
  const setting = { knows: stated?.kind ?? "nothing", migration: parseMigration(migration) } as const;
  const policy = name === undefined ? undefined : await loadPolicy(name);
  // A state file may hold the promise that the policy needs.
  if (state === undefined) resolvePolicy(policy, setting);
  return { migration, tolerance, machines, policy };
}
