// The fleet's playground: from its form to a rebalance.

import type { Unit } from "../../../model/amount.js";
import { InputError, quote } from "../../../model/errors.js";
import type { FleetMachine, StandingJob } from "../../../model/fleet.js";
import { byNumbers, type LayoutOptions, parseLayout } from "../../../model/layout.js";
import { parseMaxMoves, parseShare, parseTolerance } from "../../../model/options.js";
import { parseFleetText, parseTiersText } from "../../../read/fleet-text.js";
import {
  type MachineReadOptions,
  parseQuantity,
  type ReadOptions,
  readMachines,
  readPlacement,
  type Source,
} from "../../../read/index.js";
import { type LevelWords, levelsOf, resourcesIn } from "../../../read/levels.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import type { RebalanceOptions, TradeOffPoint } from "../../../rebalance/result.js";
import { tradeOff } from "../../../rebalance/trade-off.js";
import type { RebalanceTask } from "../../../show/rebalance-report.js";
import {
  blame,
  type Content,
  commonUnit,
  inField,
  type Notify,
  type Reading,
  readField,
  sourceOf,
} from "../form.js";
import { RebalancePlan } from "./rebalance.js";

/** The fields that have to be read again when they change, as typed. */
export interface FleetDraft {
  readonly jobs: Content;
  readonly reading: Reading;
  readonly machines: Content;
  readonly tiers: string;
  readonly rules: Rules;
  /** A report's options that the form has no field for. */
  readonly carried?: Pick<RebalanceOptions, "minSize" | "maxPerMachine" | "maxPerZone">;
}

/** Each names columns of the jobs, with commas between, as the flag of that name does. */
export type Rules = Readonly<Record<"level" | "limit" | "apart" | "spread" | "needs", string>>;

/** A machine that is to be emptied, or a new one that is `like` another. */
export interface Change {
  readonly name: string;
  readonly like?: string;
}

/** The other fields. An empty one is not set. */
export interface Limits {
  readonly changes: readonly Change[];
  readonly tolerance: string;
  readonly budget?: string;
  readonly maxMoves: string;
  readonly atOnce?: string;
}

type Listed = Pick<LayoutOptions, "tiers"> & {
  readonly machines?: readonly FleetMachine[];
  readonly unit?: Unit;
};

export function planOf(task: RebalanceTask): RebalancePlan {
  return new RebalancePlan({ ...task, result: rebalance(task.jobs, task.options) });
}

export function curveOf({ jobs, options }: RebalanceTask): { readonly overview: TradeOffPoint[] } {
  return { overview: tradeOff(jobs, options) };
}

/** Reads the files once, and then makes a plan under any limits. */
export function readDraft<Plan>(
  make: (task: RebalanceTask) => Plan,
): (draft: FleetDraft, onNotice: Notify) => Promise<(limits: Limits) => Plan> {
  return async (draft, onNotice) => {
    const ranks = draft.tiers.trim() ? parseTiersText(draft.tiers) : undefined;
    inField("tiers", () => parseLayout({ machines: 1, tiers: ranks }));
    const fleetFor = (options: MachineReadOptions): Promise<Listed> =>
      readFleet(draft.machines, ranks, options).catch((error) => blame("machines", error));
    // The machines say how to read the jobs, and the jobs then say which columns of the machines matter.
    const known = await fleetFor({});
    const placement = await readField(
      (source, options) => readWithRules(source, options, known),
      { jobs: draft.jobs, reading: { ...draft.reading, ...draft.rules } },
      onNotice,
    );
    const words = levelWords(draft.rules);
    const listed = await fleetFor({ placement, resources: resourcesIn(words), onNotice });
    inField("limit", () => checkLimited(words, listed.machines));
    const { jobs, groups, resources = [] } = placement;
    const unit = inField("machines", () => commonUnit(placement.unit, listed.unit, "capacity", onNotice));
    const units = Object.fromEntries(resources.map(({ name, unit }) => [name, unit]));
    const fixed = { ...draft.carried, ...levelsOf(words, placement), tiers: listed.tiers };
    return (limits) => {
      const machines = inField("changes", () => changed(listed.machines, jobs, limits.changes));
      return make({ jobs, groups, unit, units, options: { ...fixed, machines, ...optionsOf(limits, unit) } });
    };
  };
}

