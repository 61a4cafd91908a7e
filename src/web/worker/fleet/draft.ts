// The fleet's playground: from its form to a rebalance.

import type { Unit } from "../../../model/amount.js";
import { InputError, quote } from "../../../model/errors.js";
import type { FleetMachine, StandingJob } from "../../../model/fleet.js";
import { byNumbers, type LayoutOptions, parseLayout } from "../../../model/layout.js";
import { parseMaxMoves, parseShare, parseTolerance } from "../../../model/options.js";
import { parseFleetText, parseTiersText } from "../../../read/fleet-text.js";
import { parseQuantity, readMachines, readPlacement } from "../../../read/index.js";
import { rebalance } from "../../../rebalance/rebalance.js";
import type { RebalanceOptions, TradeOffPoint } from "../../../rebalance/result.js";
import { tradeOff } from "../../../rebalance/trade-off.js";
import type { RebalanceReport } from "../../../show/rebalance-report.js";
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

type Task = Omit<RebalanceReport, "result"> & { readonly jobs: readonly StandingJob[] };
type Listed = Pick<LayoutOptions, "tiers"> & {
  readonly machines?: readonly FleetMachine[];
  readonly unit?: Unit;
};

export function planOf(task: Task): RebalancePlan {
  return new RebalancePlan({ ...task, result: rebalance(task.jobs, task.options) });
}

export function curveOf({ jobs, options }: Task): { readonly overview: TradeOffPoint[] } {
  return { overview: tradeOff(jobs, options) };
}

/** Reads the files once, and then makes a plan under any limits. */
export function readDraft<Plan>(
  make: (task: Task) => Plan,
): (draft: FleetDraft, onNotice: Notify) => Promise<(limits: Limits) => Plan> {
  return async (draft, onNotice) => {
    const ranks = draft.tiers.trim() ? parseTiersText(draft.tiers) : undefined;
    inField("tiers", () => parseLayout({ machines: 1, tiers: ranks }));
    const listed = await readFleet(draft.machines, ranks, onNotice).catch((error) =>
      blame("machines", error),
    );
    const { tiers } = listed;
    const { jobs, ...read } = await readField(
      (source, options) => readPlacement(source, { ...options, tiers: namesOf(tiers) }),
      draft,
      onNotice,
    );
    const unit = inField("machines", () => commonUnit(read.unit, listed.unit, "capacity", onNotice));
    return (limits) => {
      const machines = inField("changes", () => changed(listed.machines, jobs, limits.changes));
      return make({ jobs, unit, options: { ...draft.carried, machines, tiers, ...optionsOf(limits, unit) } });
    };
  };
}

function namesOf(tiers: Listed["tiers"]): readonly string[] | undefined {
  return typeof tiers === "number" ? undefined : tiers;
}

async function readFleet(content: Content, tiers: Listed["tiers"], onNotice: Notify): Promise<Listed> {
  const text = content.file ? undefined : content.text.trim();
  if (text === "") return { tiers };
  const short = text === undefined || text.includes("\n") ? undefined : parseFleetText(text);
  const name = content.file?.name ?? "machines";
  const read =
    short ?? (await readMachines(await sourceOf(content), { name, tiers: namesOf(tiers), onNotice }));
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
