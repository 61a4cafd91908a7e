import { InputError } from "../../../../model/errors.js";
import { parseMigration, parseTolerance } from "../../../../model/options.js";
import { parseMachines, resolvePolicy, type SchedulerOptions } from "../../../../pair/options.js";
import type { InputFlags, PromiseFlags } from "../../../flags/job-options.js";
import { loadPolicy } from "../../../flags/policy.js";
import type { Stated } from "../../../flags/units.js";
import { isSameFile } from "../../../input/files.js";

interface PolicyFlags {
  readonly migration?: string;
  readonly tolerance?: string;
  readonly policy?: string;
  readonly machines?: string[];
}

export interface StateFlags {
  readonly state?: string;
  readonly dryRun?: boolean;
  readonly wait?: number;
}

export type Format = "table" | "jsonl" | "json" | "csv" | "moves";

export interface Flags extends InputFlags, PromiseFlags, PolicyFlags, StateFlags {
  readonly format: Format;
  readonly report?: string;
  readonly timeLimit: number;
}

export function checkFiles(jobs: string, state: string | undefined, report: string | undefined): void {
  const clash = (a: string | undefined, b: string | undefined): boolean =>
    a !== undefined && b !== undefined && b !== "-" && isSameFile(a, b);
  if (clash(report, jobs) || clash(report, state) || clash(state, jobs)) {
    throw new InputError("the jobs, --state and --report must be different files.");
  }
}

/** The options that need no input. Bad ones are refused here, before any input is waited for. */
export async function checkedOptions(
  { migration, tolerance, policy: name, machines, state, dryRun }: PolicyFlags & StateFlags,
  stated: Stated | undefined,
): Promise<SchedulerOptions> {
  if (state === undefined && dryRun)
    throw new InputError("--dry-run is for --state. Without that, nothing is stored.");
  if (state !== undefined && stated && stated.amount === undefined) {
    throw new InputError(`--${stated.kind} auto needs every job at once, so it cannot go with --state.`);
  }
  parseTolerance(tolerance);
  parseMachines(machines);
  const setting = { knows: stated?.kind ?? "nothing", migration: parseMigration(migration) } as const;
  const policy = name === undefined ? undefined : await loadPolicy(name);
  // A state file may hold the promise that the policy needs.
  if (state === undefined) resolvePolicy(policy, setting);
  return { migration, tolerance, machines, policy };
}
