// What `rebalance` is asked to do, from its flags and its file.

import type { Unit } from "../../../model/amount.js";
import { InputError, quote } from "../../../model/errors.js";
import type { StandingJob } from "../../../model/fleet.js";
import { byNumbers, parseLayout } from "../../../model/layout.js";
import { parseShare, parseTolerance } from "../../../model/options.js";
import { meansNone } from "../../../read/columns/row.js";
import type { FileInfo, FileStandingJob, Groups } from "../../../read/index.js";
import { twinsAmong } from "../../../read/jobs/machine-checks.js";
import { levelsOf } from "../../../read/levels.js";
import type { RebalanceOptions } from "../../../rebalance/result.js";
import { flagAmount, type NamedUnit } from "../../flags/units.js";
import { checkRows } from "../../input/check-rows.js";
import {
  describeFleet,
  type FleetFlags,
  fitFleet,
  readFleet,
  type StatedFleet,
  settleFleetUnit,
  withCapacity,
} from "../../input/fleet.js";
import { atLine, describeInput, inputName, readPlacementInput } from "../../input/jobs.js";
import { caution, noteWarning } from "../../output/warnings.js";

export interface Flags extends FleetFlags {
  readonly drain?: string[];
  readonly tolerance?: string;
  readonly budget?: string;
  readonly maxMoves?: number;
  readonly minSize?: string;
  readonly format: "table" | "moves" | "csv" | "json";
  readonly tradeOff?: boolean;
  readonly explain?: string;
  readonly report?: string;
  readonly state?: string;
  readonly dryRun?: boolean;
  readonly allowRemovals?: boolean;
}

export interface Task {
  /** For the report's title. */
  readonly name: string;
  readonly jobs: readonly (StandingJob & { readonly size: string })[];
  readonly options: RebalanceOptions & Required<Pick<StatedFleet, "machines">>;
  readonly unit: Unit | undefined;
  /** That of each further resource. */
  readonly units?: Readonly<Record<string, Unit | undefined>>;
  readonly groups?: Groups | undefined;
  /** What was read, as rows for the table. */
  readonly facts: readonly string[][];
}

export async function readTask(file: string, flags: Flags): Promise<Task> {
  const { limits, units } = limitsOf(flags);
  // Without --fleet, the capacity waits for the machines that the rows name.
  const stated = await readFleet(
    flags.fleet === undefined ? { tiers: flags.tiers, fleetColumn: flags.fleetColumn } : flags,
  );
  const placement = await readPlacementInput(file, flags, { machines: [], ...stated });
  const { jobs, ...info } = placement;
  const fleet = stated.machines ? stated : impliedFleet(file, jobs, flags);
  if (jobs.length === 0) noteWarning(`${inputName(file)} has no jobs.`);
  else if (info.columns.machine === undefined && !flags.ignore?.includes("machine")) {
    noteWarning(
      "no column says where the jobs are, so all are placed afresh. If one does, name it with --machine; if not, add --ignore machine.",
    );
  }
  const { machines = [], tiers, ...rest } = await fitFleet(flags, fleet, placement);
  const unit = settleFleetUnit(flags, info.unit, { machines, ...rest }, units);
  const options = { machines, tiers, ...limits, ...levelsOf(flags, info) };
  const restricted = checkRows(file, jobs, parseLayout(options), flags.drain);
  const facts = [...describeInput(file, { info }, jobs.length, restricted), ...describeFleet()];
  return { name: inputName(file), jobs, options, unit, units: unitsOf(info), groups: info.groups, facts };
}

export function unitsOf({ resources = [] }: Pick<FileInfo, "resources"> = {}): Task["units"] {
  return Object.fromEntries(resources.map(({ name, unit }) => [name, unit]));
}

/** The flags that limit a plan, checked before any input is waited for, and the units that they name. */
export function limitsOf(flags: Flags): { limits: Omit<RebalanceOptions, "machines">; units: NamedUnit[] } {
  const { tolerance, maxMoves, drain, atOnce } = flags;
  const units: NamedUnit[] = [];
  const amountOf = (text: string | undefined, flag: string): string | undefined => {
    if (text === undefined) return undefined;
    const { amount, unit } = flagAmount(text, flag, flags);
    if (amount !== "0") units.push([flag, unit]);
    return amount;
  };
  parseTolerance(tolerance);
  levelsOf(flags);
  const isShare = flags.budget?.trim().endsWith("%") && parseShare(flags.budget, "--budget").isShare;
  if (/^0?\.\d+$/.test(flags.budget ?? "")) {
    caution(`--budget ${flags.budget} is read as a size. For a share of the total, write it like 5%.`);
  }
  // A report still shows the plan for that budget.
  if (flags.tradeOff && flags.budget !== undefined && flags.report === undefined) {
    caution("--trade-off tries budgets of its own, so --budget changes nothing.");
  }
  const budget = isShare ? flags.budget : amountOf(flags.budget, "--budget");
  return {
    limits: {
      tolerance,
      budget,
      maxMoves,
      drain,
      minSize: amountOf(flags.minSize, "--min-size"),
      ...(atOnce && { atOnce }),
    },
    units,
  };
}

function impliedFleet(file: string, jobs: readonly FileStandingJob[], flags: Flags): StatedFleet {
  const restricted = jobs.find(({ grade }) => grade === 1 || typeof grade === "string");
  if (restricted) {
    const advice = "Say which machines may take it, with --fleet servers.csv or --fleet gpu=2,cpu=6.";
    throw atLine(new InputError(`job ${quote(restricted.id)} is restricted. ${advice}`), file, restricted);
  }
  const names = new Set<string>();
  for (const { machine } of jobs) if (machine !== undefined) names.add(machine);
  // Taken for a machine, such a word would be sent work.
  const blank = [...names].find(meansNone);
  if (blank !== undefined) {
    const advice = "For a new job, leave it empty. If it is a machine, list them all with --fleet.";
    const row = jobs.find(({ machine }) => machine === blank) as FileStandingJob;
    throw atLine(new InputError(`machine ${quote(blank)} seems to mean none. ${advice}`), file, row);
  }
  if (jobs.length === 0) throw new InputError(`${inputName(file)} has no jobs.`);
  if (names.size === 0) {
    throw new InputError(
      `no row of ${inputName(file)} names a machine. Name their column with --machine, or give --fleet to place every job afresh.`,
    );
  }
  const several = [...names].find((name) => /[,;]/.test(name));
  if (several !== undefined) {
    noteWarning(
      `${quote(several)} is taken as one machine. If it lists a job's copies, give each a row, and add --apart. If not, list the machines with --fleet.`,
    );
  }
  const twins = twinsAmong(names);
  if (twins)
    noteWarning(
      `${twins} are taken as two machines. If they are one, write it one way. If not, list them with --fleet.`,
    );
  const machines = [...names].sort(byNumbers).map((name) => ({ name }));
  return { machines, ...withCapacity(machines, flags) };
}
