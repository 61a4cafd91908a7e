// What an audit found, in words.
import type { AuditResult } from "../either/audit.js";
import type { AuditedFleet } from "../fleet/audit/audit.js";
import type { FleetStartRecord } from "../fleet/log.js";
import type { CertificateResult } from "../lab/certificate/verify.js";
import { counted, numeral } from "../model/count.js";
import { printable } from "../model/errors.js";
import { showTimes, someOf } from "./level-words.js";
import { nearest, percent, showAmount } from "./words.js";

const VERDICTS = {
  held: "The guarantee held.",
  disproved: "The log rightly says that its promise was false, so no guarantee applies from there on.",
  none: "The log claims no guarantee.",
};

/** `head` is the file's first record. */
export function describeAudit(result: AuditResult | CertificateResult, head: string): string[] {
  if (!result.ok) return [`Failed at line ${result.line}: ${result.message}`];
  if ("grid" in result) {
    const game = `a known ${result.knows}, grid ${result.grid} and migration ${result.migration}`;
    return [`Passed: with ${game}, no policy holds a ratio below ${result.value}.`];
  }
  const start = JSON.parse(head);
  if (result.fleet) return describeFleet(result, result.fleet, start);
  return [
    `Passed: ${counted(result.jobs, "job")}, each placed once, within its grade and budget. Makespan ${showAmount(result.makespan, start.unit)}.`,
    VERDICTS[result.guarantee],
  ];
}

function describeFleet(
  { jobs, makespan, guarantee }: AuditResult & { readonly ok: true },
  { events, earlierEvents, refused, machines, lowerBound, moved, overCapacity, violations }: AuditedFleet,
  { unit, tiers, migration, machines: [{ capacity }] }: FleetStartRecord,
): string[] {
  const [level, ideal] = [makespan, lowerBound].map(nearest);
  const fullest = capacity
    ? `The fullest machine is ${percent(level, 1)} full`
    : `The highest load for a machine's weight is ${showAmount(makespan, unit)}`;
  const lines = [
    `Passed: ${counted(events, "event")}, each within the grades, pins${capacity ? ", capacities" : ""}${violations === undefined ? "" : ", rules"} and limits on moves.`,
    guarantee === "held"
      ? "The guarantee held: no machine was given work above the ceiling."
      : violations !== undefined && nearest(migration) >= tiers - 1
        ? "The promise for a fleet with rules held: a job that arrived alone went above the ceiling only where it had no lower place."
        : "The log claims no guarantee, since its migration factor is less than the number of tiers less one.",
    earlierEvents > 0 &&
      `The log starts from a checkpoint at event ${numeral(earlierEvents)}, so nothing before that was checked.`,
    refused > 0 && `${counted(refused, "job")} found no room, and no machine had any.`,
    `It ends with ${counted(jobs, "job")} on ${counted(machines, "machine")}, having moved ${showAmount(moved, unit)} in all.`,
    ideal > 0 &&
      `${fullest}, ${level === ideal ? "which is ideal" : `${showTimes(level / ideal)} times the ideal`}.`,
    overCapacity.length > 0 && `Over capacity, by growth or adoption: ${printable(someOf(overCapacity))}.`,
    !!violations && `Still breaking a rule, which no decision caused: ${counted(violations, "job")}.`,
  ];
  return lines.filter((line) => line !== false);
}
