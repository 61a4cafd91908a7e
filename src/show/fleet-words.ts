// A live fleet in words, for the terminal and the page.
import type { Fleet } from "../fleet/fleet.js";
import { counted } from "../model/count.js";
import { quote } from "../model/errors.js";
import type { StandingJob } from "../model/fleet.js";
import { parseGrade, type Tiers } from "../model/layout.js";
import {
  fullestInWords,
  type Gauge,
  gaugeOf,
  highest,
  idealInWords,
  overCapacityFacts,
  showLevel,
  showShare,
  someOf,
} from "./level-words.js";
import { percent, showAmount } from "./words.js";

const NO_SPARE_CREDIT =
  "adopted jobs earn no spare credit, so a new machine fills only from arrivals or a rebalance";

const WITH_RULES = "every move keeps the rules, but they may send an arrival above the usual ceiling";

export function fleetGauge({ machines }: Fleet): Gauge {
  const total = machines.reduce((sum, { load }) => sum + load, 0);
  const weights = machines.map(({ exact }) => exact.weight);
  return gaugeOf(machines[0]?.capacity !== undefined, total, weights);
}

/** Rows of a label and a sentence. An empty label continues the row above. */
export function fleetFacts(fleet: Fleet, hasAdopted = false, isResumed = false): string[][] {
  const { machines, exact, makespan, lowerBound, overCapacity, moveCount } = fleet;
  const { migration, tolerance, maxMoves, unit } = fleet.start;
  const gauge = fleetGauge(fleet);
  const standing = (): string[][] => [
    ["Now", fullestInWords(highest(machines, ({ level }) => level).name, makespan, lowerBound, gauge)],
    ["Ideal", idealInWords(lowerBound, gauge)],
  ];
  const limit = maxMoves === undefined ? "" : `, at most ${counted(maxMoves, "optional move")} an event`;
  // Only adoption can leave more on the machines than has ever arrived.
  const isAdopted = hasAdopted || machines.reduce((sum, { load }) => sum + load, 0) > 1.000001 * fleet.added;
  const share =
    fleet.added > 0 && !isAdopted ? ` (${percent(fleet.moved, fleet.added)} of what arrived)` : "";
  return [
    ...(makespan > 0 ? standing() : []),
    ...overCapacityFacts(overCapacity),
    ...violationsInWords(fleet).map((words) => ["Broken", words]),
    ...guaranteeFacts(fleet, gauge),
    [
      "Moved",
      moveCount === 0
        ? "nothing"
        : `${showAmount(exact.moved, unit)}${share} in ${counted(moveCount, "move")}${isResumed ? ", earlier runs included" : ""}`,
    ],
    ["Credit", `${showAmount(exact.credit, unit)} may still be moved`],
    ...(isAdopted ? [["", NO_SPARE_CREDIT]] : []),
    ["Settings", `migration ${migration}, tolerance ${showShare(tolerance)}${limit}`],
  ];
}

/** What must be said even where the facts are not shown. */
export function fleetNotices(fleet: Fleet): string[] {
  const { overCapacity: over } = fleet;
  return [
    ...(fleet.state.keepsReserve ? [] : [`there is no guarantee: ${whyNoGuarantee(fleet)}.`]),
    ...(over.length > 0 ? [`${counted(over.length, "machine")} ended over capacity: ${someOf(over)}.`] : []),
    ...violationsInWords(fleet).map((words) => `${words}. A rebalance may mend that.`),
  ];
}

function violationsInWords({ violations }: Fleet): string[] {
  const [first] = violations;
  if (!first) return [];
  const which = `${quote(first.id)} is on ${quote(first.machine)}, which ${first.text}`;
  return violations.length === 1
    ? [`job ${which}`]
    : [`${counted(violations.length, "job")} break a rule; ${which}`];
}

function guaranteeFacts(fleet: Fleet, gauge: Gauge): string[][] {
  if (!fleet.state.keepsReserve) return [["Guarantee", `none: ${whyNoGuarantee(fleet)}`]];
  if (!fleet.guaranteed) return [["Guarantee", WITH_RULES]];
  const { ceiling, machines } = fleet;
  const isEqual = machines.every(({ weight }) => weight === machines[0].weight);
  const largest = isEqual ? "the largest job" : "what the largest job adds to the smallest machine";
  const now =
    gauge.hasCapacities && ceiling >= 1
      ? "and none is ever given more than its capacity"
      : `that ceiling is now ${showLevel(ceiling, gauge)}`;
  return [
    ["Guarantee", `no machine is given work beyond a fair level plus ${largest}`],
    ...(ceiling > 0 ? [["", now]] : []),
  ];
}

function whyNoGuarantee({ start: { tiers, migration } }: Fleet): string {
  return `${tiers} tiers need a migration of at least ${tiers - 1}, and this is ${migration}`;
}

/** Such as "needs gpu" and "pinned". */
export function jobNotes(job: StandingJob, tiers: Tiers): string[] {
  const grade = parseGrade(job, tiers);
  const need = `needs ${tiers.tierNames?.[grade - 1] ?? `tier ${grade}`}${grade > 1 ? " or better" : ""}`;
  const labels = job.needs?.map((label) => `needs ${label.replaceAll("|", " or ")}`) ?? [];
  return [...(grade < tiers.tiers ? [need] : []), ...labels, ...(job.pinned ? ["pinned"] : [])];
}
