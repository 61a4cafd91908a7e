// Events as the plan log has them: what to write for one, and how to apply one that was written.

import type { Amount } from "../model/amount.js";
import { formatAmount, parseAmount, parseSum } from "../model/amount.js";
import { InputError } from "../model/errors.js";
import type { FleetJob, RebalanceLimits } from "../model/fleet.js";
import { times } from "../model/fraction.js";
import { parseGrade, type Tiers } from "../model/layout.js";
import { parseShare } from "../model/options.js";
import type { Rebalanced } from "../rebalance/result.js";
import type { NoRoomError } from "./job.js";
import { loggedRules, parseJobRules } from "./job-rules.js";
import { add, addAll } from "./live/arrivals.js";
import { adopt, remove, resize, setPinned, updateJob } from "./live/events.js";
import { addMachine, drain, updateMachine } from "./live/machines.js";
import { takeMoves } from "./live/plan.js";
import type { AnyEventRecord, RebalanceHappening, RefusedJob, RefusedRecord } from "./log.js";
import { namedRules } from "./machine-rules.js";
import type { State } from "./state/state.js";

/** Applies a recorded decision. After an error the fleet is not fit for use. */
export function replay(state: State, record: AnyEventRecord): void {
  if (record.number !== state.number + 1) {
    throw new InputError(`this is event ${record.number}, but ${state.number + 1} comes next.`);
  }
  const { machineRules } = record;
  const isFirst = machineRules !== undefined && !state.usesRules;
  if (isFirst) {
    state.describe(machineRules);
    state.ledger.useRules();
  }
  const hadRules = state.usesRules;
  follow(state, record);
  if (state.usesRules !== hadRules || (machineRules && !isFirst)) {
    throw new InputError("the first event that uses a rule has machineRules, and no other event does.");
  }
}

function follow(state: State, record: AnyEventRecord): unknown {
  switch (record.type) {
    case "job":
      return add(state, typeof record.pinned === "number" ? withPin(record) : record, record);
    case "addAll":
      return addAll(state, record.jobs, { ...record, machines: record.jobs.map(({ machine }) => machine) });
    case "adopt":
      return adopt(state, { apart: "", spread: "", needs: [], uses: {}, ...withPin(record) });
    case "remove":
      return remove(state, record.id, record);
    case "resize":
      return resize(state, record.id, record.size, record);
    case "updateJob":
      return updateJob(state, { id: record.id, size: record.size, uses: record.uses ?? {} }, record);
    case "pin":
    case "unpin":
      return setPinned(state, record.id, record.type === "pin", record);
    case "addMachine":
      return addMachine(state, record, record);
    case "updateMachine":
      return updateMachine(state, record, record, true);
    case "drain":
      return drain(state, record.name, record);
    case "rebalance":
      return takeMoves(state, record, record);
  }
}

function withPin<Job extends FleetJob>(job: Job): Job {
  return { ...job, pinned: Boolean(job.pinned) };
}

/**
 * What the first event that uses a rule adds to its record. A release without rules would ignore their fields and
 * go on to break them, so it has to refuse this record: it does not know the other types, and takes no number for
 * `pinned`. It may also have written a checkpoint without the machines' rules, so they are all stated again.
 */
export function firstWithRules({ ledger }: State, record: AnyEventRecord): object {
  const machineRules = namedRules(ledger.roster.machines);
  return "machine" in record ? { pinned: record.pinned ? 1 : 0, machineRules } : { machineRules };
}

export function rebalanceHappening(
  limits: RebalanceLimits,
  plan: Rebalanced,
  draining: string[],
): RebalanceHappening {
  const { budget, maxMoves, level, atOnce } = limits;
  return {
    type: "rebalance",
    ...(budget !== undefined && { budget: budgetAsSize(budget, plan.exact.total) }),
    ...(maxMoves !== undefined && maxMoves < Infinity && { maxMoves }),
    ...(draining.length > 0 && { draining }),
    ...(level?.length && { level: [...level] }),
    ...(atOnce !== undefined && atOnce < Infinity && { atOnce }),
  };
}

export function budgetAsSize(budget: Amount, total: string): string {
  const { amount, isShare } = parseShare(budget, "budget");
  return formatAmount(isShare ? times(amount, parseSum(total, "total")) : amount);
}

export function refusedRecord(
  state: State,
  given: FleetJob | readonly FleetJob[],
  error: NoRoomError,
): RefusedRecord {
  const jobs: readonly FleetJob[] = Array.isArray(given) ? given : [given];
  const hasRules =
    state.usesRules || state.start.keepLimits || jobs === given || parseJobRules(jobs[0]) !== undefined;
  return {
    type: "refused",
    ...refusedJob(jobs.find(({ id }) => id === error.id) ?? jobs[0], state.start),
    reason: error.proven ? "full" : "not-found",
    ...(hasRules && { causes: error.causes }),
    ...(jobs === given && { jobs: jobs.map((job) => refusedJob(job, state.start)) }),
  };
}

function refusedJob(job: FleetJob, tiers: Tiers): RefusedJob {
  const size = formatAmount(parseAmount(job.size, "size"));
  return { id: job.id, size, grade: parseGrade(job, tiers), ...loggedRules(job) };
}
