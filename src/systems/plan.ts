// What the adapters share: each states its cluster as jobs and machines, and gets back moves in waves.

import type { Amount } from "../model/amount.js";
import { counted, numeral } from "../model/count.js";
import { InputError, quote } from "../model/errors.js";
import type { FleetMachine, RebalanceLimits, StandingJob } from "../model/fleet.js";
import { checkOptionNames } from "../model/options.js";
import { rebalance } from "../rebalance/rebalance.js";
import type { Rebalanced, RebalanceMove, RebalanceOptions } from "../rebalance/result.js";

export interface ClusterOptions
  extends Pick<RebalanceLimits, "tolerance" | "budget" | "maxMoves" | "atOnce"> {
  /** Nodes or brokers to empty. */
  readonly drain?: string | readonly string[] | undefined;
  /** Every copy counts as at least this many bytes. */
  readonly minSize?: Amount | undefined;
  readonly onProgress?: RebalanceOptions["onProgress"];
}

export type Job = StandingJob & { readonly size: string; readonly machine: string };

export interface Problem {
  /** The cluster as `rebalance` was given it, in bytes. `explainer` and `tradeOff` take the same two. */
  readonly jobs: readonly Job[];
  readonly options: RebalanceOptions & { readonly machines: FleetMachine[] };
  /** What was pinned or left out, and why. */
  readonly warnings: readonly string[];
}

export interface ClusterPlan extends Problem {
  readonly result: Rebalanced;
}

/** The names to drain. It checks the options before a listing is read. */
export function drainOf(options: ClusterOptions): string[] {
  checkOptionNames(options, ["tolerance", "budget", "maxMoves", "atOnce", "drain", "minSize", "onProgress"]);
  return [options.drain ?? []].flat().map(String);
}

export function notFound(name: string, noun: string, names: readonly string[]): InputError {
  return new InputError(`there is no ${noun} ${quote(name)} to drain. There are ${few(names, 10)}.`);
}

/** Counts are whole, so a share of them is no use as a tolerance. */
export function solve(
  { jobs, options, warnings }: Problem,
  given: ClusterOptions,
  atOnce: number,
): ClusterPlan {
  const { onProgress, drain: _, ...limits } = given;
  const all = {
    ...options,
    ...limits,
    level: ["count"],
    tolerances: { count: 0 },
    atOnce: given.atOnce ?? atOnce,
  };
  return { jobs, options: all, warnings, result: rebalance(jobs, { ...all, onProgress }) };
}

export function wavesOf({ moves }: Rebalanced): RebalanceMove[][] {
  const waves: RebalanceMove[][] = [];
  for (const move of moves) {
    const at = (move.wave as number) - 1;
    waves[at] ??= [];
    waves[at].push(move);
  }
  return waves;
}

export function few(names: readonly string[], most = 3): string {
  const rest = names.length > most ? ` and ${numeral(names.length - most)} more` : "";
  return `${names.slice(0, most).map(quote).join(", ")}${rest}`;
}

/** Gathers like cases, so that each reason is said once. */
export class Reasons {
  readonly #names = new Map<string, Set<string>>();

  add(reason: string, name: string): void {
    this.#names.set(reason, (this.#names.get(reason) ?? new Set<string>()).add(name));
  }

  /** Such as: 2 shards ("a/0", "a/1"): their copies stay, since ... */
  said(noun: string): string[] {
    return Array.from(
      this.#names,
      ([reason, names]) => `${counted(names.size, noun)} (${few([...names])}) ${reason}.`,
    );
  }
}
