import { amountWriter, commonScale, formatAmount } from "../model/amount.js";
import { InputError, quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import { compare, floorTimes, fraction, toNumber } from "../model/fraction.js";
import { scaleJobs } from "../model/job-list.js";
import {
  type Layout,
  type LayoutOptions,
  parseGrade,
  parseLayout,
  parsePinned,
  weightOf,
} from "../model/layout.js";
import { checkOptionNames } from "../model/options.js";
import { Slips, WARNING_OPTIONS, type WarningOptions } from "../model/slips.js";
import { Deadline, parseTimeLimit } from "../partition/deadline.js";
import { pack } from "../partition/multiway/pack.js";
import { highestLevel, loadsOf } from "../partition/multiway/problem.js";
import { NoRoomError } from "./job.js";

export interface FleetOptimumOptions extends LayoutOptions, WarningOptions {
  /** Seconds to search before settling for the best placement found. Default 30; may be Infinity. */
  readonly timeLimit?: number | undefined;
}

export interface FleetOptimum {
  /** The highest level of the placement found: the optimum if `proven`, and otherwise an upper bound on it. */
  readonly makespan: number;
  /** No placement that keeps the grades and pins has a lower makespan. */
  readonly lowerBound: number;
  readonly proven: boolean;
  /** The machines' names in the order given, and the load of each. */
  readonly machines: readonly string[];
  readonly loads: readonly number[];
  /** The machine of each job, in the order given. */
  readonly placement: readonly string[];
  /** The machines that this placement overfills. If the lower bound is above 1, every placement overfills one. */
  readonly overCapacity: readonly string[];
  readonly exact: {
    readonly makespan: string;
    readonly lowerBound: string;
    readonly loads: readonly string[];
  };
}

interface Entry {
  size: bigint;
  readonly grade: number;
  /** The index of the machine that it is pinned to. */
  readonly pin: number | undefined;
}

export function fleetOptimum(jobs: Iterable<StandingJob>, options: FleetOptimumOptions): FleetOptimum {
  checkOptionNames(options, ["machines", "tiers", "timeLimit", ...WARNING_OPTIONS]);
  const slips = new Slips(options);
  slips.checkMachines(options.machines);
  const timeLimit = parseTimeLimit(options.timeLimit);
  const layout = parseLayout(options);
  const { machines } = layout;
  const weights = machines.map(weightOf);
  const { items: entries, scale } = scaleJobs(
    jobs,
    entryReader(layout),
    (job) => slips.check("optimumJob", job),
    weights.reduce(commonScale, 1n),
  );

  const bins = machines.map(({ tier }, at) => ({
    tier,
    weight: floorTimes(weights[at], scale),
    base: 0n,
    count: 0,
  }));
  for (const { size, pin } of entries) {
    if (pin === undefined) continue;
    bins[pin].base += size;
    bins[pin].count++;
  }
  const items = entries.filter(({ pin }) => pin === undefined);
  const { machineOf, lowerBound } = pack(items, bins, new Deadline(timeLimit));

  const loads = loadsOf({ jobs: items, machines: bins }, machineOf);
  const makespan = highestLevel(loads, bins);
  const names = machines.map(({ name }) => name);
  const write = amountWriter(scale);
  let item = 0;
  return {
    makespan: toNumber(makespan),
    lowerBound: toNumber(lowerBound),
    proven: compare(makespan, lowerBound) === 0,
    machines: names,
    loads: loads.map((load) => toNumber(fraction(load, scale))),
    placement: entries.map(({ pin }) => names[pin ?? machineOf[item++]]),
    overCapacity: names.filter((_, at) => machines[at].capacity && loads[at] > bins[at].weight),
    exact: {
      makespan: formatAmount(makespan),
      lowerBound: formatAmount(lowerBound),
      loads: loads.map((load) => write(load)),
    },
  };
}

function entryReader(layout: Layout): (job: StandingJob, size: bigint) => Entry {
  const { machines } = layout;
  const indices = new Map(machines.map(({ name }, at) => [name, at]));
  const topTier = machines.reduce((top, { tier }) => Math.min(top, tier), Infinity);
  return (job, size) => {
    const { id, machine } = job;
    const grade = parseGrade(job, layout);
    if (grade < topTier) {
      const message = `no room for job ${quote(id)}: it needs tier ${grade} or above, which has no machine.`;
      throw new NoRoomError(message, id, true);
    }
    if (!parsePinned(job) || machine === undefined) return { size, grade, pin: undefined };
    const pin = indices.get(machine);
    if (pin !== undefined && machines[pin].tier <= grade) return { size, grade, pin };
    const fault = pin === undefined ? "is not in the fleet" : `its grade of ${grade} forbids`;
    throw new InputError(`it is pinned to ${quote(machine)}, which ${fault}.`);
  };
}