function levelWords({ level, limit }: Partial<Rules>): LevelWords {
  return { level: level?.trim() ? [level] : [], limit: limit?.trim() ? [limit] : [] };
}

async function readWithRules(
  source: Source,
  fields: ReadOptions & Partial<Rules>,
  { machines = [], tiers }: Listed,
): ReturnType<typeof readPlacement> {
  const { level, limit, ...options } = fields;
  const [apart, spread, needs] = [fields.apart, fields.spread, fields.needs].map((text) =>
    text?.split(/\s*,\s*/),
  );
  const resources = resourcesIn(levelWords({ level, limit }));
  return readPlacement(source, {
    ...options,
    apart,
    spread,
    needs,
    resources,
    machines,
    tiers: namesOf(tiers),
  });
}

function checkLimited({ limit }: LevelWords, machines: Listed["machines"] = []): void {
  const unstated = resourcesIn({ limit }).find(
    (name) => !machines.some(({ has }) => has?.[name] !== undefined),
  );
  if (unstated)
    throw new InputError(`no machine has a limit for ${quote(unstated)}. Give them such a column.`);
}

function namesOf(tiers: Listed["tiers"]): readonly string[] | undefined {
  return typeof tiers === "number" ? undefined : tiers;
}

async function readFleet(
  content: Content,
  tiers: Listed["tiers"],
  options: MachineReadOptions,
): Promise<Listed> {
  const text = content.file ? undefined : content.text.trim();
  if (text === "") return { tiers };
  const short = text === undefined || text.includes("\n") ? undefined : parseFleetText(text);
  const name = content.file?.name ?? "machines";
  const read =
    short ?? (await readMachines(await sourceOf(content), { ...options, name, tiers: namesOf(tiers) }));
  const listed = { ...read, tiers: tiers ?? short?.tiers };
  parseLayout(listed);
  return listed;
}

/** Undefined where the machines are still just those that the jobs name. */
function changed(
  listed: Listed["machines"],
  jobs: readonly StandingJob[],
  changes: readonly Change[],
): Listed["machines"] {
  if (changes.length === 0) return listed;
  const named = (): FleetMachine[] =>
    [...new Set(jobs.flatMap(({ machine }) => machine ?? []))].sort(byNumbers).map((name) => ({ name }));
  const machines = [...(listed ?? named())];
  for (const { name, like } of changes) {
    const model = machines.find((machine) => machine.name === (like ?? name));
    if (!model) throw new InputError(`there is no machine ${quote(like ?? name)} now. Undo that change.`);
    if (like === undefined) continue;
    if (machines.some((machine) => machine.name === name))
      throw new InputError(`there is a machine ${quote(name)} already. Undo that change.`);
    machines.push({ ...model, name });
  }
  return changes.some(({ like }) => like !== undefined) ? machines : listed;
}

function optionsOf(limits: Limits, unit: Unit | undefined): RebalanceOptions {
  const read = <Value>(
    field: Exclude<keyof Limits, "changes">,
    parse: (text: string) => Value,
  ): Value | undefined => {
    const text = limits[field]?.trim();
    return text ? inField(field, () => parse(text)) : undefined;
  };
  return {
    drain: limits.changes.flatMap(({ name, like }) => (like === undefined ? name : [])),
    tolerance: read("tolerance", (text) => parseTolerance(text) && text),
    maxMoves: read("maxMoves", (text) => parseMaxMoves(/^\d+$/.test(text) ? Number(text) : text)),
    atOnce: read("atOnce", (text) => {
      if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
      throw new InputError(`${quote(text)} is not a whole number from 1.`);
    }),
    budget: read("budget", (text) => {
      if (text.endsWith("%")) return parseShare(text, "budget") && text;
      const budget = parseQuantity(text, "budget");
      commonUnit(unit, budget.unit, "budget");
      return budget.amount;
    }),
  };
}
