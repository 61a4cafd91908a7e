// A report's own data, written out as the fields of the playgrounds, where it can be changed.

import { restoreFleet } from "../../fleet/restore.js";
import type { Amount, Unit } from "../../model/amount.js";
import type { FleetMachine } from "../../model/fleet.js";
import { parseLayout } from "../../model/layout.js";
import { labelsCell } from "../../read/columns/labels.js";
import { csvLine, fleetCsv, withUnit } from "../../show/placement-csv.js";
import { parseReport, type RebalanceTask } from "../../show/rebalance-report.js";
import type { FleetDraft, Limits } from "./fleet/draft.js";
import { taskOf } from "./fleet/live.js";
import { BY_NAME, contentOf } from "./form.js";
import { type PairExample, restorePair } from "./pair/draft.js";

export interface Own {
  readonly fleet: { readonly draft: FleetDraft; readonly limits: Required<Limits> };
  readonly pair?: PairExample;
}

export function ownOf({ kind, text }: { readonly kind: string; readonly text: string }): Own {
  if (kind === "rebalance") return { fleet: fleetFormOf(parseReport(text)) };
  if (kind === "fleet") return { fleet: fleetFormOf(taskOf(restoreFleet(text))) };
  const scheduler = restorePair(text);
  const { machines: names, capacity, total, unit } = scheduler.start;
  const placements = [...scheduler.placements()];
  const jobs = placements.map((job) => ({ ...job, machine: names[job.machine - 1] }));
  const machines = names.map((name, at) => ({ name, tier: at + 1 }));
  const rows = placements.map(({ id, size, grade }) => [id, withUnit(size, unit), grade]);
  const promised = (amount: string | undefined): string => (amount ? withUnit(amount, unit) : "auto");
  return {
    fleet: fleetFormOf({ jobs, options: { machines }, unit }),
    pair: {
      jobs: contentOf([["id", "size", "grade"], ...rows].map(csvLine).join(""), "jobs.csv"),
      reading: BY_NAME,
      knows: capacity ? "capacity" : total ? "total" : "nothing",
      capacity: promised(capacity),
      total: promised(total),
    },
  };
}

function fleetFormOf(task: RebalanceTask): Own["fleet"] {
  const { options, unit, units } = task;
  const { tiers = "", tolerance = "5%", budget, maxMoves = "", atOnce = "", drain = [] } = options;
  const { minSize, maxPerMachine, maxPerZone } = options;
  const layout = parseLayout({ machines: options.machines ?? 1, tiers: options.tiers });
  const jobs = task.jobs.map((job) => ({ ...job, size: withUnit(job.size, unit) }));
  const draft = {
    jobs: contentOf([...fleetCsv(jobs, layout.tiers, undefined, units)].join(""), "placement.csv"),
    machines: contentOf(machinesText(task), "machines.csv"),
    reading: BY_NAME,
    rules: rulesOf(task),
    tiers: `${tiers}`,
    carried: { minSize, maxPerMachine, maxPerZone },
  };
  const limits = {
    changes: [drain].flat().map((name) => ({ name })),
    tolerance: `${tolerance}`,
    budget: budget === undefined ? "" : withUnit(budget, `${budget}`.endsWith("%") ? undefined : unit),
    maxMoves: `${maxMoves}`,
    atOnce: `${atOnce}`,
  };
  return { draft, limits };
}

function rulesOf({ jobs, options: { level, tolerances = {} } }: RebalanceTask): FleetDraft["rules"] {
  const used = [...new Set(jobs.flatMap(({ uses }) => Object.keys(uses ?? {})))];
  const levelled = level ?? used;
  return {
    level: levelled
      .map((name) => (Object.hasOwn(tolerances, name) ? `${name}=${tolerances[name]}` : name))
      .join(),
    limit: used.filter((name) => !levelled.includes(name)).join(),
    apart: jobs.some(({ apart }) => apart) ? "apart" : "",
    spread: jobs.some(({ spread }) => spread) ? "spread" : "",
    needs: jobs.some(({ needs }) => needs?.length) ? "needs" : "",
  };
}

function machinesText({ options: { machines }, unit, units = {} }: RebalanceTask): string {
  if (typeof machines !== "object") return `${machines ?? ""}`;
  const list: readonly FleetMachine[] = machines;
  const amount = (value: Amount | undefined, unit: Unit | undefined): string | undefined =>
    value === undefined ? undefined : withUnit(value, unit);
  const resources = [...new Set(list.flatMap(({ has }) => Object.keys(has ?? {})))];
  const all: [string, (machine: FleetMachine) => string | number | undefined][] = [
    ["name", ({ name }) => name],
    ["tier", ({ tier }) => tier],
    ["weight", ({ weight }) => amount(weight, undefined)],
    ["capacity", ({ capacity }) => amount(capacity, unit)],
    ...resources.map((name): (typeof all)[number] => [
      `has.${name}`,
      ({ has }) => amount(has?.[name], units[name]),
    ]),
    ["zone", ({ zone }) => zone],
    ["labels", ({ labels }) => labels && labelsCell(labels)],
  ];
  const columns = all.filter(([, cellOf]) => list.some((machine) => cellOf(machine) !== undefined));
  const rows = list.map((machine) => columns.map(([, cellOf]) => cellOf(machine) ?? ""));
  return [columns.map(([name]) => name), ...rows].map(csvLine).join("");
}
