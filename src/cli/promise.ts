// --capacity and --total: their units, and "auto".

import type { Unit } from "../model/amount.js";
import { InputError } from "../model/errors.js";
import type { Job } from "../pair/job.js";
import type { Optimum } from "../pair/optimum.js";
import { parseQuantity } from "../read/columns/quantity.js";
import type { InputFlags, PromiseFlags } from "./job-options.js";
import { showProgress, warn } from "./terminal.js";

export interface Stated {
  readonly kind: "capacity" | "total";
  /** Undefined for "auto". */
  readonly amount?: string;
  readonly unit?: Unit | undefined;
}

export function statedPromise(flags: PromiseFlags): Stated | undefined {
  const kind = flags.capacity === undefined ? "total" : "capacity";
  const text = flags[kind];
  if (text === undefined) return undefined;
  return text === "auto" ? { kind } : { kind, ...parseQuantity(text, `--${kind}`) };
}

/** The one unit that the flags and the file agree on, if any of them names one. */
export function settleUnit(flags: InputFlags, inFile: Unit | undefined, stated?: Stated): Unit | undefined {
  const named = [
    ["the file's sizes are", inFile],
    ["--unit is", flags.unit],
    [`--${stated?.kind} is`, stated?.unit],
  ] as const;
  const [first, ...others] = named.filter(([, unit]) => unit !== undefined);
  const clash = others.find(([, unit]) => unit !== first[1]);
  if (clash) throw new InputError(`${first.join(" in ")}, but ${clash.join(" in ")}. Use one kind of unit.`);
  if (stated?.unit && !inFile && !flags.unit) {
    warn(`sizes without a unit are read as ${stated.unit}, like --${stated.kind}.`);
  } else if (stated?.amount && !stated.unit && inFile && !flags.unit) {
    warn(`--${stated.kind} ${stated.amount} has no unit, so it is read as ${inFile}.`);
  }
  return first?.[1];
}

/** The optimum, with a warning if the time ran out first. */
export async function hindsight(jobs: readonly Job[], timeLimit: number): Promise<Optimum> {
  const { optimum } = await import("../pair/optimum.js");
  showProgress("Looking for the optimum");
  const best = optimum(jobs, { timeLimit });
  if (!best.proven) {
    const range = `${best.exact.lowerBound} and ${best.exact.makespan}`;
    warn(`the optimum is not proven: it lies between ${range}. A longer --time-limit may settle it.`);
  }
  return best;
}
