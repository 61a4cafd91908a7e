// Step 1: what is to be rebalanced. Jobs and machines are numbered in an order that the caller's rows do not decide.
import type { AmountColumn } from "../../model/column.js";
import { InputError, quote } from "../../model/errors.js";
import type { FleetMachine, StandingJob } from "../../model/fleet.js";
import { floorTimes } from "../../model/fraction.js";
import { byNumbers, parseLayout } from "../../model/layout.js";
import { LIMITS } from "../../model/limits.js";
import { Slips } from "../../model/slips.js";
import type { RebalanceOptions } from "../result.js";
import { checkAllOrNone, NO_LABELS, parseLabels, parseName } from "../rules/fields.js";
import type { Machine } from "../rules/rule.js";
import { type Goal, parseGoal } from "./goal.js";
import { ofMachine, type Resource, raisedTo, resourcesOf } from "./resources.js";
import { inOrderOfId, type Kind, type Names, Rows } from "./rows.js";

/** The machine of a job that has none. */
export const NOWHERE = -1;

export interface NumberedMachine extends Machine {
  readonly index: number;
}

/** The jobs that share a value of `apart`, or of `spread`. */
export interface Group {
  readonly index: number;
  readonly jobs: number[];
  /** Its `maxPerZone` or `maxPerMachine`. */
  readonly most: number | undefined;
}

export interface Problem {
  readonly goal: Goal;
  readonly machines: readonly NumberedMachine[];
  /** The same machines, in the caller's order. */
  readonly listed: readonly NumberedMachine[];
  /** Size is the first. */
  readonly resources: readonly Resource[];
  /** The id in each row, and the row of each job. */
  readonly ids: readonly string[];
  readonly rows: Uint32Array;
  /** This and the columns below are by job. */
  readonly homes: Int32Array;
  readonly pins: Uint8Array;
  readonly kindOf: Uint32Array;
  /** What a move costs: the size as given, before `minSize`. */
  readonly costs: AmountColumn;
  /** Each is empty if no job has such a value. */
  readonly setOf: readonly (Group | undefined)[];
  readonly spreadOf: readonly (Group | undefined)[];
  readonly kinds: readonly Kind[];
  /** At the scale of size. */
  readonly budget: bigint | undefined;
  /** One size, and no rule but grades and pins. */
  readonly isPlain: boolean;
}

export function stateProblem(jobs: Iterable<StandingJob>, options: RebalanceOptions): Problem {
  const goal = parseGoal(options);
  const { machines: given, tiers, drain = [] } = options;
  const layout = given === undefined ? undefined : parseLayout({ machines: given, tiers });
  const slips = new Slips(options);
  slips.checkMachines(given);
  const table = new Rows(jobs, layout, slips);
  const names = [...table.machines.numbers.keys()];
  if (names.length === 0) throw new InputError("no job names a machine, so list the machines.");
  const logged = (layout ?? parseLayout({ machines: names.map((name) => ({ name })) })).machines;
  const stated = logged
    .map((machine, at): FleetMachine => {
      const { has, zone, labels }: Partial<FleetMachine> = Array.isArray(given) ? given[at] : {};
      return { ...machine, has, zone, labels };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const machines = machinesOf(stated, table, parseDrain(drain, names));
  const byName = new Map(machines.map((machine) => [machine.name, machine]));
  const numbered = names.map((name) => byName.get(name) as NumberedMachine);

  const rows = inOrderOfId(table.ids);
  const [size, ...further] = resourcesOf(table, rows, stated, goal);
  const counted = raisedTo(size, floorTimes(goal.minSize, size.scale));
  const pinnedRows = new Uint8Array(rows.length);
  for (const row of table.pinned) pinnedRows[row] = 1;
  const indices = Int32Array.from([NOWHERE, ...numbered.map(({ index }) => index)]);
  const [homes, pins] = [new Int32Array(rows.length), new Uint8Array(rows.length)];
  const kindOf = new Uint32Array(rows.length);
  // A short loop for each column lets its cache misses overlap.
  for (let job = 0; job < rows.length; job++) homes[job] = indices[table.machines.at(rows[job])];
  if (table.pinned.length > 0) for (let job = 0; job < rows.length; job++) pins[job] = pinnedRows[rows[job]];
  if (table.kinds.length > 1)
    for (let job = 0; job < rows.length; job++) kindOf[job] = table.kindOf.at(rows[job]);
  const setOf = groupsOf(table.apart, rows, goal.maxPerZone);
  const spreadOf = groupsOf(table.spread, rows, goal.maxPerMachine);
  const crowded = setOf.findIndex((set) => set && set.jobs.length > LIMITS.copies);
  if (crowded >= 0) {
    const id = quote(table.ids[rows[crowded]]);
    throw new InputError(`job ${id} has over ${LIMITS.copies} copies. To share out so many, use spread.`);
  }
  return {
    goal,
    machines,
    listed: layout ? numbered : numbered.toSorted((a, b) => byNumbers(a.name, b.name)),
    resources: [counted, ...further],
    ids: table.ids,
    rows,
    homes,
    pins,
    kindOf,
    costs: size.amounts,
    setOf,
    spreadOf,
    kinds: table.kinds,
    budget: goal.budget && floorTimes(goal.budget.amount, goal.budget.isShare ? counted.total : size.scale),
    isPlain: further.length === 0 && !table.hasRules,
  };
}

export function idOfJob({ ids, rows }: Problem, job: number): string {
  return ids[rows[job]];
}

/** A caller's rows may have their own `zone` and `labels`, so those are read only if a job's rule asks. */
function machinesOf(stated: readonly FleetMachine[], table: Rows, drained: Set<string>): NumberedMachine[] {
  const [readsZones, readsLabels] = [table.apart.numbers.size > 0, table.hasNeeds];
  // Equal names that are one string compare at once.
  const zones = new Map<string | undefined, string | undefined>();
  const machines = stated.map((machine, index) =>
    ofMachine(machine, () => {
      const zone = readsZones ? parseName(machine.zone, "zone") : undefined;
      if (!zones.has(zone)) zones.set(zone, zone);
      return {
        index,
        name: machine.name,
        tier: machine.tier as number,
        isDraining: drained.has(machine.name),
        zone: zones.get(zone),
        labels: readsLabels ? parseLabels(machine.labels) : NO_LABELS,
      };
    }),
  );
  checkAllOrNone(
    machines,
    machines.map(({ zone }) => zone),
    "a zone",
  );
  return machines;
}

function groupsOf(names: Names, rows: Uint32Array, most: ReadonlyMap<string, number>): (Group | undefined)[] {
  if (names.numbers.size === 0) return [];
  const groups = [
    undefined,
    ...Array.from(names.numbers.keys(), (name, index): Group => ({ index, jobs: [], most: most.get(name) })),
  ];
  return Array.from(rows, (row, job) => {
    const group = groups[names.at(row)];
    group?.jobs.push(job);
    return group;
  });
}

function parseDrain(drain: string | readonly string[], names: readonly string[]): Set<string> {
  const [drained, known] = [new Set([drain].flat()), new Set(names)];
  for (const name of drained) {
    if (!known.has(name)) throw new InputError(`there is no machine ${quote(name)} to drain.`);
  }
  if (drained.size === known.size)
    throw new InputError("every machine is drained, so no job can go anywhere.");
  return drained;
}
