// Which resources to level or only to limit, from the words of the command's flags and the page's fields.
import { InputError, quote } from "../model/errors.js";
import type { RebalanceLimits } from "../model/fleet.js";
import { parseTolerance } from "../model/options.js";
import { COUNT } from "../rebalance/rules/fields.js";
import type { FileInfo } from "./reading.js";

export interface LevelWords {
  /** Each is like "cpu", "cpu=20%" or "cpu,count". */
  readonly level?: readonly string[] | undefined;
  readonly limit?: readonly string[] | undefined;
}

/** The option `resources` of the readers. */
export function resourcesIn(words: LevelWords): string[] {
  const { levelled, limited } = parse(words);
  return [...levelled.keys(), ...limited];
}

/** Unless some are named, every resource of the file is levelled that is not only to be limited. */
export function levelsOf(
  words: LevelWords,
  { resources = [] }: Pick<FileInfo, "resources"> = {},
): Pick<RebalanceLimits, "level" | "tolerances"> {
  const { levelled, limited } = parse(words);
  if (levelled.size + limited.length === 0) return {};
  const others = resources.map(({ name }) => name).filter((name) => !limited.includes(name));
  const tolerances = [...levelled].filter(([, tolerance]) => tolerance !== "");
  return {
    level: levelled.size > 0 ? [...levelled.keys()] : others,
    ...(tolerances.length > 0 && { tolerances: Object.fromEntries(tolerances) }),
  };
}

function parse({ level = [], limit = [] }: LevelWords): { levelled: Map<string, string>; limited: string[] } {
  const levelled = new Map(termsOf(level, "--level"));
  const limited = termsOf(limit, "--limit").map(([name, amount]) => {
    if (amount !== "") {
      throw new InputError(
        `--limit takes a column's name alone. Give each machine's ${name} in the --fleet file.`,
      );
    }
    if (levelled.has(name)) {
      throw new InputError(`--level ${name} keeps to the machines' limit too. Leave out --limit ${name}.`);
    }
    return name;
  });
  for (const tolerance of levelled.values()) parseTolerance(tolerance || undefined);
  return { levelled, limited: [...new Set(limited)] };
}

function termsOf(lists: readonly string[], flag: string): [name: string, amount: string][] {
  return lists
    .flatMap((list) => list.split(/,(?!\d)/))
    .map((term) => {
      const [, name, amount = ""] = /^\s*([^=]*?)\s*(?:=\s*([^=]+))?$/.exec(term.trim()) ?? [];
      if (!name)
        throw new InputError(`${flag} ${quote(term)} is not understood. Write it like cpu or cpu=20%.`);
      if (name.toLowerCase() === "size") {
        throw new InputError(
          `the size is always levelled and limited. Leave out ${flag} size, or use --tolerance.`,
        );
      }
      return [name.toLowerCase() === COUNT ? COUNT : name.replace(/^uses\./, ""), amount];
    });
}
