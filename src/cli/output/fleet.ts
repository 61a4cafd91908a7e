// A fleet as it stands, in each output format.
import type { Fleet } from "../../fleet/fleet.js";
import type { Groups } from "../../read/reading.js";
import { fleetFacts, fleetGauge } from "../../show/fleet-words.js";
import { everyRow, fleetCsv } from "../../show/placement-csv.js";
import { writeCsv } from "./csv.js";
import { jobList } from "./lists.js";
import { machineTable } from "./machine-table.js";
import { print, printJson, table } from "./terminal.js";

/** What a run has to add to the fleet's own account. */
export interface Extras {
  readonly facts?: readonly string[][];
  /** Lines for the table, between the machines and the jobs. */
  readonly lines?: readonly string[];
  readonly json?: object;
  readonly groups?: Groups | undefined;
  readonly hasAdopted?: boolean;
  /** Some of the fleet's moves are not this run's. */
  readonly isResumed?: boolean;
}

export function showFleet(
  fleet: Fleet,
  format: "table" | "csv" | "json",
  extras: Extras = {},
): Promise<void> {
  if (format === "csv") return writeCsv(fleetCsv(fleet.placements(), fleet.start.tiers, extras.groups));
  return format === "json" ? printJson(fleetJson(fleet, extras)) : print(fleetTable(fleet, extras));
}

function fleetJson(fleet: Fleet, { json, groups }: Extras): object {
  const { loads, levels, ...figures } = fleet.exact;
  const { tiers, tierNames, migration, tolerance, maxMoves, unit } = fleet.start;
  const { guaranteed, moveCount, overCapacity } = fleet;
  const machines = fleet.machines.map(
    ({ name, tier, capacity, jobs, zone, labels, has, used, exact: { weight, load, level } }) => ({
      name,
      tier,
      [capacity === undefined ? "weight" : "capacity"]: weight,
      load,
      level,
      jobs,
      ...{ zone, labels, has, used },
    }),
  );
  return {
    ...figures,
    ...{ moveCount, guaranteed, overCapacity, tiers, tierNames, migration, tolerance, maxMoves, unit },
    ...(fleet.usesRules && { violations: fleet.violations }),
    ...json,
    machines,
    placements: [...everyRow(fleet.placements(), groups)],
  };
}

function fleetTable(fleet: Fleet, { facts = [], lines = [], hasAdopted, isResumed }: Extras): string[] {
  const { start } = fleet;
  const rows = fleet.machines.map(({ name, tier, jobs, zone, exact: { weight, load, level } }) => ({
    name,
    tier,
    ...(zone !== undefined && { zone }),
    weight,
    standings: [{ load, level, jobs }],
  }));
  return [
    ...machineTable(rows, start, fleetGauge(fleet), start.unit),
    "",
    ...table([...fleetFacts(fleet, hasAdopted, isResumed), ...facts], "ll"),
    ...lines,
    ...jobList("Job", fleet.placements(), fleet.count, start, start.unit),
  ];
}
