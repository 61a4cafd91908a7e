import { type Amount, formatAmount } from "../../model/amount.js";
import { InputError, quote } from "../../model/errors.js";
import { formatRatio } from "../../model/fraction.js";
import { checkOptionNames, parseCount, parseMigration } from "../../model/options.js";
import { LARGEST_GRID } from "../certificate/format.js";
import { Bracket } from "./bracket.js";
import type { Game } from "./rules.js";
import { formatCertificate } from "./strategy.js";
import { OutOfMemory } from "./table.js";

export interface SolveOptions {
  /** The capacity, or half the total, in whole units: at most 200. */
  readonly grid: number;
  /** Default 1. */
  readonly migration?: Amount | undefined;
  /** Default "capacity". */
  readonly knows?: "capacity" | "total" | undefined;
  /** Seconds. By default there is none. */
  readonly timeLimit?: number | undefined;
  /** Megabytes for the table of positions. Default 1024. */
  readonly memoryLimit?: number | undefined;
  /** Stops the search, which then returns its bounds as it does at a limit. */
  readonly signal?: { readonly aborted: boolean } | undefined;
  /** Called about ten times a second. */
  readonly onProgress?: ((progress: SolveProgress) => void) | undefined;
}

export interface SolveProgress {
  /** The value is proved to lie between these two exact fractions, both included. */
  readonly lowerBound: string;
  readonly upperBound: string;
  /** Positions searched, over all the targets tried. */
  readonly positions: number;
}

export interface Solution extends SolveProgress {
  readonly knows: "capacity" | "total";
  readonly grid: number;
  readonly migration: string;
  readonly status: "solved" | "time-limit" | "memory-limit" | "interrupted";
  /** An exact fraction such as "5/4". Only a solved game has one. */
  readonly value?: string;
  /** The adversary's strategy that forces `lowerBound`, as text for `verifyCertificate`. */
  readonly certificate: string;
}

const OPTION_NAMES = ["grid", "migration", "knows", "timeLimit", "memoryLimit", "signal", "onProgress"];
const MILLISECONDS_BETWEEN_REPORTS = 100;

/** The least ratio that any policy can hold when sizes are whole numbers. */
export async function solve(options: SolveOptions): Promise<Solution> {
  checkOptionNames(options, OPTION_NAMES);
  const game = gameOf(options);
  const { timeLimit = Infinity, memoryLimit = 1024 } = options;
  checkLimit(timeLimit, "timeLimit", "seconds");
  checkLimit(memoryLimit, "memoryLimit", "megabytes");
  const bracket = new Bracket(game, memoryLimit * 1e6);
  const status = await run(bracket, Date.now() + timeLimit * 1000, options);
  return {
    ...game,
    migration: formatAmount(game.migration),
    status,
    ...(status === "solved" && { value: formatRatio(bracket.lower) }),
    ...progressOf(bracket),
    certificate: formatCertificate(game, bracket.lower, bracket.strategy),
  };
}

async function run(bracket: Bracket, deadline: number, options: SolveOptions): Promise<Solution["status"]> {
  let reported = Date.now();
  try {
    for (const _pause of bracket.close()) {
      if (Date.now() - reported >= MILLISECONDS_BETWEEN_REPORTS) {
        options.onProgress?.(progressOf(bracket));
        // Whatever would abort the signal needs a turn of the event loop.
        await new Promise((resume) => setTimeout(resume));
        reported = Date.now();
      }
      if (options.signal?.aborted) return "interrupted";
      if (Date.now() >= deadline) return "time-limit";
    }
    return "solved";
  } catch (error) {
    if (error instanceof OutOfMemory) return "memory-limit";
    throw error;
  }
}

function progressOf({ lower, upper, positions }: Bracket): SolveProgress {
  return { lowerBound: formatRatio(lower), upperBound: formatRatio(upper), positions };
}

function gameOf({ knows = "capacity", grid, migration }: SolveOptions): Game {
  if (knows !== "capacity" && knows !== "total") {
    throw new InputError(`knows is ${quote(knows)}. It must be "capacity" or "total".`);
  }
  if (parseCount(grid, "grid") > LARGEST_GRID) {
    throw new InputError(`grid ${grid} is out of the solver's reach. Use ${LARGEST_GRID} or less.`);
  }
  return { knows, grid, migration: parseMigration(migration) };
}

function checkLimit(limit: number, name: string, unit: string): void {
  if (typeof limit === "number" && limit >= 0) return;
  throw new InputError(`${name} is ${quote(limit)}. It must be a number of ${unit}, 0 or more.`);
}
