// A pair's --capacity and --total, and the optimum that "auto" stands for.
import type { Job } from "../../pair/job.js";
import type { Optimum } from "../../pair/optimum.js";
import { showProgress, warn } from "../output/terminal.js";
import type { InputFlags } from "./input.js";
import { flagAmount, type Stated } from "./units.js";

export interface PromiseFlags {
  readonly capacity?: string;
  readonly total?: string;
}

export function statedPromise(flags: PromiseFlags & Pick<InputFlags, "unit">): Stated | undefined {
  const kind = flags.capacity === undefined ? "total" : "capacity";
  const text = flags[kind];
  if (text === undefined) return undefined;
  return text === "auto" ? { kind } : { kind, ...flagAmount(text, `--${kind}`, flags) };
}

/** The optimum, with a warning if the time ran out first. */
export async function hindsight(jobs: readonly Job[], timeLimit: number): Promise<Optimum> {
  const { optimum } = await import("../../pair/optimum.js");
  showProgress("Looking for the optimum");
  const best = optimum(jobs, { timeLimit });
  if (!best.proven) {
    const range = `${best.exact.lowerBound} and ${best.exact.makespan}`;
    warn(`the optimum is not proven: it lies between ${range}. A longer --time-limit may settle it.`);
  }
  return best;
}
