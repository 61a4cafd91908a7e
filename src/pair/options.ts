import { type Amount, formatAmount, type Unit } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import type { Fraction } from "../model/fraction.js";
import {
  checkOptionNames,
  checkUnit,
  exactOption,
  parseMigration,
  parseTolerance,
} from "../model/options.js";
import { WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { LOG_VERSION, type StartRecord } from "./log.js";
import { BUILT_IN, isPolicyName, POLICY_NAMES, type PolicyName } from "./policies/built-in.js";
import type { Decide, Policy, Setting } from "./policy.js";
import type { Knowledge } from "./schedule.js";

export interface SchedulerOptions extends WarningOptions {
  /** A promise that some placement keeps both loads within this amount. */
  readonly capacity?: Amount | undefined;
  /** A promise that all the sizes add up to no more than this. Not together with `capacity`. */
  readonly total?: Amount | undefined;
  /** An arrival may move earlier jobs up to this multiple of its own size. Default 1. */
  readonly migration?: Amount | undefined;
  /**
   * With no true promise to aim at, "fit" moves only what its guarantee needs while the makespan is within this
   * share of the lower bound. Default "5%"; 0 asks for the best balance.
   */
  readonly tolerance?: Amount | undefined;
  /** Default "fit". */
  readonly policy?: PolicyName | Policy | undefined;
  /** Names for the log and reports. Default "capable" and "ordinary". */
  readonly machines?: readonly string[] | undefined;
  /** What the amounts count, for the log and reports. */
  readonly unit?: Unit | undefined;
}

export const DEFAULT_MACHINES = ["capable", "ordinary"];

export const OPTION_NAMES = [
  "capacity",
  "total",
  "migration",
  "tolerance",
  "policy",
  "machines",
  "unit",
  ...WARNING_OPTIONS,
];

export function knowledgeOf({ capacity, total }: { capacity?: unknown; total?: unknown }): Knowledge {
  if (capacity !== undefined && total !== undefined)
    throw new InputError("give a capacity or a total, not both.");
  return capacity !== undefined ? "capacity" : total !== undefined ? "total" : "nothing";
}

interface ResolvedPolicy {
  readonly decide: Decide;
  /** Only a built-in policy has a proved ratio. */
  readonly guarantee?: Fraction | undefined;
}

export function resolvePolicy(policy: PolicyName | Policy = "fit", setting: Setting): ResolvedPolicy {
  if (isPolicyName(policy)) {
    const { decide, guarantee, needsPromise } = BUILT_IN[policy];
    if (needsPromise && setting.knows === "nothing") {
      throw new InputError(`policy "${policy}" needs a capacity or a total. Give one, or use "fit".`);
    }
    return { decide, guarantee: guarantee?.(setting) };
  }
  const decide = typeof policy === "function" ? policy : policy?.decide;
  if (typeof decide !== "function") {
    const choices = `${POLICY_NAMES.join(", ")}, a function, or an object with a decide method`;
    throw new InputError(`${quote(policy)} is not a policy. Use ${choices}.`);
  }
  return {
    decide(schedule, job) {
      try {
        return decide.call(policy, schedule, job);
      } catch (error) {
        throw withBigintHint(error);
      }
    },
  };
}

/** The commonest slip in a first policy. An error with a cause has its hint already. */
export function withBigintHint(error: unknown): unknown {
  if (!(error instanceof TypeError) || error.cause || !/BigInt/.test(error.message)) return error;
  const hint = "A policy's amounts are bigints: write 2n for 2, and compare by multiplying";
  return new TypeError(`${error.message}. ${hint}.`, { cause: error });
}

/** The policy's name in a log. The prefix keeps a user's own from being restored as a built-in one. */
export function nameOf(policy: PolicyName | Policy = "fit"): string {
  if (typeof policy === "string") return policy;
  return policy?.name ? `custom:${policy.name}` : "custom";
}

export function parseMachines(machines: readonly string[] = DEFAULT_MACHINES): string[] {
  const named = Array.isArray(machines) && machines.every((text) => typeof text === "string" && text !== "");
  if (named && machines.length === 2 && machines[0] !== machines[1]) return [...machines];
  throw new InputError("machines must be two different names, the capable machine first: gpu, cpu.");
}

/** Checks the options and writes them as a log's first record. */
export function startRecordFor(options: SchedulerOptions): StartRecord {
  checkOptionNames(options, OPTION_NAMES);
  const { capacity, total, unit } = options;
  const migration = parseMigration(options.migration);
  const { guarantee } = resolvePolicy(options.policy, { knows: knowledgeOf(options), migration });
  const machines = parseMachines(options.machines);
  checkUnit(unit);
  const policy = nameOf(options.policy);
  const hasTolerance = policy === "fit" || options.tolerance !== undefined;
  return {
    type: "start",
    version: LOG_VERSION,
    machines,
    policy,
    migration: formatAmount(migration),
    ...(hasTolerance && { tolerance: formatAmount(parseTolerance(options.tolerance)) }),
    ...(capacity !== undefined && { capacity: exactOption(capacity, "capacity") }),
    ...(total !== undefined && { total: exactOption(total, "total") }),
    ...(guarantee && { guarantee: formatAmount(guarantee) }),
    ...(unit && { unit }),
  };
}
